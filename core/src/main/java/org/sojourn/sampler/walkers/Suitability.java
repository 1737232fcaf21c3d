package org.sojourn.sampler.walkers;

import org.jspecify.annotations.Nullable;

/**
 * Whether a target suits one kind of walkers: its model, or else why not.
 *
 * @param model null if it cannot be laid out; one that has an obstacle serves only to finish a
 *     saved run
 * @param onlyWeightsObstruct whether the target is of the right kind, and its weights keep it out
 */
public record Suitability(
    @Nullable WalkerModel model, String obstacle, boolean onlyWeightsObstruct) {
  public boolean suits() {
    return obstacle.isEmpty();
  }

  public static Suitability of(WalkerModel model) {
    return new Suitability(model, "", false);
  }
}
