package org.sojourn.kernel.arrays;

import org.apache.commons.numbers.gamma.LogGamma;

/** Arithmetic on plain arrays, in loops that the JIT compiler vectorises by itself. */
public final class Dense {
  private Dense() {}

  /** Adds scale·x to the first {@code length} places of the sum. */
  public static void addScaled(double[] sum, double scale, double[] x, int length) {
    for (int i = 0; i < length; i++) {
      sum[i] += scale * x[i];
    }
  }

  public static void addScaled(double[] sum, double scale, double[] x) {
    addScaled(sum, scale, x, x.length);
  }

  /** Adds a multiple of a point's outer product with itself to a lower triangle. */
  public static void addOuter(double[][] sum, double scale, double[] point) {
    for (int i = 0; i < point.length; i++) {
      if (point[i] != 0) {
        addScaled(sum[i], scale * point[i], point, i + 1);
      }
    }
  }

  public static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  /** log Σ exp, which is −∞ if every term is. */
  public static double logSum(double[] logs) {
    double top = Double.NEGATIVE_INFINITY;
    for (double log : logs) {
      top = Math.max(top, log);
    }
    if (top == Double.NEGATIVE_INFINITY) {
      return top;
    }
    double sum = 0;
    for (double log : logs) {
      sum += Math.exp(log - top);
    }
    return top + Math.log(sum);
  }

  /** log ∏ yᵢ!, over the values above 1. */
  public static double logFactorials(int[] counts) {
    double sum = 0;
    for (int count : counts) {
      sum += count > 1 ? LogGamma.value(count + 1.0) : 0;
    }
    return sum;
  }
}
