package org.sojourn.bench.gate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.sojourn.bench.Case;
import org.sojourn.kernel.Randomness;

class GateTest {
  private static final Case POINT = Case.parse("point sk 100 1 est");
  private static final Profile USUAL =
      new Profile(Map.of("call;A.pass", 30, "call;B.select", 70), 0, 0);

  /** Forks whose times have 3% of noise, and of which one in eight is slowed by half. */
  private static Function<Case, Fork> noisy(double nanos, Profile profile, Randomness random) {
    return c ->
        new Fork(
            c,
            nanos * Math.exp(0.03 * random.gaussian()) * (random.below(8) == 0 ? 1.5 : 1),
            1e6,
            profile,
            null);
  }

  private static Gate.Ruling judge(Function<Case, Fork> tree, Function<Case, Fork> baseline)
      throws IOException {
    return new Gate(Gate.readLimits(Path.of("../profiles/limits.txt")), tree, baseline)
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
    assertThat(caught).isGreaterThan(270);
  }

  @Test
  void theBoundIsMannAndWhitneys() {
    Function<int[], List<Fork>> forks =
        times ->
            Arrays.stream(times).mapToObj(nanos -> new Fork(POINT, nanos, 1, USUAL, null)).toList();
    // Of the 252 orders of five and five, two have U ≤ 1, so the second smallest ratio is the
    // bound.
    assertThat(
            new Comparison(
                    POINT,
                    forks.apply(new int[] {11, 12, 13, 14, 15}),
                    forks.apply(new int[] {10, 5, 5, 5, 5}))
                .ratioAtLeast())
        .isEqualTo(1.2);
    assertThat(
            new Comparison(POINT, forks.apply(new int[] {20, 20}), forks.apply(new int[] {10, 10}))
                .ratioAtLeast())
        .isZero();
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
      assertThat(judge(noisy(50, fault.getValue(), random), c -> null).faults())
          .singleElement()
          .asString()
          .contains(fault.getKey());
    }
    assertThat(judge(c -> null, noisy(50, USUAL, random)).faults())
        .containsExactly("the benchmark did not run");
    assertThat(
            GateReport.comparison(List.of(judge(noisy(50, USUAL, random), c -> null)), true).get(1))
        .endsWith("new");
    Gate.Ruling moved =
        judge(
            noisy(50, new Profile(Map.of("call;A.pass", 90, "call;B.select", 10), 0, 0), random),
            noisy(50, USUAL, random));
    assertThat(moved.faults()).singleElement().asString().contains("A.pass");
    assertThat(moved.comparison().grown()).contains("A.pass 90% (was 30%)");
  }
}
