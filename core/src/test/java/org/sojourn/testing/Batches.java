package org.sojourn.testing;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A weighted histogram with batch-means errors, apart from the library's own estimators. */
public final class Batches {
  private final double[][] weights;
  private int batch;

  public Batches(int batches, int bins) {
    weights = new double[batches][bins];
  }

  /** The histogram of a sequence of bins. */
  public static Batches of(int[] sequence, int bins) {
    Batches batches = new Batches(50, bins);
    for (int k = 0; k < sequence.length; k++) {
      batches.weights[(int) (50L * k / sequence.length)][sequence[k]]++;
    }
    return batches;
  }

  public void add(int bin, double weight) {
    weights[batch][bin] += weight;
  }

  public void next() {
    batch++;
  }

  private double total() {
    return Arrays.stream(weights).mapToDouble(Batches::sum).sum();
  }

  private static double sum(double[] row) {
    double sum = 0;
    for (double weight : row) {
      sum += weight;
    }
    return sum;
  }

  public double share(int bin) {
    return Arrays.stream(weights).mapToDouble(row -> row[bin]).sum() / total();
  }

  public double error(int bin) {
    double share = share(bin);
    return Math.sqrt(
            Arrays.stream(weights)
                    .mapToDouble(row -> Math.pow(row[bin] - share * sum(row), 2))
                    .sum()
                * weights.length
                / (weights.length - 1))
        / total();
  }

  public double worstScoreAgainst(Batches other) {
    return IntStream.range(0, weights[0].length)
        .filter(bin -> share(bin) + other.share(bin) > 2e-3)
        .mapToDouble(
            bin ->
                Math.abs(share(bin) - other.share(bin)) / Math.hypot(error(bin), other.error(bin)))
        .max()
        .orElseThrow();
  }

  public double totalVariationFrom(Batches other) {
    return IntStream.range(0, weights[0].length)
            .mapToDouble(bin -> Math.abs(share(bin) - other.share(bin)))
            .sum()
        / 2;
  }
}
