package org.sojourn.minimize;

import java.util.List;
import org.sojourn.Internal;
import org.sojourn.run.BestState;

/**
 * The lowest states that were found. Only Sojourn makes these, and later releases may add
 * components.
 *
 * @param states distinct, and lowest first
 * @param exact whether these are proved to be the lowest states. Otherwise a lower state may exist,
 *     and the list may have gaps
 * @param searches how many independent searches were made
 * @param hits how many of them reached the lowest energy. It is 1 if only their merged states did
 * @param secondsToBest when that energy was first reached
 * @param betaRange the hot and the cold end of the anneals; empty if there were none
 */
public record Minimum(
    List<String> labels,
    List<BestState> states,
    boolean exact,
    int searches,
    int hits,
    double secondsToBest,
    double seconds,
    List<Double> betaRange) {
  @Internal
  public Minimum {}

  public BestState best() {
    return states.get(0);
  }
}
