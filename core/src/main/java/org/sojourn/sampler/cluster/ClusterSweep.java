package org.sojourn.sampler.cluster;

import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;

/** {@link Clusters} as a chain's sampler. */
public final class ClusterSweep implements Sampler {
  private final Clusters clusters;
  private final int[] counts;
  private final int[] next;

  public ClusterSweep(ClusterModel model, int[] counts, Randomness random) {
    this.counts = counts;
    next = counts.clone();
    clusters = new Clusters(model, model.valuesOf(counts), random);
  }

  @Override
  public void advance(long steps, Trajectory trajectory) {
    for (long step = 0; step < steps; step++) {
      clusters.sweep();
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
