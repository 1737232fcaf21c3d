package org.sojourn.stats;

import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.jspecify.annotations.Nullable;
import org.sojourn.Internal;

/**
 * The least trustworthy figures among many estimates, and the limits that they are held to.
 *
 * <p>The worst of a million noisy figures is bad by chance, so each limit allows for their number.
 */
@Internal
public final class Worst {
  /** The ESS that makes a standard error dependable (Vehtari et al., 2021). */
  public static final double WANTED_ESS = 400;

  private static final double FALSE_ALARM = 0.01;

  private double ess = Double.POSITIVE_INFINITY;
  private double rhat = Double.NaN;
  private int essAt = -1;
  private int rhatAt = -1;
  private int constantAt = -1;
  private int constants;
  private int count;

  public void add(int index, Estimate estimate) {
    count++;
    Double itsEss = estimate.ess();
    Double itsRhat = estimate.rhat();
    if (itsEss == null) {
      constantAt = constants++ == 0 ? index : constantAt;
    } else if (itsEss < ess) {
      ess = itsEss;
      essAt = index;
    }
    if (itsRhat != null && !(itsRhat <= rhat)) {
      rhat = itsRhat;
      rhatAt = index;
    }
  }

  /** The smallest ESS of those that moved. */
  public double ess() {
    return ess;
  }

  public int count() {
    return count;
  }

  public @Nullable Double rhat() {
    return Double.isNaN(rhat) ? null : rhat;
  }

  public int essAt() {
    return essAt;
  }

  public int rhatAt() {
    return rhatAt;
  }

  public int constantAt() {
    return constantAt;
  }

  public int constants() {
    return constants;
  }

  /** The smallest estimate that a true ESS of {@link #WANTED_ESS} would explain. */
  public double essLimit(int totalBlocks) {
    // Geyer's sum uses about three lags, and has that many times fewer degrees of freedom.
    return WANTED_ESS / chanceExcess(Math.max(7, totalBlocks / 3.0));
  }

  /** The largest split R-hat that a true ESS of {@link #WANTED_ESS} would explain. */
  public double rhatLimit(int chains) {
    return Math.sqrt(1 + chanceExcess(2 * chains - 1) * 2 * chains / WANTED_ESS);
  }

  /** How far the largest of these variance estimates may exceed its true value by chance. */
  private double chanceExcess(double degrees) {
    return ChiSquaredDistribution.of(degrees)
            .inverseSurvivalProbability(FALSE_ALARM / Math.max(1, count))
        / degrees;
  }
}
