package org.sojourn.stats.subsets;

import static java.util.Objects.requireNonNull;

import org.sojourn.density.State;
import org.sojourn.sampler.Trajectory;

/** Leads a subset of its own along a path, for a sampler that has none to report, as a ladder. */
public final class SubsetReplay {
  private final State state;
  private final int[] replayed;

  public SubsetReplay(State state) {
    this.state = state;
    replayed = state.counts().clone();
  }

  public void read(Trajectory path) {
    for (int k = 0; k < path.size(); k++) {
      if (path.holds[k] > 0) {
        catchUp();
        requireNonNull(state.subset()).dwell(path.holds[k]);
      }
      replayed[path.components[k]] += path.deltas[k];
    }
  }

  /** Members leave first, since a newcomer may repeat one of them. */
  private void catchUp() {
    for (int value = 0; value <= 1; value++) {
      for (int component = 0; component < replayed.length; component++) {
        if (replayed[component] == value) {
          state.moveTo(component, value);
        }
      }
    }
  }

  /** Starts afresh from the counts, as a restored run would. */
  public void refresh() {
    System.arraycopy(replayed, 0, state.counts(), 0, replayed.length);
    state.refresh();
  }
}
