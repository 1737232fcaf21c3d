package org.sojourn.run;

import org.jspecify.annotations.Nullable;
import org.sojourn.Internal;

/**
 * One rung of the ladder. Only Sojourn makes these, and later releases may add components.
 *
 * @param beta its place from 0 to 1, times the target's β if that has one
 * @param energy its mean energy
 * @param specificHeat the variance of its −log f, times the square of its place
 * @param swapRate how often it trades with the next rung; null for the last
 */
public record Rung(double beta, double energy, double specificHeat, @Nullable Double swapRate) {
  @Internal
  public Rung {}
}
