package org.sojourn.own.moves;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sojourn.kernel.random.Randomness;

/**
 * Looks for an allowed state by halving bounds and narrowing the rest, and so can prove that there
 * is none.
 */
public final class Backtracking {
  private final Equalities equalities;
  private final Predicate<int[]> allowed;
  private final double testCost;
  private final Randomness random;
  private double work;

  /**
   * The costs are in rough nanoseconds.
   *
   * @param allowed is asked about the states that keep the equalities
   */
  public Backtracking(
      Equalities equalities,
      Predicate<int[]> allowed,
      double testCost,
      double work,
      Randomness random) {
    this.equalities = equalities;
    this.allowed = allowed;
    this.testCost = testCost;
    this.work = work;
    this.random = random;
  }

  /** The counts of an allowed state, or null. */
  public int @Nullable [] find() {
    return find(new int[equalities.box.size()], equalities.box.ranges.clone());
  }

  /** Whether the search ran out of work, so that its finding nothing proves nothing. */
  public boolean gaveUp() {
    return work < 0;
  }

  private int @Nullable [] find(int[] least, int[] most) {
    // The charge for each component also limits the depth, and the memory that it holds.
    work -=
        2e5 * Math.min(1, least.length / 2000.0)
            + 50.0 * least.length
            + 20.0 * equalities.rowOf.length;
    if (gaveUp() || !equalities.narrow(least, most)) {
      return null;
    }
    int narrowest = -1;
    for (int c = 0; c < least.length; c++) {
      if (least[c] < most[c]
          && (narrowest < 0 || most[c] - least[c] < most[narrowest] - least[narrowest])) {
        narrowest = c;
      }
    }
    if (narrowest < 0) {
      work -= testCost;
      return equalities.holdAt(least) && allowed.test(least) ? least : null;
    }
    int middle = (least[narrowest] + most[narrowest]) / 2;
    // A variable with no upper bound is tried at small counts first.
    int first = equalities.box.isBounded(narrowest) ? random.below(2) : 0;
    for (int half = first; half < first + 2 && !gaveUp(); half++) {
      int[] from = least.clone();
      int[] to = most.clone();
      (half % 2 == 0 ? to : from)[narrowest] = middle + half % 2;
      int[] found = find(from, to);
      if (found != null) {
        return found;
      }
    }
    return null;
  }
}
