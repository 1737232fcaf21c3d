package org.sojourn.own.formula;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Finds the nodes that others are worked out from, in time that follows their number. One thread
 * owns it.
 */
public final class Ancestors {
  private final Formula formula;
  private final boolean[] listed;
  private final IntArrayList found = new IntArrayList();
  private long work;

  public Ancestors(Formula formula) {
    this.formula = formula;
    listed = new boolean[formula.size];
  }

  /**
   * These nodes and all that they need, in order. A node that is given is left out, with what only
   * it needs.
   */
  public int[] of(int[] outputs, IntPredicate isGiven) {
    found.clear();
    for (int output : outputs) {
      list(output, isGiven);
    }
    for (int next = 0; next < found.size(); next++) {
      int node = found.getInt(next);
      for (int k = formula.starts[node]; k < formula.starts[node + 1]; k++) {
        list(formula.inputs[k], isGiven);
      }
    }
    int[] nodes = found.toIntArray();
    for (int node : nodes) {
      listed[node] = false;
    }
    Arrays.sort(nodes);
    return nodes;
  }

  private void list(int node, IntPredicate isGiven) {
    work++;
    if (!listed[node] && !isGiven.test(node)) {
      listed[node] = true;
      found.add(node);
    }
  }

  /** The inputs that it has looked at so far. */
  public long work() {
    return work;
  }
}
