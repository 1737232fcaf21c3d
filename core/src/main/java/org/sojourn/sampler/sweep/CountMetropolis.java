package org.sojourn.sampler.sweep;

import org.sojourn.density.State;
import org.sojourn.kernel.arrays.Branchless;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Trajectory;

/** Metropolis sweeps on counts: each proposes one step up or down. */
public final class CountMetropolis extends Sweep {
  public CountMetropolis(State state, Randomness random) {
    super(state, random);
  }

  @Override
  void sweep(Trajectory trajectory) {
    for (int i = 0; i < counts.length; i++) {
      // One draw gives the direction as its whole part, and the test as its fraction.
      double twice = 2 * random.uniform();
      int down = Branchless.below(twice, 1);
      int lower = counts[i] - down;
      if (lower >= 0) {
        double ratio = state.ratio(i, lower);
        double here = Branchless.choose(down, ratio, lower + 1);
        double there = Branchless.choose(down, lower + 1, ratio);
        if ((twice - 1 + down) * here < there) {
          change(i, 1 - 2 * down, trajectory);
        }
      }
    }
  }
}
