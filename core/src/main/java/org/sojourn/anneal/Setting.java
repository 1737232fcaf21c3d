package org.sojourn.anneal;

import java.util.List;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.sojourn.Deadline;
import org.sojourn.kernel.random.Randomness;

/**
 * What all the searches of a run share.
 *
 * @param starts states to begin from, or none
 * @param beta the power of the model's own weights that f is
 * @param deadline when they must have ended, merging and all
 */
public record Setting(
    Landscape landscape,
    Cooling cooling,
    List<int[]> starts,
    Findings findings,
    long seed,
    double beta,
    Deadline deadline) {
  /** Streams are found by mixing, since the searches may be too many to jump to. */
  Randomness stream(long search) {
    return new Randomness(seed ^ new SplitMix64(search).next(), 0);
  }

  /** Every other search begins at the given state, if there is one. */
  boolean beginsAtStart(long search) {
    return !starts.isEmpty() && search % 2 == 0;
  }
}
