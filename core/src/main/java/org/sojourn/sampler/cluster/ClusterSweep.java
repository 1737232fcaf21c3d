package org.sojourn.sampler.cluster;

import org.jspecify.annotations.Nullable;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;

/** {@link Clusters} as a chain's sampler, followed by {@link SingleClusters} where those pay. */
public final class ClusterSweep implements Sampler {
  private final Clusters clusters;
  private final @Nullable SingleClusters singles;
  private final int[] counts;
  private final int[] next;

  public ClusterSweep(ClusterModel model, int[] counts, Randomness random) {
    this.counts = counts;
    next = counts.clone();
    int[] values = model.valuesOf(counts);
    clusters = new Clusters(model, values, random);
    int moves = SingleClusters.movesFor(model);
    singles = moves == 0 ? null : new SingleClusters(model, moves, values, random);
  }

  /** Roughly the nanoseconds that a step takes. */
  public static double cost(ClusterModel model) {
    return model.sweepCost() * (SingleClusters.movesFor(model) > 0 ? 3 : 1);
  }

  @Override
  public void advance(long steps, Trajectory trajectory) {
    for (long step = 0; step < steps; step++) {
      clusters.sweep();
      if (singles != null) {
        singles.step();
      }
      clusters.write(next);
      trajectory.recordChanges(counts, next);
      System.arraycopy(next, 0, counts, 0, next.length);
      trajectory.record(1, clusters.energy(), 0, 0);
    }
  }

  @Override
  public void refresh() {
    clusters.read(counts);
  }
}
