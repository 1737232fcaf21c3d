package org.sojourn.kernel.select;

import static org.sojourn.kernel.arrays.Branchless.below;

import java.util.ArrayList;
import java.util.List;

/**
 * Picks among many rates of which few change at a time: a tree with eight children to a node.
 * Totals are recomputed from their children, never patched, so they cannot drift. A leaf whose rate
 * is zero is never picked. It does not allocate; one thread owns it.
 */
public final class SumTree {
  private static final int SHIFT = 3;
  private static final int WIDTH = 1 << SHIFT;

  private final double[][] levels;
  private final double[] leaves;
  private final double[] before = new double[WIDTH];
  private double total;

  public SumTree(int size) {
    List<double[]> built = new ArrayList<>();
    int nodes = size;
    do {
      nodes = (nodes + WIDTH - 1) >> SHIFT;
      built.add(new double[nodes << SHIFT]);
    } while (nodes > 1);
    levels = built.toArray(new double[0][]);
    leaves = levels[0];
  }

  public double total() {
    return total;
  }

  public double get(int leaf) {
    return leaves[leaf];
  }

  /** Sets a leaf. The totals are stale until {@link #update} or {@link #rebuild}. */
  public void set(int leaf, double rate) {
    leaves[leaf] = rate;
  }

  /**
   * Recomputes the totals above the first {@code count} of these leaves, and overwrites the list.
   */
  public void update(int[] changed, int count) {
    int pending = count;
    for (int level = 1; level < levels.length; level++) {
      double[] children = levels[level - 1];
      double[] parents = levels[level];
      int kept = 0;
      int last = Integer.MAX_VALUE;
      for (int k = 0; k < pending; k++) {
        int parent = changed[k] >> SHIFT;
        parents[parent] = sum(children, parent);
        changed[kept] = parent;
        // Moves on unless this parent repeats the last one.
        kept += -(parent ^ last) >>> 31;
        last = parent;
      }
      pending = kept;
    }
    total = sum(levels[levels.length - 1], 0);
  }

  public void rebuild() {
    for (int level = 1; level < levels.length; level++) {
      for (int parent = 0; parent < levels[level - 1].length >> SHIFT; parent++) {
        levels[level][parent] = sum(levels[level - 1], parent);
      }
    }
    total = sum(levels[levels.length - 1], 0);
  }

  /** The leaf at {@code uniform} in [0, 1). The total must be positive. */
  public int select(double uniform) {
    double u = uniform * total;
    int node = 0;
    for (int level = levels.length - 1; level >= 0; level--) {
      double[] children = levels[level];
      int first = node << SHIFT;
      int child = WIDTH - 1;
      double prefix = 0;
      for (int k = 1; k < WIDTH; k++) {
        prefix += children[first + k - 1];
        before[k] = prefix;
        child -= below(u, prefix);
      }
      // Rounding can carry u just past the last child that has a rate.
      while (children[first + child] == 0) {
        child--;
      }
      u -= before[child];
      node = first + child;
    }
    return node;
  }

  private static double sum(double[] c, int parent) {
    int i = parent << SHIFT;
    return ((c[i] + c[i + 1]) + (c[i + 2] + c[i + 3]))
        + ((c[i + 4] + c[i + 5]) + (c[i + 6] + c[i + 7]));
  }
}
