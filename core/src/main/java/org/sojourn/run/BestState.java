package org.sojourn.run;

import org.sojourn.Internal;

/**
 * The lowest energy that a run met, on any walker or rung or downhill from there, and its state.
 */
public record BestState(double energy, int[] state) {
  @Internal
  public BestState {}
}
