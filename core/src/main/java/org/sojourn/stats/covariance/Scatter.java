package org.sojourn.stats.covariance;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.sojourn.Internal;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.arrays.Dense;

/** A weighted mean, and the sum of squared deviations from it. Adding to it does not allocate. */
@Internal
public final class Scatter {
  /** A correlation matrix with a pivot below this is singular but for rounding. */
  private static final double SMALLEST_PIVOT = 1e-10;

  public final double[] mean;

  /** The lower triangle. */
  public final double[][] squares;

  private final double[] gap;
  public double weight;

  public Scatter(int size) {
    mean = new double[size];
    gap = new double[size];
    squares = IntStream.rangeClosed(1, size).mapToObj(double[]::new).toArray(double[][]::new);
  }

  /** From the sums of some points, and the lower triangle of the sums of their products. */
  public static Scatter ofSums(double weight, double[] sums, double[][] products) {
    Scatter scatter = new Scatter(sums.length);
    scatter.weight = weight;
    for (int i = 0; i < sums.length; i++) {
      scatter.mean[i] = sums[i] / weight;
      for (int j = 0; j <= i; j++) {
        scatter.squares[i][j] = products[i][j] - scatter.mean[i] * sums[j];
      }
    }
    return scatter;
  }

  public double mean(int i) {
    return mean[i];
  }

  public double covariance(int i, int j) {
    return squares[Math.max(i, j)][Math.min(i, j)] / weight;
  }

  public void add(double[] point, double pointWeight) {
    double share = pointWeight / (weight + pointWeight);
    for (int i = 0; i < mean.length; i++) {
      gap[i] = point[i] - mean[i];
      mean[i] += share * gap[i];
      Dense.addScaled(squares[i], weight * share * gap[i], gap, i + 1);
    }
    weight += pointWeight;
  }

  public void merge(Scatter other) {
    if (other.weight > 0) {
      add(other.mean, other.weight);
      for (int i = 0; i < mean.length; i++) {
        Dense.addScaled(squares[i], 1, other.squares[i]);
      }
    }
  }

  /** The log determinant of the covariance, or NaN if it is singular. */
  public double logDeterminant() {
    int size = mean.length;
    DMatrixRMaj correlation = new DMatrixRMaj(size, size);
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += Math.log(covariance(i, i));
      for (int j = 0; j < size; j++) {
        correlation.set(
            i, j, covariance(i, j) / Math.sqrt(covariance(i, i)) / Math.sqrt(covariance(j, j)));
      }
    }
    var cholesky = DecompositionFactory_DDRM.chol(size, true);
    if (!Double.isFinite(sum) || !cholesky.decompose(correlation)) {
      return Double.NaN;
    }
    DMatrixRMaj root = cholesky.getT(null);
    for (int i = 0; i < size; i++) {
      double pivot = root.get(i, i) * root.get(i, i);
      sum += pivot > SMALLEST_PIVOT ? Math.log(pivot) : Double.NaN;
    }
    return sum;
  }

  public void transfer(Archive archive) {
    archive.values(mean);
    archive.values(squares);
    weight = archive.value(weight);
  }
}
