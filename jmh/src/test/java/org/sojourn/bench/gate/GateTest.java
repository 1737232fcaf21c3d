package org.sojourn.bench.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sojourn.InputException;
import org.sojourn.bench.Case;
import org.sojourn.bench.gate.Ruling.Verdict;
import org.sojourn.bench.measure.Mixing;
import org.sojourn.bench.measure.Pair;
import org.sojourn.bench.measure.Profile;
import org.sojourn.bench.measure.Timing;
import org.sojourn.bench.report.GateReport;
import org.sojourn.kernel.random.Randomness;

class GateTest {
  private static final Path PROFILES = Path.of("../profiles");
  private static final Case POINT = Case.parse("point sk 100 1 est");
  private static final double PLAIN_NANOS = 1000;
  private static final Profile USUAL = profile(30, 70);

  private final Randomness random = new Randomness(1, 0);

  private static Profile profile(int pass, int select) {
    return new Profile(Map.of("call;A.pass", pass, "call;B.select", select), Map.of(), 0);
  }

  /** A side that gives null lacks the case. */
  private record Made(
      Function<Case, Timing> ours, Function<Case, Timing> theirs, LongFunction<Mixing> seeded)
      implements Trials {
    Made(Function<Case, Timing> ours, Function<Case, Timing> theirs) {
      this(ours, theirs, seed -> null);
    }

    @Override
    public Pair pair(Case benchmark, int length) {
      Timing other = theirs.apply(benchmark);
      return other == null ? null : new Pair(ours.apply(benchmark), other);
    }

    @Override
    public Timing alone(Case benchmark, int length) {
      return ours.apply(benchmark);
    }

    @Override
    public double inPlainJumps(Case benchmark) {
      return ours.apply(benchmark).nanos() / PLAIN_NANOS;
    }

    @Override
    public Mixing mixing(Case benchmark, long seed) {
      return seeded.apply(seed);
    }

    @Override
    public <T> T inDetail(Supplier<T> measuring) {
      return measuring.get();
    }
  }

  private static Timing timing(Case benchmark, Profile profile, long bytes, double... nanos) {
    double[] steps = DoubleStream.generate(() -> 1).limit(nanos.length).toArray();
    return new Timing(benchmark, nanos, steps, bytes, profile, List.of());
  }

  /** Code that is 3% faster or slower by chance. One turn in eight is slowed by half. */
  private Function<Case, Timing> noisy(double nanos, Profile profile) {
    return benchmark -> {
      double compiled = nanos * Math.exp(0.03 * random.gaussian());
      double[] turns = new double[30];
      Arrays.setAll(turns, turn -> compiled * (random.below(8) == 0 ? 1.5 : 1));
      return timing(benchmark, profile, 0, turns);
    };
  }

  private static Ruling judge(Trials trials) {
    return Gate.judge(
        POINT, Recorded.read(PROFILES, POINT), () -> trials, PLAIN_NANOS, Supplier::get);
  }

  private static String findings(Ruling ruling) {
    return String.join(" ", ruling.findings());
  }

  @Test
  void noiseAlonePassesAndAFifthSlowerFails() {
    int caught = 0;
    for (int trial = 0; trial < 300; trial++) {
      assertThat(judge(new Made(noisy(50, USUAL), noisy(50, USUAL))).verdict())
          .isEqualTo(Verdict.PASSED);
      Verdict slower = judge(new Made(noisy(60, USUAL), noisy(50, USUAL))).verdict();
      caught += slower == Verdict.FAILED ? 1 : 0;
    }
    assertThat(caught).isGreaterThan(295);
  }

  @Test
  void aStallThatTheMedianHidesFailsByTheTotal() {
    Ruling ruling =
        judge(
            new Made(
                c -> timing(c, USUAL, 0, 50, 50, 50, 50, 50, 50, 50, 50, 50, 325),
                c -> timing(c, USUAL, 0, 50, 50, 50, 50, 50, 50, 50, 50, 50, 50)));
    assertThat(findings(ruling)).contains("total CPU time is 55% over").doesNotContain("median");
  }

  @Test
  void theMethodThatGrewIsNamedWithItsNanosecondsAndTheOtherIsNot() {
    Ruling ruling = judge(new Made(noisy(70, profile(15, 55)), noisy(50, profile(15, 35))));
    assertThat(findings(ruling)).contains("What grew: B.select by").doesNotContain("A.pass");
    Comparison.Method grown = ruling.profiled().methods(2).get(0);
    // The disturbed turns add a sixteenth.
    assertThat(grown.change().mean()).isCloseTo(20 * 17 / 16.0, within(2 * grown.change().error()));
    assertThat(grown.change().error()).isLessThan(4);
  }

  @Test
  void theBoundIsStudents() {
    List<Pair> pairs =
        DoubleStream.of(0.1, 0.2, 0.3, 0.4, 0.5)
            .map(Math::exp)
            .mapToObj(
                ratio ->
                    new Pair(
                        timing(POINT, USUAL, 0, ratio, 3 * ratio, 99),
                        timing(POINT, USUAL, 0, 1, 3, 1)))
            .toList();
    // The logs have mean 0.3 and variance 0.025, and t's 99th centile on 4 degrees is 3.747.
    assertThat(new Comparison(pairs).median(Comparison.SURE).low())
        .isCloseTo(Math.exp(0.3 - 3.747 * Math.sqrt(0.025 / 5)), within(1e-4));
  }

