package org.sojourn.own.moves;

import org.sojourn.own.Move;

/**
 * The sum of some numbered things, each times a coefficient that is not zero, must be the total.
 */
public record Equality(int[] members, int[] coefficients, long total) {
  /** From a coefficient for everything. */
  public static Equality of(int[] dense, long total) {
    Move kept = Move.of(dense);
    return new Equality(kept.components, kept.steps, total);
  }

  /** How far the sum at these values lies above the total. */
  public long excess(int[] values) {
    long excess = -total;
    for (int k = 0; k < members.length; k++) {
      excess += (long) coefficients[k] * values[members[k]];
    }
    return excess;
  }
}
