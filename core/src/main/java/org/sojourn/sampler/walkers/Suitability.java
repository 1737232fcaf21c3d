package org.sojourn.sampler.walkers;

import org.jspecify.annotations.Nullable;

/**
 * Whether a target suits one kind of walkers: its model, or else why not.
 *
 * @param onlyWeightsObstruct whether the target is of the right kind, and its weights keep it out
 */
public record Suitability(
    @Nullable WalkerModel model, String obstacle, boolean onlyWeightsObstruct) {
  public static Suitability of(WalkerModel model) {
    return new Suitability(model, "", false);
  }
}