  @Test
  void aCaseThatStaysOverTheMarginWithoutProofIsUndecided() {
    int[] pair = {0};
    Ruling ruling =
        judge(
            new Made(
                c -> timing(c, USUAL, 0, pair[0]++ % 2 == 0 ? 80 : 40),
                c -> timing(c, USUAL, 0, 50)));
    GateReport report = new GateReport("", List.of(ruling), List.of());
    assertThat(report.verdict()).isEqualTo(Verdict.UNDECIDED);
    assertThat(report.headline()).contains("undecided").doesNotContain("passed");
  }

  @Test
  void aLoopThatTheBaselineLacksIsComparedAsAWholeRunOrCalledUnchecked() {
    Ruling whole =
        judge(new Made(noisy(120, USUAL), c -> c.isJob() ? noisy(50, USUAL).apply(c) : null));
    assertThat(whole.verdict()).isEqualTo(Verdict.FAILED);
    assertThat(whole.isThroughApi()).isTrue();
    GateReport report =
        new GateReport("", List.of(judge(new Made(noisy(50, USUAL), c -> null))), List.of());
    assertThat(report.headline()).contains("unchecked").doesNotContain("passed");
    assertThat(report.reasons()).singleElement().asString().contains("UNCHECKED " + POINT.name());
  }

  @Test
  void eachRecordedLimitFailsACaseWithNoBaseline() {
    Profile allocating = new Profile(USUAL.stacks(), Map.of("int[] in B.select, line 7", 99L), 0);
    Map<String, Function<Case, Timing>> faults =
        Map.of(
            "It allocates int[] in B.select, line 7", c -> timing(c, allocating, 16, 50),
            "deoptimisations", noisy(50, new Profile(USUAL.stacks(), Map.of(), 9)),
            "scalar share",
                noisy(50, new Profile(Map.of("call;ScalarKernel.min", 50), Map.of(), 0)),
            "plain jumps", noisy(900, USUAL),
            "The share of Selector.select grew",
                noisy(50, new Profile(Map.of("call;Selector.select", 50), Map.of(), 0)),
            "empty", noisy(50, Profile.EMPTY));
    faults.forEach(
        (words, ours) -> assertThat(findings(judge(new Made(ours, c -> null)))).contains(words));
  }

  @Test
  void aFaultOfOneJvmAloneRaisesNoAlarm() {
    Iterator<Trials> jvms =
        List.<Trials>of(
                new Made(c -> timing(c, USUAL, 900, 700), c -> timing(c, USUAL, 900, 700)),
                new Made(noisy(50, USUAL), noisy(50, USUAL)))
            .iterator();
    assertThat(
            Gate.judge(
                    POINT, Recorded.read(PROFILES, POINT), jvms::next, PLAIN_NANOS, Supplier::get)
                .verdict())
        .isEqualTo(Verdict.PASSED);
  }

  @Test
  void aMachineThatSlowedAfterThePlainLoopWasTimedRaisesNoAlarm() {
    Made trials = new Made(noisy(50, USUAL), noisy(50, USUAL));
    assertThat(
            Gate.judge(POINT, Recorded.read(PROFILES, POINT), () -> trials, 50, Supplier::get)
                .verdict())
        .isEqualTo(Verdict.PASSED);
  }

  @Tag("slow")
  @Test
  void thePointSamplerKeepsItsRecordedEssAndBirthDeathInItsPlaceDoesNot() {
    Case wrong = Case.parse("birth-death sk 100 1 est");
    assertThat(judge(new Made(noisy(50, USUAL), c -> null, seed -> Mixing.of(POINT, seed, 1))))
        .returns(List.of(), Ruling::findings);
    assertThat(
            findings(
                judge(new Made(noisy(50, USUAL), c -> null, seed -> Mixing.of(wrong, seed, 1)))))
        .contains("Its ESS per step is", "Its energy's ESS per step is");
  }

  @Test
  void limitsFollowTheRecordingsAndSurviveTheirFiles(@TempDir Path folder) throws IOException {
    LongFunction<Mixing> seeded = seed -> new Mixing(Math.exp(seed % 2 * 0.2), 5, 1);
    Derivation.record(POINT, new Made(noisy(50, USUAL), noisy(50, USUAL), seeded))
        .write(folder, POINT, "");
    Recorded read = Recorded.read(folder, POINT);
    assertThat(read.profile().share("B.select")).isCloseTo(0.7, within(1e-9));
    // The eight logs have mean 0.1 and deviation 0.1 √(8/7).
    assertThat(read.limit(Limit.ESS))
        .isCloseTo(Math.exp(0.1 - 0.3 * Math.sqrt(8 / 7.0)), within(1e-3));
    assertThat(read.limit(Limit.ENERGY_ESS)).isCloseTo(5 * Math.exp(-0.03), within(0.01));
    assertThat(read.limit(Limit.PLAIN_JUMPS)).isBetween(0.18, 0.25);

    Function<Case, Timing> allocating = c -> timing(c, USUAL, 16, 50);
    assertThatThrownBy(() -> Derivation.record(POINT, new Made(allocating, allocating)))
        .hasMessageContaining("allocates 16.0 bytes");
    Files.writeString(folder.resolve("limits/" + POINT.fileName() + ".txt"), "slowdwn | 1.05");
    assertThatThrownBy(() -> Recorded.read(folder, POINT)).isInstanceOf(InputException.class);
  }

  @Test
  void everyFaultStillFitsTheSourceThatItIsPutInto(@TempDir Path folder) throws IOException {
    for (Fault fault : Fault.all(20)) {
      Path classes = Files.createTempDirectory(folder, "fault");
      fault.compile(Path.of(".."), classes);
      assertThat(classes).isDirectoryRecursivelyContaining("glob:**.class");
      assertThat(Recorded.read(PROFILES, fault.benchmark())).isNotNull();
    }
  }
}
