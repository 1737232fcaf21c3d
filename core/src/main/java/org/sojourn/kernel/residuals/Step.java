package org.sojourn.kernel.residuals;

import org.sojourn.kernel.arrays.Padded;

/**
 * The terms of one pass. With s the direction, a variance d becomes d + s²·{@link #toVariance}, and
 * a covariance c becomes c + s·{@link #toCovariance}. The ratio is then
 *
 * <pre>factor · weight · (shrink · d·misfit / max(d·misfit − c², d·leastMisfit))^(halfPowers/2)
 * </pre>
 *
 * <p>or zero where d is below {@link #leastVariance}. One thread owns it.
 */
public final class Step {
  public final double[] direction;
  public final double[] weights;

  /** At least 2. */
  public final int halfPowers;

  public final double leastMisfit;
  public double toVariance;
  public double toCovariance;
  public double misfit;
  public double shrink;
  public double factor;
  public double leastVariance;

  /** The weights are padded. */
  public Step(double[] weights, int halfPowers, double leastMisfit) {
    this.weights = weights;
    this.halfPowers = halfPowers;
    this.leastMisfit = leastMisfit;
    direction = Padded.filled(weights.length - Padded.FIRST, 0);
  }

  /** By repeated squaring, which costs less than a logarithm and rounds alike on every kernel. */
  public double raised(double base) {
    double power = base;
    for (int bit = Integer.highestOneBit(halfPowers) >> 1; bit > 1; bit >>= 1) {
      power *= power;
      if ((halfPowers & bit) != 0) {
        power *= base;
      }
    }
    return (halfPowers & 1) == 0 ? power : power * Math.sqrt(base);
  }
}
