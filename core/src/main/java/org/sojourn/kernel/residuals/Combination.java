package org.sojourn.kernel.residuals;

/**
 * A sum of padded rows, each times its factor. A pass adds {@link #AT_ONCE} of them. One thread
 * owns it.
 */
public final class Combination {
  static final int AT_ONCE = 8;

  final double[] sum;
  final double[][] rows = new double[AT_ONCE][];
  final double[] factors = new double[AT_ONCE];

  /** Whether the pass adds to the sum, and does not begin it. */
  boolean continues;

  public Combination(double[] sum) {
    this.sum = sum;
  }

  /** Writes the sum of the first {@code count} of these rows. */
  public void sum(ResidualKernel kernel, double[][] allRows, double[] allFactors, int count) {
    for (int first = 0; first < count; first += AT_ONCE) {
      for (int k = 0; k < AT_ONCE; k++) {
        rows[k] = allRows[Math.min(first + k, count - 1)];
        factors[k] = first + k < count ? allFactors[first + k] : 0;
      }
      continues = first > 0;
      ResidualKernel.run(kernel.addRows(), this);
    }
  }
}
