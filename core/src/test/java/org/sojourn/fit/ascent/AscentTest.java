package org.sojourn.fit.ascent;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.Deadline;
import org.sojourn.engine.Workers;
import org.sojourn.fit.FitSettings;
import org.sojourn.fit.Form;

class AscentTest {
  private static final int[][] ROWS = {{1, 0}, {0, 1}, {1, 1}, {0, 0}, {1, 0}};

  private static boolean convergesFrom(double bias) {
    Form form = new Form(2, 0, null);
    try (Workers workers = new Workers(1)) {
      return new Ascent(
                  form,
                  Enumeration.of(form, ROWS, 0.1),
                  ROWS.length,
                  new FitSettings(0.1, 1, 1, Deadline.none()),
                  workers)
              .run(new double[] {bias, 0, 0}, step -> {})
              .ending()
          == Ascent.Ending.CONVERGED;
    }
  }

  @Test
  void anOrdinaryStartReachesTheTop() {
    assertThat(convergesFrom(0)).isTrue();
  }

  /** So far out, a step is lost in rounding and gains nothing, though the slope is steep. */
  @ParameterizedTest
  @ValueSource(doubles = {1e17, -1e30})
  void stepsThatGainNothingOnASlopeAreNotConvergence(double bias) {
    assertThat(convergesFrom(bias)).isFalse();
  }
}
