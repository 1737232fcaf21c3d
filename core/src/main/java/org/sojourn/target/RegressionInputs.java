package org.sojourn.target;

import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.density.Checks;

/** The refusals of arrays that no regression can be made from. */
final class RegressionInputs {
  private static final int MOST_PREDICTORS = 100_000;
  private static final int MOST_ROWS = 2_000_000;
  private static final long MOST_CELLS = 100_000_000;
  private static final int MOST_SCORES = 10_000;

  /** With fewer, a coefficient has no variance. */
  private static final int FEWEST_ROWS = 4;

  /** Correlations are often saved with three or four digits. */
  private static final double ROUNDING = 2e-3;

  private RegressionInputs() {}

  static void requireSize(long rows, long predictors, boolean isTable) {
    if (!isTable && predictors > MOST_SCORES) {
      throw new InputException("there are more z-scores than the limit of %,d", MOST_SCORES);
    }
    if (isTable
        && (predictors > MOST_PREDICTORS || rows > MOST_ROWS || rows * predictors > MOST_CELLS)) {
      throw new InputException(
          "the table is past the limits of %,d predictors, %,d rows and %,d cells",
          MOST_PREDICTORS, MOST_ROWS, MOST_CELLS);
    }
  }

  private static void checkShape(int rows, int predictors, boolean isTable) {
    if (rows < FEWEST_ROWS) {
      throw new InputException("a regression needs at least %d rows, not %d", FEWEST_ROWS, rows);
    }
    if (predictors == 0) {
      throw new InputException("a regression needs at least one predictor");
    }
    requireSize(rows, predictors, isTable);
  }

  static void checkTable(double[][] table, double[] response) {
    if (table.length != response.length) {
      throw new InputException(
          "there are %,d rows of predictors for %,d responses", table.length, response.length);
    }
    checkShape(table.length, table.length == 0 ? 0 : table[0].length, true);
    for (int i = 0; i < table.length; i++) {
      if (table[i].length != table[0].length) {
        throw new InputException(
            "row %d has %d predictors, but row 0 has %d", i, table[i].length, table[0].length);
      }
      if (!Checks.isUsable(response[i])) {
        Checks.finite("response[" + i + "]", response[i]);
      }
      for (int j = 0; j < table[i].length; j++) {
        if (!Checks.isUsable(table[i][j])) {
          Checks.finite("predictors[" + i + "][" + j + "]", table[i][j]);
        }
      }
    }
  }

  static double[] scores(double[] slopes, double[] errors) {
    if (slopes.length != errors.length) {
      throw new InputException(
          "there are %d standard errors for %d slopes", errors.length, slopes.length);
    }
    for (int j = 0; j < errors.length; j++) {
      if (!(errors[j] > 0 && Checks.isUsable(errors[j]))) {
        throw new InputException("standard error %d is %s, but must be positive", j, errors[j]);
      }
    }
    return IntStream.range(0, slopes.length).mapToDouble(j -> slopes[j] / errors[j]).toArray();
  }

  static void checkScores(double[] scores, double[][] correlations, int rows) {
    checkShape(rows, scores.length, false);
    for (int a = 0; a < scores.length; a++) {
      Checks.finite("a z-score", scores[a]);
      if (correlations.length != scores.length || correlations[a].length != scores.length) {
        throw new InputException(
            "the correlations need %,d rows and columns, one for each z-score", scores.length);
      }
      for (int b = 0; b <= a; b++) {
        double value = correlations[a][b];
        if (!(Math.abs(value) <= 1 + ROUNDING) || (a == b && value < 1 - ROUNDING)) {
          throw new InputException(
              "the correlation in row %d and column %d is %s, but must be %s",
              a + 1, b + 1, value, a == b ? "1" : "from -1 to 1");
        }
        if (!(Math.abs(value - correlations[b][a]) <= ROUNDING)) {
          throw new InputException(
              "the correlations are not symmetric: row %d and column %d hold %s, and the reverse"
                  + " %s",
              a + 1, b + 1, value, correlations[b][a]);
        }
      }
    }
  }
}
