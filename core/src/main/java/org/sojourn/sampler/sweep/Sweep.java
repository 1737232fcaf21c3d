package org.sojourn.sampler.sweep;

import org.jspecify.annotations.Nullable;
import org.sojourn.density.State;
import org.sojourn.density.Subset;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;

/** A sampler whose step visits every variable in turn. The state after each sweep is a draw. */
abstract class Sweep implements Sampler {
  final State state;
  final int[] counts;
  final Randomness random;
  private final @Nullable Subset subset;

  Sweep(State state, Randomness random) {
    this.state = state;
    this.random = random;
    counts = state.counts();
    subset = state.subset();
  }

  abstract void sweep(Trajectory trajectory);

  @Override
  public final void advance(long steps, Trajectory trajectory) {
    for (long step = 0; step < steps; step++) {
      sweep(trajectory);
      trajectory.record(1, state.energy(), 0, 0);
      if (subset != null) {
        subset.dwell(1);
      }
    }
  }

  @Override
  public final @Nullable Subset subset() {
    return subset;
  }

  /** Ends a visit that changed a count. */
  final void change(int component, int delta, Trajectory trajectory) {
    state.change(component, delta);
    trajectory.record(0, 0, component, delta);
  }

  @Override
  public final void refresh() {
    state.refresh();
  }
}
