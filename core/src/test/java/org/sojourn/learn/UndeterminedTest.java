package org.sojourn.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.density.Layout;
import org.sojourn.kernel.random.Randomness;

/** Errors are exact where the states can be summed, and absent where the data say nothing. */
class UndeterminedTest {
  @Test
  void twoUnitsGiveTheirLogOddsRatioAndItsErrors() {
    int[] counts = {400, 200, 100, 300};
    int[][] rows =
        IntStream.range(0, 4)
            .boxed()
            .flatMap(k -> Collections.nCopies(counts[k], new int[] {k / 2, k % 2}).stream())
            .toArray(int[][]::new);
    Fit fit = Learning.fit(List.of("a", "b"), rows, new FitOptions().l2(0));
    double error = Math.sqrt(Arrays.stream(counts).mapToDouble(count -> 1.0 / count).sum());
    assertThat(fit.network().weights()[0][1]).isCloseTo(Math.log(6), within(1e-6));
    assertThat(fit.weightErrors()[0][1]).isCloseTo(error, within(1e-6));
    // As spins, the field and the coupling are both a quarter of a contrast of the four log counts.
    assertThat(fit.spinFieldErrors()[0]).isCloseTo(error / 4, within(1e-6));
  }

  private static int[][] coins(int units, boolean apart) {
    Randomness random = new Randomness(1, 0);
    return IntStream.range(0, 1000)
        .mapToObj(
            r ->
                IntStream.range(0, units)
                    .map(i -> apart && i == r % 2 ? Network.MISSING : random.below(2))
                    .toArray())
        .toArray(int[][]::new);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 21})
  void unitsThatAreNeverSeenTogetherHaveNoError(int units) {
    Fit fit =
        Learning.fit(Layout.labels(units, i -> "u" + i), coins(units, true), new FitOptions());
    assertThat(fit.weightErrors()[0][1]).isNaN();
    assertThat(fit.weightErrors()[0][2]).isBetween(0.1, 1.0);
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("'u0' and 'u1'"));
  }

  @Test
  void norHasAHiddenUnitThatTheDataDoNotCallFor() {
    Fit fit = Learning.fit(List.of("a", "b", "c"), coins(3, false), new FitOptions().hidden(1));
    assertThat(Arrays.copyOf(fit.weightErrors()[3], 3)).containsOnly(Double.NaN);
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("do not determine"));
  }

  @Test
  void oneHotColumnsWithNoPenaltyReachTheirTop() {
    int[][] rows =
        IntStream.range(0, 900)
            .mapToObj(
                r ->
                    IntStream.range(0, 5)
                        .map(i -> i == r * r % 7 % 5 || (i == 3 && r % 11 == 0) ? 1 : 0)
                        .toArray())
            .toArray(int[][]::new);
    for (int[] row : rows) {
      if (row[3] == 1) {
        Arrays.setAll(row, i -> i == 3 ? 1 : 0);
      }
    }
    assertThat(
            Learning.fit(Layout.labels(5, i -> "u" + i), rows, new FitOptions().l2(0)).converged())
        .isTrue();
  }
}
