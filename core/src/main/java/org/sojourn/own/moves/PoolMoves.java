package org.sojourn.own.moves;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.own.Box;
import org.sojourn.own.Move;

/**
 * Directions that are picked at random from a pool. Now and then several are added up, which leads
 * past states that the bounds forbid.
 *
 * @param visits how many a sweep tries
 */
record PoolMoves(List<Move> pool, int visits, @Nullable Rounding rounding) implements MoveSet {
  /** The chance of adding one more direction to a move. */
  private static final double ONE_MORE = 0.2;

  /** Longer steps would be of no use, and their sums could overflow. */
  private static final int LONGEST_STEP = Box.LIMIT;

  @Override
  public void sweep(Mover chain) {
    for (int visit = 0; visit < visits; visit++) {
      Move first = pool.get(chain.random.below(pool.size()));
      if (chain.random.uniform() >= ONE_MORE) {
        chain.along(first);
        continue;
      }
      Move sum = chain.move;
      sum.size = 0;
      boolean fits = add(sum, first, 1, chain.list);
      do {
        fits &=
            add(
                sum,
                pool.get(chain.random.below(pool.size())),
                2 * chain.random.below(2) - 1,
                chain.list);
      } while (chain.random.uniform() < 2 * ONE_MORE);
      dropZeros(sum);
      if (fits && sum.size > 0) {
        chain.along(sum);
      }
    }
  }

  @Override
  public void round(int[] counts, Box box, Randomness random) {
    if (rounding != null) {
      rounding.apply(counts, box.ranges, random);
    }
  }

  /** The places say where a component stands in the sum, if it is there. They need no clearing. */
  private static boolean add(Move sum, Move direction, int sign, int[] places) {
    boolean fits = true;
    for (int k = 0; k < direction.size; k++) {
      int component = direction.components[k];
      if (places[component] >= sum.size || sum.components[places[component]] != component) {
        places[component] = sum.size;
        sum.and(component, 0);
      }
      long step = sum.steps[places[component]] + (long) sign * direction.steps[k];
      sum.steps[places[component]] = (int) step;
      fits &= Math.abs(step) <= LONGEST_STEP;
    }
    return fits;
  }

  private static void dropZeros(Move move) {
    int size = move.size;
    move.size = 0;
    for (int k = 0; k < size; k++) {
      if (move.steps[k] != 0) {
        move.and(move.components[k], move.steps[k]);
      }
    }
  }

  @Override
  public double steps() {
    return (1 + 2 * ONE_MORE)
        * visits
        * pool.stream().mapToInt(move -> move.size).average().orElse(0);
  }
}
