package org.sojourn.density.own;

import java.util.List;
import java.util.stream.IntStream;
import org.sojourn.own.Box;
import org.sojourn.own.moves.Equalities;
import org.sojourn.own.moves.MoveSet;

/**
 * What all the walkers of a model share.
 *
 * @param sets the moves of several components
 * @param first the counts of an allowed state
 */
record Terrain(Equalities equalities, List<MoveSet> sets, Pull pull, int[] first) {
  Box box() {
    return equalities.box;
  }

  Terrain pulledBy(Pull other) {
    return new Terrain(equalities, sets, other, first);
  }

  /** Roughly the steps of single components that a sweep proposes. */
  double steps() {
    return IntStream.range(0, first.length).filter(c -> !equalities.ties(c)).count()
        + sets.stream().mapToDouble(MoveSet::steps).sum();
  }
}
