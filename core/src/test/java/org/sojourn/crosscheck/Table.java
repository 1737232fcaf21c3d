package org.sojourn.crosscheck;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.target.Regression;

/**
 * A small, awkward regression with its prior.
 *
 * @param columns by predictor
 * @param weights null for equal ones
 */
record Table(
    double[][] columns,
    double[] response,
    double g,
    double expectedSize,
    boolean betaBinomial,
    double[] weights,
    int maxSize,
    int[] included,
    boolean asScores) {
  private static final int[] ROWS = {5, 8, 31, 200, 3000};

  /** Every seventh is too wide to be enumerated by Sojourn, and every third has a t of 50. */
  static Table numbered(long number) {
    Randomness random = new Randomness(number, 0);
    int rows = ROWS[(int) (number % ROWS.length)];
    boolean wide = number % 7 == 6;
    int size = wide ? 22 : 3 + random.below(7);
    double[][] columns = new double[size][rows];
    for (int j = 0; j < size; j++) {
      fill(columns, j, j < 2 ? 0 : random.below(7), random);
    }
    double[] response = new double[rows];
    Arrays.setAll(response, i -> random.gaussian());
    for (int signal = random.below(3); signal >= 0; signal--) {
      double[] column = columns[random.below(size)];
      double t = number % 3 == 2 ? 50 : 4 * random.uniform();
      Arrays.setAll(response, i -> response[i] + t / Math.sqrt(rows) * column[i]);
    }
    for (double[] column : columns) {
      double unit = Math.pow(10, random.below(13) - 6) * (random.below(2) - 0.5);
      Arrays.setAll(column, i -> unit * (column[i] + 10));
    }
    int prior = random.below(3);
    return new Table(
        columns,
        response,
        new double[] {rows, 2, size * size}[random.below(3)],
        prior == 2 ? 0.7 : 0.5 + random.uniform(),
        prior == 1,
        prior == 2 ? IntStream.range(0, size).mapToDouble(j -> j == 3 ? 0 : 1 + j).toArray() : null,
        wide ? 2 : random.below(4) == 0 ? 1 + random.below(3) : size,
        random.below(4) == 0 ? new int[] {1} : new int[0],
        random.below(4) == 0);
  }

  /** Some columns repeat an earlier one, nearly repeat it, or are the sum of two. */
  private static void fill(double[][] columns, int j, int kind, Randomness random) {
    double[] other = columns[random.below(Math.max(1, j))];
    Arrays.setAll(
        columns[j],
        i ->
            switch (kind) {
              case 3 -> other[i];
              case 4 -> other[i] + 0.03 * random.gaussian();
              case 5 -> other[i] + 0.5 * random.gaussian();
              case 6 -> columns[0][i] + columns[1][i];
              default -> random.gaussian();
            });
  }

  int size() {
    return columns.length;
  }

  /** With g this many times what it should be. */
  Regression regression(double error) {
    double[][] rows = new double[response.length][size()];
    IntStream.range(0, rows.length).forEach(i -> Arrays.setAll(rows[i], j -> columns[j][i]));
    Regression regression = asScores ? ofSlopes() : Regression.of(rows, response);
    if (weights != null) {
      regression.priorWeights(weights);
    }
    return regression
        .g(g * error)
        .expectedSize(expectedSize)
        .prior(betaBinomial ? Regression.Prior.BETA_BINOMIAL : Regression.Prior.BERNOULLI)
        .maxSize(maxSize)
        .include(included);
  }

  private Regression ofSlopes() {
    double[] slopes = new double[size()];
    double[] errors = new double[size()];
    double[][] correlations = new double[size()][size()];
    for (int j = 0; j < size(); j++) {
      double[] x = columns[j];
      slopes[j] = scatter(x, response) / scatter(x, x);
      double left = scatter(response, response) - slopes[j] * scatter(x, response);
      errors[j] = Math.sqrt(left / (response.length - 2) / scatter(x, x));
      Arrays.setAll(
          correlations[j],
          k -> scatter(x, columns[k]) / Math.sqrt(scatter(x, x) * scatter(columns[k], columns[k])));
    }
    return Regression.ofSlopes(slopes, errors, correlations, response.length);
  }

  static double scatter(double[] x, double[] y) {
    double meanX = Arrays.stream(x).sum() / x.length;
    double meanY = Arrays.stream(y).sum() / y.length;
    return IntStream.range(0, x.length).mapToDouble(i -> (x[i] - meanX) * (y[i] - meanY)).sum();
  }
}
