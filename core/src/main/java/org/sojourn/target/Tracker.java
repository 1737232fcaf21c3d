package org.sojourn.target;

import org.jspecify.annotations.Nullable;

/**
 * A log probability that keeps its own sums up to date, so that a change of one variable costs less
 * than a whole evaluation. Sojourn weighs a move by making its changes and taking them back. Each
 * chain has a tracker of its own, which one thread uses at a time.
 *
 * @see CustomModel#tracked
 */
public interface Tracker {
  /**
   * The log probability at its present state, up to a constant. Negative infinity forbids the
   * state.
   */
  double logP();

  /**
   * Takes a change of one variable. The array that the tracker was made with already holds the new
   * value. A move of several variables comes as several changes, with no call of {@link #logP}
   * between them.
   */
  void changed(int variable, int from, int to);

  /**
   * The other variables that share a term of the log probability with this one, at any state, or
   * null if that may be all of them. The paper's samplers then work out only their rates after a
   * jump. It is asked once for each variable.
   */
  default int @Nullable [] touches(int variable) {
    return null;
  }
}
