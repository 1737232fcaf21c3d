package org.sojourn.anneal;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import org.sojourn.Deadline;
import org.sojourn.density.Density;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernels;

/**
 * Tries each of a density's {@link Density#leaps} from a state: it sets all the leap's bits, lets
 * the bits around them settle, and goes back unless that was downhill. One thread owns it.
 */
final class Leaps {
  private static final int MOST_PASSES = 4;

  /** A gain below this share of the steps that make it up is rounding. */
  private static final double ROUNDING = 1e-12;

  private final State state;
  private final int[] counts;
  private final int[] touched;
  private final boolean[] held;
  private final boolean[] waits;
  private final IntArrayList waiting = new IntArrayList();
  private final IntArrayList flipped = new IntArrayList();
  private double gain;
  private double steps;

  private Leaps(State state) {
    this.state = state;
    counts = state.counts();
    touched = new int[counts.length];
    held = new boolean[counts.length];
    waits = new boolean[counts.length];
  }

  /** Improves the counts in place. Returns whether they changed. */
  static boolean descend(Density density, int[] counts, Deadline deadline) {
    List<int[]> all = density.leaps();
    if (all.isEmpty()) {
      return false;
    }
    Leaps leaps = new Leaps(density.newState(Kernels.scalar(), counts));
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      boolean fell = false;
      for (int[] leap : all) {
        fell |= !deadline.hasPassed() && leaps.attempt(leap);
      }
      if (!fell) {
        return pass > 0;
      }
    }
    return true;
  }

  private boolean attempt(int[] leap) {
    flipped.clear();
    gain = 0;
    steps = 0;
    for (int entry : leap) {
      int bit = Math.max(entry, ~entry);
      held[bit] = true;
      if (counts[bit] != (entry < 0 ? 0 : 1)) {
        flip(bit);
      }
    }
    // Each bit may flip once, which bounds the work and keeps rounding from making a cycle.
    while (!waiting.isEmpty()) {
      int bit = waiting.popInt();
      waits[bit] = false;
      if (!held[bit] && gainOf(bit) > 0) {
        held[bit] = true;
        flip(bit);
      }
    }
    boolean kept = gain > ROUNDING * steps;
    for (int entry : leap) {
      held[Math.max(entry, ~entry)] = false;
    }
    for (int k = 0; k < flipped.size(); k++) {
      int bit = flipped.getInt(k);
      held[bit] = false;
      if (!kept) {
        state.change(bit, 1 - 2 * counts[bit]);
      }
    }
    return kept;
  }

  private double gainOf(int bit) {
    return (1 - 2 * counts[bit]) * state.logRatio(bit, 0);
  }

  private void flip(int bit) {
    double own = gainOf(bit);
    gain += own;
    steps += Math.abs(own);
    state.change(bit, 1 - 2 * counts[bit]);
    flipped.add(bit);
    for (int k = state.touched(bit, touched) - 1; k >= 0; k--) {
      if (!waits[touched[k]]) {
        waits[touched[k]] = true;
        waiting.add(touched[k]);
      }
    }
  }
}
