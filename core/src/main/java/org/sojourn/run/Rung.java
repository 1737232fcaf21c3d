package org.sojourn.run;

import org.jspecify.annotations.Nullable;
import org.sojourn.Internal;

/**
 * One rung of the ladder. Only Sojourn makes these, and later releases may add components.
 *
 * @param beta its inverse temperature for an energy model, and otherwise its place from 0 to 1
 * @param energy its mean energy
 * @param specificHeat β² times the variance of its energy
 * @param swapRate how often it trades with the next rung; null for the last
 */
public record Rung(double beta, double energy, double specificHeat, @Nullable Double swapRate) {
  @Internal
  public Rung {}
}
