package org.sojourn.exact;

import java.util.BitSet;
import org.sojourn.density.Factor;

/**
 * What the zeros in the tables do when a variable is held still.
 *
 * @param determined whether some table leaves it at most one state, whatever the others are
 * @param pinning whether it is determined, or else each of its tables with zeros has a state of it
 *     that rules out a state of another variable, as the links in a chain of ORs do
 * @param loose whether it joins several tables and is not pinning, so that to hold it narrows the
 *     graph at little loss
 */
record Pins(boolean[] determined, boolean[] pinning, boolean[] loose) {
  static Pins of(Problem problem) {
    int[] states = problem.states();
    boolean[] determined = new boolean[states.length];
    int[] shared = new int[states.length];
    int[] withZeros = new int[states.length];
    int[] pinned = new int[states.length];
    for (Factor table : problem.factors()) {
      for (int k = 0; table.scope().length > 1 && k < table.scope().length; k++) {
        int v = table.scope()[k];
        shared[v]++;
        if (table.hasZeros()) {
          withZeros[v]++;
          determined[v] |= determines(table, k, states);
          pinned[v] += pins(table, k, states) ? 1 : 0;
        }
      }
    }
    Pins pins = new Pins(determined, new boolean[states.length], new boolean[states.length]);
    for (int v = 0; v < states.length; v++) {
      pins.pinning[v] = determined[v] || (pinned[v] > 0 && pinned[v] == withZeros[v]);
      pins.loose[v] = !pins.pinning[v] && shared[v] > 1;
    }
    return pins;
  }

  private static boolean determines(Factor table, int k, int[] states) {
    int stride = table.strides()[k];
    int own = states[table.scope()[k]];
    for (int entry = 0; entry < table.logs().length; entry++) {
      int allowed = 0;
      for (int state = 0; table.stateAt(entry, k, states) == 0 && state < own; state++) {
        allowed += table.isZero(entry + state * stride) ? 0 : 1;
      }
      if (allowed > 1) {
        return false;
      }
    }
    return true;
  }

  private static boolean pins(Factor table, int k, int[] states) {
    int own = states[table.scope()[k]];
    for (int j = 0; j < table.scope().length; j++) {
      int other = states[table.scope()[j]];
      BitSet pairs = new BitSet();
      for (int entry = 0; j != k && entry < table.logs().length; entry++) {
        if (!table.isZero(entry)) {
          pairs.set(table.stateAt(entry, k, states) * other + table.stateAt(entry, j, states));
        }
      }
      if (j != k && pairs.cardinality() < own * other) {
        return true;
      }
    }
    return false;
  }
}
