package org.sojourn.fit.ascent;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sojourn.fit.Form;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.target.Target;

class RunawayTest {
  private static final int UNITS = 12;

  /** Silence is stable, and so is the far likelier state with every unit on. */
  private static boolean isFoundBeside(int[][] rows) {
    double[][] weights = new double[UNITS][UNITS];
    double[] biases = new double[UNITS];
    Arrays.fill(biases, -4);
    for (int i = 0; i < UNITS; i++) {
      Arrays.fill(weights[i], 1);
      weights[i][i] = 0;
    }
    return new Runaway(new Form(UNITS, 0, null), rows, new Randomness(1, 0))
            .modeOf(Target.boltzmann(weights, biases).density())
            .weight()
        > Runaway.HEAVY;
  }

  private static int[][] oneUnitOnInEachRow() {
    return IntStream.range(0, 2 * UNITS)
        .mapToObj(r -> IntStream.range(0, UNITS).map(i -> i == r % UNITS ? 1 : 0).toArray())
        .toArray(int[][]::new);
  }

  @Test
  void aMostlyMissingRowDoesNotHideAModeThatTheDataNeverShow() {
    int[][] rows = oneUnitOnInEachRow();
    assertThat(isFoundBeside(rows)).isTrue();
    Arrays.fill(rows[UNITS], 1, UNITS, -1);
    assertThat(isFoundBeside(rows)).isTrue();
  }

  @Test
  void aModeThatTheDataShowIsNoRunawayThoughItsRowHasGaps() {
    int[][] rows = oneUnitOnInEachRow();
    Arrays.fill(rows[UNITS], 1);
    assertThat(isFoundBeside(rows)).isFalse();
    Arrays.fill(rows[UNITS], 0, 4, -1);
    assertThat(isFoundBeside(rows)).isFalse();
  }
}
