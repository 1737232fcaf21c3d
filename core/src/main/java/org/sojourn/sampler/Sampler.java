package org.sojourn.sampler;

import org.jspecify.annotations.Nullable;
import org.sojourn.Internal;
import org.sojourn.archive.Archive;
import org.sojourn.density.Subset;

/** One chain's dynamics. Once its buffers have grown it does not allocate; one thread owns it. */
@Internal
public interface Sampler {
  /** Takes this many jumps or sweeps, and records them. The caller flushes the trajectory. */
  void advance(long steps, Trajectory trajectory);

  /**
   * Rebuilds the rates from the counts. Products drift unless this comes every million changes or
   * so.
   */
  void refresh();

  /** The subset that it tells how long each state lasts, if there is one. */
  default @Nullable Subset subset() {
    return null;
  }

  /**
   * Where it works them out: each component's conditional probability in the last step, in one
   * array throughout.
   */
  default double @Nullable [] conditionals() {
    return null;
  }

  /** Saves or restores whatever the sampler knows besides the counts and its random stream. */
  default void transfer(Archive archive) {}
}
