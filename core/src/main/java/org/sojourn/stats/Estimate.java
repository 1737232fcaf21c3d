package org.sojourn.stats;

import org.jspecify.annotations.Nullable;
import org.sojourn.Internal;

/** An average over the target, with its Monte Carlo error. A figure that is undefined is null. */
public final class Estimate {
  private final double mean;
  private final double variance;
  private final double ess;
  private final double rhat;
  private final boolean computed;

  /** NaN stands for an undefined ESS or R-hat, so that a million estimates need no boxes. */
  Estimate(double mean, double variance, double ess, double rhat) {
    this(mean, variance, ess, rhat, false);
  }

  private Estimate(double mean, double variance, double ess, double rhat, boolean computed) {
    this.computed = computed;
    this.mean = mean;
    this.variance = variance;
    this.ess = ess;
    this.rhat = rhat;
  }

  /** A value that the model fixes. */
  @Internal
  public static Estimate exactly(double value) {
    return new Estimate(value, 0, Double.POSITIVE_INFINITY, Double.NaN);
  }

  /** This quantity with a mean that was computed. Its ESS and R-hat stay those of the draws. */
  @Internal
  public Estimate computed(double exactMean, double exactVariance, double draws) {
    // A rare value may not show in a few draws, which are independent all the same.
    if (Double.isNaN(ess) && exactVariance > 0) {
      return new Estimate(exactMean, exactVariance, draws, 1, true);
    }
    return new Estimate(exactMean, exactVariance, ess, rhat, true);
  }

  /**
   * This quantity by a less noisy estimate of it. Its R-hat stays that of the draws. So does its
   * ESS where the other has none, or where the draws never moved and so say too little for an
   * error.
   */
  @Internal
  public Estimate sharpenedBy(Estimate other) {
    return new Estimate(
        other.mean,
        other.variance,
        variance == 0 || Double.isNaN(other.ess) ? ess : other.ess,
        rhat);
  }

  /** The same where the draws behind it were worth this many times fewer. */
  @Internal
  public Estimate diluted(double times) {
    return new Estimate(mean, variance, ess / times, rhat, computed);
  }

  /** The estimate of offset + scale times this quantity. */
  @Internal
  public Estimate scaled(double scale, double offset) {
    return new Estimate(offset + scale * mean, scale * scale * variance, ess, rhat, computed);
  }

  /** The average over time and chains. */
  public double mean() {
    return mean;
  }

  /** The variance of the quantity under the target. */
  public double variance() {
    return variance;
  }

  /**
   * The standard error of the mean: 0 if it was computed or the model fixes it, and null if it
   * never moved.
   */
  public @Nullable Double mcse() {
    if (computed) {
      return 0.0;
    }
    return Double.isNaN(ess) ? null : Math.sqrt(variance / ess);
  }

  /** The number of independent draws that would give the same error. */
  public @Nullable Double ess() {
    return Double.isFinite(ess) ? ess : null;
  }

  /** Split R-hat, which is near 1 when all halves of all chains agree. It is capped at 1000. */
  public @Nullable Double rhat() {
    return Double.isNaN(rhat) ? null : rhat;
  }

  @Override
  public String toString() {
    return mean + " ± " + mcse();
  }
}
