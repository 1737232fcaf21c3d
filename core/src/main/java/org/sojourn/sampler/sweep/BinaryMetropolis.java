package org.sojourn.sampler.sweep;

import org.sojourn.density.State;
import org.sojourn.kernel.arrays.Branchless;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Trajectory;

/** Metropolis sweeps on binary components: each flips with probability min(1, π(new)/π(old)). */
public final class BinaryMetropolis extends Sweep {
  private static final double TIE = 1e-4;

  public BinaryMetropolis(State state, Randomness random) {
    super(state, random);
  }

  /**
   * Whether to turn down an accepted flip between states that are about equally likely. Taking them
   * all would make the sweep all but periodic. Taking half keeps detailed balance, if the ratio is
   * the same number in both directions.
   */
  static boolean losesTie(double ratio, double uniform) {
    return Math.abs(ratio - 1) < TIE && uniform >= 0.5;
  }

  @Override
  void sweep(Trajectory trajectory) {
    for (int i = 0; i < counts.length; i++) {
      double uniform = random.uniform();
      double odds = state.odds(i);
      int count = counts[i];
      double here = Branchless.choose(count, odds, 1);
      double there = Branchless.choose(count, 1, odds);
      if (uniform * here < there && !losesTie(odds, uniform)) {
        change(i, 1 - 2 * count, trajectory);
      }
    }
  }
}
