package org.sojourn.stats;

import java.util.List;
import java.util.Objects;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * What the walkers' own means show, and their average would hide. They are independent, so their
 * spread gives an error and an R-hat that need no autocorrelation.
 */
final class WalkerSpread {
  /** With fewer blocks to a chain, the walkers give the better error. */
  private static final int FEWEST_BLOCKS = 32;

  /** How often walkers that mix may look like ones that do not, for each series. */
  private static final double FALSE_ALARM = 1e-4;

  /** The same for one walker, whose mean may have heavy tails. */
  private static final double FALSE_STRAY = 1e-11;

  private final List<Blocks> chains;
  private final int count;
  private final double chanceExcess;
  private final double chanceStray;

  WalkerSpread(List<Blocks> chains) {
    this.chains = chains;
    count = chains.size() * chains.get(0).walkers();
    int degrees = count - 1;
    chanceExcess =
        chains.get(0).blocks() < FEWEST_BLOCKS
            ? 0
            : ChiSquaredDistribution.of(degrees).inverseSurvivalProbability(FALSE_ALARM) / degrees;
    chanceStray =
        Math.pow(TDistribution.of(degrees - 1).inverseSurvivalProbability(FALSE_STRAY), 2);
  }

  Estimate correct(int series, Estimate overTime) {

    int each = count / chains.size();
    double squares = 0;
    double farthest = 0;
    for (int k = 0; k < count; k++) {
      double gap = chains.get(k / each).walkerMean(series, k % each) - overTime.mean();
      squares += gap * gap;
      farthest = Math.max(farthest, gap * gap);
    }
    double between = squares / (count - 1);
    double within = Math.max(0, overTime.variance() - squares / count);
    double ess = overTime.variance() * count / between;
    Double blockEss = overTime.ess();
    if (blockEss != null && (ess * chanceExcess >= blockEss || Double.isInfinite(ess))) {
      ess = blockEss;
    }
    // A walker far outside the others' spread is compared with them as one chain with another.
    double gap = farthest * count * count / (count - 1.0) / (count - 1.0);
    double others = (squares - farthest * count / (count - 1.0)) / (count - 2);
    double excess = Math.max(between, gap > chanceStray * others ? gap / 2 : 0);
    double rhat = excess == 0 ? 1 : Math.min(Pool.MAX_RHAT, Math.sqrt(1 + excess / within));
    return new Estimate(
        overTime.mean(),
        overTime.variance(),
        Double.isFinite(ess) ? ess : Double.NaN,
        Math.max(rhat, Objects.requireNonNullElse(overTime.rhat(), 1.0)));
  }
}
