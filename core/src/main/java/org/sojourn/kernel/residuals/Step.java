package org.sojourn.kernel.residuals;

import org.sojourn.kernel.arrays.Padded;

/**
 * What the passes that follow a change of model work on. With s the direction, a variance d becomes
 * d + s²·{@link #toVariance}, and a covariance c becomes c + s·{@link #toCovariance}. The ratio is
 * then
 *
 * <pre>factor · weight · (shrink · d·misfit / max(d·misfit − c², d·leastMisfit))^exponent</pre>
 *
 * <p>or zero where d is below {@link #leastVariance}. One thread owns it.
 */
public final class Step {
  static final int BITS_AT_ONCE = 6;

  public final Combination direction;
  public final double[] weights;

  public final double leastMisfit;
  public Residuals before = new Residuals(0);
  public Residuals after = before;
  public double toVariance;
  public double toCovariance;
  public double misfit;
  public double shrink;
  public double factor;
  public double leastVariance;

  /** Where probabilities are added, each times the time. */
  public double[] probabilities = new double[0];

  public double time;

  /** The same for the ratios themselves, unless their time is 0. */
  public double[] arrivals = new double[0];

  public double racingTime;

  /** Whether the least variance shut out a predictor that is not {@link Residuals#DEPENDENT}. */
  public boolean shutOut;

  public double largestGain;

  /** An exponent that ends in a half is twice as large, on the square roots of the bases. */
  final boolean takesRoot;

  private final int wholeExponent;

  /** The bases, squared once for each bit of the exponent that has been used. */
  final double[] powers;

  /** The bits that are left, and the product of those used, which is still to be scaled. */
  int bits;

  double[] products;
  double scale;

  /** The weights are padded, and the exponent is half of {@code halfPowers}. */
  public Step(double[] weights, int halfPowers, double leastMisfit) {
    this.weights = weights;
    takesRoot = halfPowers % 2 == 1;
    wholeExponent = takesRoot ? halfPowers : halfPowers / 2;
    products = weights;
    powers = Padded.filled(weights.length - Padded.FIRST, 0);
    this.leastMisfit = leastMisfit;
    direction = new Combination(Padded.filled(weights.length - Padded.FIRST, 0));
  }

  /** Writes the residuals and the ratios after it. Squarings cost less than a logarithm would. */
  public void take(ResidualKernel kernel) {
    ResidualKernel.run(kernel.update(), this);
    products = weights;
    scale = factor;
    for (bits = wholeExponent; bits > 0; bits >>= BITS_AT_ONCE) {
      ResidualKernel.run(kernel.raise(), this);
      products = after.ratios;
      scale = 1;
    }
  }

  /** One base to the exponent. */
  public double raised(double base) {
    double power = takesRoot ? Math.sqrt(base) : base;
    double product = 1;
    for (int left = wholeExponent; left > 0; left >>= 1) {
      product *= left % 2 == 0 ? 1 : power;
      power *= power;
    }
    return product;
  }
}
