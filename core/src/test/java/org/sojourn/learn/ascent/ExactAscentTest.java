package org.sojourn.learn.ascent;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.learn.Family;
import org.sojourn.learn.Network;
import org.sojourn.learn.start.FitSettings;

class ExactAscentTest {
  private static final int[][] ROWS = {{1, 0}, {0, 1}, {1, 1}, {0, 0}, {1, 0}};

  private static Climbed climbFrom(double bias) {
    Network start =
        new Network(
            Family.BINARY, List.of("a", "b"), new double[2][2], new double[] {bias, 0}, 0, 0, 1);
    FitSettings settings =
        new FitSettings(
            Optional.empty(), 0, 0.1, OptionalDouble.empty(), 1, step -> {}, 1, () -> false);
    return new ExactAscent(Enumeration.of(start, ROWS), start, settings).run();
  }

  @Test
  void anOrdinaryStartReachesTheTop() {
    assertThat(climbFrom(0).converged()).isTrue();
  }

  /** So far out, a step is lost in rounding and gains nothing, though the slope is steep. */
  @ParameterizedTest
  @ValueSource(doubles = {1e17, -1e30})
  void stepsThatGainNothingOnASlopeAreNotConvergence(double bias) {
    assertThat(climbFrom(bias).converged()).isFalse();
  }
}
