package org.sojourn.ladder;

import org.jspecify.annotations.Nullable;
import org.sojourn.archive.Archive;
import org.sojourn.sampler.Sampler;

/** The states on one ladder, and how they move. One thread owns them. */
public interface Replicas {
  /** Puts a replica on the rung that has this {@link Tempering#power} and log activity. */
  void place(int replica, double power, double logActivity);

  /** Moves every replica by a step that keeps its rung's distribution. */
  void sweep();

  /** The log of what the power applies to. */
  double tempered(int replica);

  /** What the activity is raised to. */
  default long tally(int replica) {
    return 0;
  }

  /** −log f, leaving out any zeros that the rung lets it meet. */
  default double energy(int replica) {
    return -tempered(replica);
  }

  /** Whether f is positive there. */
  default boolean isFeasible(int replica) {
    return true;
  }

  /** Writes a feasible replica's counts. */
  void read(int replica, int[] counts);

  /** A copy of the state, which {@link Tempering#start} can take. */
  int[] snapshot(int replica);

  /** As {@link Sampler#conditionals}, for the last sweep of the top rung. */
  default double @Nullable [] conditionals() {
    return null;
  }

  /** Rebuilds whatever can drift. */
  default void refresh() {}

  void transfer(Archive archive);
}
