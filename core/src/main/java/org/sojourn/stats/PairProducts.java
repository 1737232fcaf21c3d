package org.sojourn.stats;

import org.sojourn.Internal;
import org.sojourn.sampler.Trajectory;

/**
 * Follows the products of some pairs of spins along a path of sweeps. A draw between a state and
 * its mirror image makes every mean look mixed, but leaves these as slow as the chain is.
 */
@Internal
public final class PairProducts {
  public final StepSeries series;
  private final int[] pairs;
  private final int[] counts;

  /** Pair k is of the components at places 2k and 2k + 1. */
  public PairProducts(int[] pairs, int[] counts, long expectedSteps) {
    this.pairs = pairs;
    this.counts = counts.clone();
    series = new StepSeries(pairs.length / 2, expectedSteps);
  }

  public void read(Trajectory path) {
    for (int k = 0; k < path.size(); k++) {
      if (path.holds[k] > 0) {
        for (int pair = 0; pair < series.values.length; pair++) {
          series.values[pair] = counts[pairs[2 * pair]] ^ counts[pairs[2 * pair + 1]];
        }
        series.add(1);
        series.endStep();
      }
      counts[path.components[k]] += path.deltas[k];
    }
  }
}
