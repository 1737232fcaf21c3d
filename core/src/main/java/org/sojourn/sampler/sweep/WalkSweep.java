package org.sojourn.sampler.sweep;

import org.sojourn.archive.Archive;
import org.sojourn.density.Walk;
import org.sojourn.density.Walks;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;

/** The sweeps of a density that has {@link Walks} of its own. */
public final class WalkSweep implements Sampler {
  private final Walk walk;
  private final int[] before;

  public WalkSweep(Walk walk) {
    this.walk = walk;
    before = walk.counts().clone();
  }

  @Override
  public void advance(long steps, Trajectory trajectory) {
    for (long step = 0; step < steps; step++) {
      System.arraycopy(walk.counts(), 0, before, 0, before.length);
      walk.sweep();
      trajectory.recordChanges(before, walk.counts());
      trajectory.record(1, walk.energy(), 0, 0);
    }
  }

  @Override
  public void refresh() {
    walk.refresh();
  }

  @Override
  public void transfer(Archive archive) {
    walk.transfer(archive);
  }
}
