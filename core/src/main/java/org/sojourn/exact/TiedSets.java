package org.sojourn.exact;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Factor;

/**
 * A tied set is all the variables that tables with zeros join, such as one locus of a pedigree. The
 * allowed states are every combination of each set's allowed states. So a chain that draws each set
 * whole can reach them all.
 */
final class TiedSets {
  /** Each family costs a pass over the model to plan. */
  private static final int MOST_FAMILIES = 32;

  private TiedSets() {}

  /**
   * Sorts the sets into families, in which no two share a table, and gives each variable's family.
   * A variable that nothing ties has −1. It is null if there would be too many families.
   */
  static int @Nullable [] families(BlockPool pool) {
    int[] familyOf = new int[pool.variables()];
    Arrays.fill(familyOf, -1);
    boolean[] listed = new boolean[familyOf.length];
    IntArrayList set = new IntArrayList();
    for (int start = 0; start < familyOf.length; start++) {
      if (listed[start]) {
        continue;
      }
      set.clear();
      set.add(start);
      listed[start] = true;
      long taken = 0;
      for (int next = 0; next < set.size(); next++) {
        for (int table : pool.tablesOf[set.getInt(next)]) {
          Factor factor = pool.problem.factors().get(table);
          for (int v : factor.scope()) {
            taken |= familyOf[v] < 0 ? 0 : 1L << familyOf[v];
            if (factor.hasZeros() && !listed[v]) {
              listed[v] = true;
              set.add(v);
            }
          }
        }
      }
      int family = Long.numberOfTrailingZeros(~taken);
      if (set.size() > 1) {
        if (family >= MOST_FAMILIES) {
          return null;
        }
        set.forEach(v -> familyOf[v] = family);
      }
    }
    return familyOf;
  }
}
