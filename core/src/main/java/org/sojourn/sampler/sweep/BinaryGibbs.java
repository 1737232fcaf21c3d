package org.sojourn.sampler.sweep;

import org.sojourn.density.State;
import org.sojourn.kernel.arrays.Branchless;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Trajectory;

/** Gibbs sweeps on binary components: each is 1 with probability r/(1 + r). */
public final class BinaryGibbs extends Sweep implements GibbsVisits {
  public BinaryGibbs(State state, Randomness random) {
    super(state, random);
  }

  @Override
  void sweep(Trajectory trajectory) {
    for (int i = 0; i < counts.length; i++) {
      visit(i, trajectory);
    }
  }

  @Override
  public void visit(int i, Trajectory trajectory) {
    double uniform = random.uniform();
    int count = Branchless.below(uniform, state.odds(i) * (1 - uniform));
    if (count != counts[i]) {
      change(i, 1 - 2 * counts[i], trajectory);
    }
  }
}
