package org.sojourn.own.moves;

import it.unimi.dsi.fastutil.ints.Int2LongMap;
import java.util.Arrays;
import java.util.List;
import org.sojourn.Deadline;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.own.Move;

/**
 * Finds a state near a given one that keeps some equalities, by starting from any whole-number
 * solution and stepping along directions that keep them. That works where single steps would seldom
 * meet all the totals at once. It is immutable and shared.
 *
 * @param solution by component. It may lie outside the bounds
 */
record Rounding(int[] members, Int2LongMap solution, List<Move> directions) {
  private static final int MOST_PASSES = 40;

  /** For each member: the steps that are tried to come within the bounds. */
  private static final int TRIES = 300;

  private static final int MOST_TRIES = 300_000;

  /** Overwrites the members' counts, unless it fails. */
  void apply(int[] counts, int[] ranges, Randomness random) {
    long[] point = new long[counts.length];
    Arrays.stream(members).forEach(c -> point[c] = solution.get(c));
    for (int pass = 0; pass < MOST_PASSES && approach(point, counts); pass++) {
      Deadline.none().check();
    }
    long outside = Arrays.stream(members).mapToLong(c -> outside(point[c], ranges[c])).sum();
    int tries = directions.isEmpty() ? 0 : Math.min(MOST_TRIES, TRIES * members.length);
    for (int k = 0; k < tries && outside > 0; k++) {
      Move direction = directions.get(random.below(directions.size()));
      int times = 2 * random.below(2) - 1;
      long rise = step(point, direction, times, ranges);
      if ((double) rise * (0.7 + 3.0 * k / tries) > random.exponential()) {
        rise += step(point, direction, -times, ranges);
      }
      outside += rise;
    }
    if (outside == 0) {
      Arrays.stream(members).forEach(c -> counts[c] = (int) point[c]);
    }
  }

  /** Takes each direction as near to the goal as it goes. Returns whether any moved the point. */
  private boolean approach(long[] point, int[] goal) {
    boolean moved = false;
    for (Move direction : directions) {
      double along = 0;
      double length = 0;
      for (int k = 0; k < direction.size; k++) {
        along +=
            (double) direction.steps[k]
                * (double) (goal[direction.components[k]] - point[direction.components[k]]);
        length += (double) direction.steps[k] * direction.steps[k];
      }
      for (int k = 0; Math.abs(along) > length / 2 && k < direction.size; k++) {
        point[direction.components[k]] += Math.round(along / length) * direction.steps[k];
        moved = true;
      }
    }
    return moved;
  }

  /** Returns the rise in the distance from the bounds. */
  private static long step(long[] point, Move direction, int times, int[] ranges) {
    long rise = 0;
    for (int k = 0; k < direction.size; k++) {
      int c = direction.components[k];
      rise -= outside(point[c], ranges[c]);
      point[c] += (long) times * direction.steps[k];
      rise += outside(point[c], ranges[c]);
    }
    return rise;
  }

  private static long outside(long count, int range) {
    return Math.max(0, Math.max(-count, count - range));
  }
}
