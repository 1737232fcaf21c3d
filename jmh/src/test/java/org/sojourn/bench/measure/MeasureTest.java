package org.sojourn.bench.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sojourn.bench.Case;
import org.sojourn.kernel.random.Randomness;

class MeasureTest {
  @Test
  void anIntervalOfAQuotientCoversItNineteenTimesInTwenty() {
    Randomness random = new Randomness(1, 0);
    int covered = 0;
    for (int trial = 0; trial < 2000; trial++) {
      Interval quotient = noisy(3, 0.01, 4, random).over(noisy(2, 0.05, 6, random));
      covered += quotient.low() < 1.5 && 1.5 < quotient.high() ? 1 : 0;
    }
    // The count's deviation is 10, and adding two of Student's errors is a little cautious.
    assertThat(covered).isBetween(1870, 1950);
  }

  private static Interval noisy(double truth, double deviation, int runs, Randomness random) {
    return Interval.geometric(
        Stream.generate(random::gaussian).limit(runs).toList(),
        noise -> truth * Math.exp(deviation * noise),
        Interval.USUAL);
  }

  @Test
  void turnsRunForwardsAndThenBackwards() {
    assertThat(IntStream.range(0, 7).map(turn -> Turns.sideOf(turn, 3)))
        .containsExactly(0, 1, 2, 2, 1, 0, 0);
  }

  @Test
  void aCallIntoTheJdkIsChargedToItsCallerAndOnlyToItsOwnSide() {
    List<String> stack =
        List.of(
            "java.lang.Thread.run",
            Turns.class.getName() + ".ours",
            "org.sojourn.bench.Workloads$$Lambda$9.0x01.run",
            "org.sojourn.bench.Workloads.lambda$sampler$4",
            "org.sojourn.kernel.select.Selector.select",
            "java.lang.Math.exp",
            "libmExp");
    assertThat(Recorder.within("ours", stack))
        .isEqualTo("call;Workloads.lambda$sampler;Selector.select");
    assertThat(Recorder.within("theirs", stack)).isNull();
    assertThat(Stream.of("[[D", "[Ljava.lang.Object;", "a.B").map(Recorder::typeName))
        .containsExactly("double[][]", "Object[]", "B");
  }

  @Test
  void sleepingCountsAsACost() throws InterruptedException {
    long before = Clock.nanos();
    Thread.sleep(50);
    assertThat(Clock.nanos() - before).isGreaterThan(45_000_000);
  }

  @Test
  void aJobRunsInALoadedBuildAndAMissingCaseIsSaidToBeLacking() {
    Build build =
        new Build(
            Path.of("..").toFile(),
            Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(File::new)
                .toList());
    try (Build.Loaded loaded = build.load()) {
      assertThat(loaded.work(Case.parse("read file 500 1")).getAsDouble()).isEqualTo(500);
      // Nine spins on a ferromagnetic torus have eighteen bonds.
      assertThat(loaded.work(Case.parse("minimize torus 9 1")).getAsDouble()).isEqualTo(-18);
      assertThatThrownBy(() -> loaded.work(Case.parse("no-such-sampler sk 10 1")))
          .isInstanceOfSatisfying(
              Build.Lacks.class, lacks -> assertThat(lacks.isOf(build)).isTrue());
    }
  }
}
