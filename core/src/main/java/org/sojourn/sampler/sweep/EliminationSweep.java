package org.sojourn.sampler.sweep;

import java.util.function.Consumer;
import org.sojourn.density.State;
import org.sojourn.exact.Elimination;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Trajectory;

/** Independent draws, by an {@link Elimination} that has been solved. */
public final class EliminationSweep extends Sweep {
  private final Consumer<int[]> drawer;
  private final int[] drawn;

  public EliminationSweep(State state, Randomness random, Elimination elimination) {
    super(state, random);
    drawer = elimination.drawer(random);
    drawn = counts.clone();
  }

  @Override
  void sweep(Trajectory trajectory) {
    drawer.accept(drawn);
    for (int i = 0; i < counts.length; i++) {
      if (drawn[i] != counts[i]) {
        trajectory.record(0, 0, i, drawn[i] - counts[i]);
        counts[i] = drawn[i];
      }
    }
    // States part of the way through may be infeasible, so the energy cannot be followed.
    state.refresh();
  }
}
