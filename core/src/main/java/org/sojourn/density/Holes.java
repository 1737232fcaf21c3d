package org.sojourn.density;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.sojourn.Deadline;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;

/**
 * Looks for a hole in a user's support: a state that f rules out, one count below a state that it
 * allows. Chains climb from zero, so they would never see what lies beyond it.
 */
public final class Holes {
  /** Rough nanoseconds for the whole search. */
  private static final double WORK = 1e7;

  private static final int MOST_TRIES = 20_000;
  private static final int SHOWN_COUNTS = 16;

  private final ToDoubleFunction<int[]> logF;
  private final Randomness random = new Randomness(1, 0);
  private final int size;
  private final int highest;
  private double evaluations;

  private Holes(Density density, ToDoubleFunction<int[]> logF) {
    this.logF = logF;
    size = density.dimension();
    highest = density.newState(Kernels.scalar(), new int[size]).reach(0);
    evaluations = 4 * WORK / density.visitCost();
  }

  /** A warning that names a hole, if one is found. It is the same every time. */
  public static Optional<String> doubt(Density density, Deadline deadline) {
    ToDoubleFunction<int[]> logF = density.formula();
    return logF == null || density.dimension() == 0
        ? Optional.empty()
        : new Holes(density, logF).search(deadline);
  }

  private Optional<String> search(Deadline deadline) {
    for (int k = 0; k < MOST_TRIES && evaluations > 0 && !deadline.hasPassed(); k++) {
      int[] counts = candidate(k);
      for (int i = valueAt(counts) > Double.NEGATIVE_INFINITY ? 0 : size;
          i < size && evaluations > 0;
          i++) {
        if (counts[i] > 0 && isRuledOutBelow(counts, i)) {
          return Optional.of(
              "The support of f is not downward closed, so chains cannot reach all of it: f is"
                  + " positive where the free counts begin "
                  + Arrays.toString(Arrays.copyOf(counts, Math.min(size, SHOWN_COUNTS)))
                  + ", but zero when count "
                  + i
                  + " is one lower. Give the states between them some weight, or use a factor"
                  + " graph.");
        }
      }
    }
    return Optional.empty();
  }

  private boolean isRuledOutBelow(int[] counts, int component) {
    int[] below = counts.clone();
    below[component]--;
    return valueAt(below) == Double.NEGATIVE_INFINITY;
  }

  /**
   * By turns: each single count through its whole range, all counts equal, all but a few equal, and
   * all at random.
   */
  private int[] candidate(int k) {
    int[] counts = new int[size];
    int turn = k / 4;
    // Holes are likeliest among small counts, so each scale gets the same share of the tries.
    int top = (int) Math.min(highest, Math.exp(random.uniform() * Math.log(highest + 2.0)));
    switch (k % 4) {
      case 0 -> counts[turn % size] = Math.min(highest, 1 + turn / size);
      case 1 -> Arrays.fill(counts, turn % (highest + 1));
      case 2 -> {
        Arrays.fill(counts, turn % 2 == 0 ? 0 : top);
        for (int others = 2 + random.below(3); others > 0; others--) {
          counts[random.below(size)] = random.below(2) == 0 ? top : random.below(top + 1);
        }
      }
      default -> Arrays.setAll(counts, i -> random.below(top + 1));
    }
    return counts;
  }

  /** NaN where the function fails, as it may far from any likely state. */
  private double valueAt(int[] counts) {
    evaluations--;
    try {
      return logF.applyAsDouble(counts.clone());
    } catch (RuntimeException undefined) {
      return Double.NaN;
    }
  }
}
