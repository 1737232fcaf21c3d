package org.sojourn.density.regression;

import static org.sojourn.kernel.arrays.Padded.FIRST;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.kernel.arrays.Padded;

/**
 * All that a regression needs of its data, which is correlations. Threads may share it.
 *
 * @param withResponse each predictor's correlation with the response, in a padded row
 * @param units what turns each coefficient into the data's own units; 0 for a constant column
 * @param isTable whether the correlations are those of real columns, and so cannot contradict each
 *     other
 */
public record Predictors(
    Gram gram, double[] withResponse, double[] units, int rows, boolean isTable) {
  /** Values that differ by no more than this share of their size differ by rounding. */
  private static final double ROUNDING = 1e-15;

  private static final double LARGEST_CACHE = 2e9;

  /** From finite values, with a row for each observation. */
  public static Predictors ofTable(double[][] table, double[] response) {
    int size = table[0].length;
    double[][] observations = new double[table.length][];
    Arrays.setAll(observations, i -> padded(table[i]));
    double[][] column =
        Arrays.stream(response).mapToObj(y -> padded(new double[] {y})).toArray(double[][]::new);
    double spread = standardise(column, 1)[0];
    if (spread == 0) {
      throw new InputException("the response has one value in every row, so nothing explains it");
    }
    double[] units =
        Arrays.stream(standardise(observations, size))
            .map(length -> length == 0 ? 0 : spread / length)
            .toArray();
    double cache = Math.min(LARGEST_CACHE, (double) Runtime.getRuntime().maxMemory() / 4);
    Gram gram = Gram.ofTable(observations, size, cache);
    double[] centred = Arrays.stream(column).mapToDouble(y -> y[FIRST]).toArray();
    return new Predictors(gram, gram.times(centred), units, table.length, true);
  }

  /**
   * From each predictor's t statistic in a regression on it alone.
   *
   * @param errors the standard errors of those regressions' slopes, or empty if there are none
   */
  public static Predictors ofScores(
      double[] scores, double[] errors, double[][] correlations, int rows) {
    double[] lengths = Arrays.stream(scores).map(z -> Math.sqrt(z * z + rows - 2)).toArray();
    double[] withResponse = new double[scores.length];
    Arrays.setAll(withResponse, j -> scores[j] / lengths[j]);
    double[] units = new double[scores.length];
    Arrays.setAll(units, j -> errors.length == 0 ? 1 : errors[j] * lengths[j]);
    double[][] symmetric = new double[scores.length][];
    for (int a = 0; a < scores.length; a++) {
      symmetric[a] = padded(correlations[a]);
      symmetric[a][FIRST + a] = 1;
      for (int b = 0; b < a; b++) {
        double mean = (correlations[a][b] + correlations[b][a]) / 2;
        symmetric[a][FIRST + b] = mean;
        symmetric[b][FIRST + a] = mean;
      }
    }
    return new Predictors(Gram.ofRows(symmetric), padded(withResponse), units, rows, false);
  }

  static double[] padded(double[] values) {
    double[] row = Padded.filled(values.length, 0);
    System.arraycopy(values, 0, row, FIRST, values.length);
    return row;
  }

  /**
   * Centres each column and scales it to length 1. Returns the lengths that they had. It goes by
   * rows, as the memory does, and first divides by each range so that no square overflows.
   */
  private static double[] standardise(double[][] rows, int size) {
    double[] origins = Arrays.copyOfRange(rows[0], FIRST, FIRST + size);
    double[] ranges = new double[size];
    double[] means = new double[size];
    for (double[] row : rows) {
      for (int j = 0; j < size; j++) {
        row[FIRST + j] -= origins[j];
        ranges[j] = Math.max(ranges[j], Math.abs(row[FIRST + j]));
        means[j] += row[FIRST + j] / rows.length;
      }
    }
    Arrays.setAll(ranges, j -> ranges[j] > ROUNDING * Math.abs(origins[j]) ? ranges[j] : 0);
    double[] lengths = new double[size];
    for (double[] row : rows) {
      for (int j = 0; j < size; j++) {
        row[FIRST + j] = ranges[j] == 0 ? 0 : (row[FIRST + j] - means[j]) / ranges[j];
        lengths[j] += row[FIRST + j] * row[FIRST + j];
      }
    }
    Arrays.setAll(lengths, j -> Math.sqrt(lengths[j]));
    for (double[] row : rows) {
      for (int j = 0; j < size; j++) {
        row[FIRST + j] /= ranges[j] == 0 ? 1 : lengths[j];
      }
    }
    return IntStream.range(0, size).mapToDouble(j -> lengths[j] * ranges[j]).toArray();
  }

  public int size() {
    return units.length;
  }

  public boolean isConstant(int predictor) {
    return units[predictor] == 0;
  }
}
