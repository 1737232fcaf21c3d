package org.sojourn.bench.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.sojourn.bench.Case;
import org.sojourn.kernel.random.Randomness;

class GateTest {
  private static final Case POINT = Case.parse("point sk 100 1 est");
  private static final Profile USUAL =
      new Profile(Map.of("call;A.pass", 30, "call;B.select", 70), 0, 0);

  /**
   * Forks whose code is 3% faster or slower by chance. One iteration in eight is slowed by half.
   */
  private static Function<Case, Fork> noisy(double nanos, Profile profile, Randomness random) {
    return c -> {
      double compiled = nanos * Math.exp(0.03 * random.gaussian());
      double[] iterations = new double[40];
      Arrays.setAll(iterations, turn -> compiled * (random.below(8) == 0 ? 1.5 : 1));
      return new Fork(c, iterations, 1e6, profile, null);
    };
  }

  private static Gate.Ruling judge(Function<Case, Fork> tree, Function<Case, Fork> baseline)
      throws IOException {
    return new Gate(
            Gate.readLimits(Path.of("../profiles/limits.txt")),
            c ->
                baseline == null
                    ? Pair.alone(tree.apply(c))
                    : new Pair(tree.apply(c), baseline.apply(c)))
        .judge(POINT);
  }

  @Test
  void noiseAlonePassesAndAFifthSlowerFails() throws IOException {
    Randomness random = new Randomness(1, 0);
    int caught = 0;
    for (int trial = 0; trial < 300; trial++) {
      assertThat(judge(noisy(50, USUAL, random), noisy(50, USUAL, random)).faults()).isEmpty();
      caught += judge(noisy(60, USUAL, random), noisy(50, USUAL, random)).faults().size();
    }
    assertThat(caught).isGreaterThan(295);
  }

  @Test
  void theBoundIsStudentsOnThePairsMedianTurns() {
    List<Pair> pairs =
        DoubleStream.of(0.1, 0.2, 0.3, 0.4, 0.5)
            .map(Math::exp)
            .mapToObj(ratio -> new Pair(fork(ratio, 3 * ratio, 99), fork(1, 3, 1)))
            .toList();
    // The logs have mean 0.3 and variance 0.025, and t's 99th centile on 4 degrees is 3.747.
    assertThat(new Comparison(POINT, pairs).ratioAtLeast())
        .isCloseTo(Math.exp(0.3 - 3.747 * Math.sqrt(0.025 / 5)), within(1e-4));
    assertThat(new Comparison(POINT, pairs.subList(0, 4)).ratioAtLeast()).isZero();
  }

  @Test
  void aBaselineThatCrashesIsNoNewCase() throws IOException {
    assertThat(judge(c -> fork(1), c -> null).faults()).containsExactly("its baseline did not run");
  }

  @Test
  void aCaseThatStaysOverTheMarginWithoutProofIsUndecided() throws IOException {
    int[] turn = {0};
    Gate.Ruling ruling = judge(c -> fork(turn[0]++ % 2 == 0 ? 1.6 : 0.8), c -> fork(1));
    assertThat(ruling.faults()).isEmpty();
    assertThat(GateReport.comparison(List.of(ruling), true).get(1)).endsWith("UNDECIDED");
    assertThat(GateReport.headline(List.of(ruling), List.of()))
        .contains("undecided")
        .doesNotContain("passed");
  }

  private static Fork fork(double... iterations) {
    return new Fork(POINT, iterations, 1, USUAL, null);
  }

  @Test
  void eachOtherFaultIsNamedEvenForANewBenchmark() throws IOException {
    Randomness random = new Randomness(1, 0);
    for (var fault :
        Map.of(
                "bytes per jump",
                new Profile(USUAL.stacks(), 16_000_000, 0),
                "deoptimisations",
                new Profile(USUAL.stacks(), 0, 9),
                "scalar share",
                new Profile(Map.of("call;ScalarLanes.waits", 50), 0, 0),
                "empty",
                new Profile(Map.of(), 0, 0))
            .entrySet()) {
      assertThat(judge(noisy(50, fault.getValue(), random), null).faults())
          .singleElement()
          .asString()
          .contains(fault.getKey());
    }
    assertThat(judge(c -> null, noisy(50, USUAL, random)).faults())
        .containsExactly("the benchmark did not run");
    assertThat(GateReport.comparison(List.of(judge(noisy(50, USUAL, random), null)), true).get(1))
        .endsWith("new");
    Gate.Ruling moved =
        judge(
            noisy(50, new Profile(Map.of("call;A.pass", 90, "call;B.select", 10), 0, 0), random),
            noisy(50, USUAL, random));
    assertThat(moved.faults()).singleElement().asString().contains("A.pass");
    assertThat(moved.comparison().grown()).contains("A.pass 90% (was 30%)");
  }
}
