package org.sojourn.learn.ascent;

import java.util.stream.IntStream;
import org.sojourn.kernel.arrays.Dense;

/**
 * Arithmetic on lower triangles with one row for each unit and a last row for the linear terms.
 * Moments, gradients and steps all take this shape: it is the outer product of (y, 1) with itself.
 */
public final class Triangle {
  private Triangle() {}

  public static double[][] zeros(int units) {
    return IntStream.rangeClosed(1, units + 1).mapToObj(double[]::new).toArray(double[][]::new);
  }

  /** Adds scale·x to the sum, and returns the sum. */
  public static double[][] add(double[][] sum, double scale, double[][] x) {
    for (int i = 0; i < sum.length; i++) {
      Dense.addScaled(sum[i], scale, x[i]);
    }
    return sum;
  }

  public static double[][] scaled(double scale, double[][] x) {
    return add(zeros(x.length - 1), scale, x);
  }

  public static double[][] combine(double a, double[][] x, double b, double[][] y) {
    return add(scaled(a, x), b, y);
  }

  public static double dot(double[][] x, double[][] y) {
    return IntStream.range(0, x.length).mapToDouble(i -> Dense.dot(x[i], y[i])).sum();
  }

  /** Adds a multiple of the outer product of a point, whose last entry is 1. */
  public static void addOuter(double[][] sum, double scale, double[] point) {
    for (int i = 0; i < point.length; i++) {
      if (point[i] != 0) {
        Dense.addScaled(sum[i], scale * point[i], point, i + 1);
      }
    }
  }

  /** Moments of y, turned into moments of y less a centre. */
  public static double[][] centred(double[][] moments, double[] centre) {
    int units = moments.length - 1;
    double[][] centred = zeros(units);
    double[] means = moments[units];
    for (int i = 0; i < units; i++) {
      centred[units][i] = means[i] - centre[i];
      for (int j = 0; j <= i; j++) {
        centred[i][j] = moments[i][j] - means[i] * centre[j] - centre[i] * centred[units][j];
      }
    }
    return centred;
  }
}
