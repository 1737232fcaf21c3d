package org.sojourn.density.own;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sojourn.Code;
import org.sojourn.Finding;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.own.Box;
import org.sojourn.own.LogP;
import org.sojourn.own.Move;

/**
 * Whether a model's moves connect its allowed states. Where no theorem says so, states are found
 * afresh, each by a search that may cross forbidden ones, and walkers must then lead them all to
 * one of them by allowed moves alone.
 */
final class Connection {
  private static final int WANTED_STATES = 40;
  private static final int FEWEST_STATES = 4;

  /** Rough nanoseconds for finding the states, and as many for leading them together. */
  private static final double WORK = 3e8;

  /** The same for the search for a hole. */
  private static final double HOLE_WORK = 1e8;

  private final LogP logP;
  private final Terrain terrain;

  /** Allowed states that lie far apart. */
  private final List<int[]> states;

  /** Those that no walker led to the first. */
  private final List<int[]> apart = new ArrayList<>();

  private final boolean tested;
  private int found;

  /**
   * Tests the moves, if they need it.
   *
   * @param ends allowed states that walks have reached
   * @param proved whether the moves connect all the states that keep the equalities
   * @param metZero whether the function has been seen to forbid a state
   */
  Connection(
      LogP logP,
      Terrain terrain,
      List<int[]> ends,
      boolean proved,
      boolean metZero,
      Randomness random) {
    this.logP = logP;
    this.terrain = terrain;
    states = new ArrayList<>(ends);
    StartSearch search = new StartSearch(logP, terrain, random);
    for (int k = 0; k < FEWEST_STATES && !logP.isFinite() && terrain.equalities().isEmpty(); k++) {
      search.fresh(1, 0);
    }
    tested = !proved || metZero || search.metZero;
    double share = 1;
    int sweeps = search.sweepsFor(WORK / 16);
    for (int k = 0;
        tested && found < WANTED_STATES && (k < 3 * FEWEST_STATES || search.work < WORK);
        k++) {
      int[] fresh = search.fresh(share, sweeps);
      if (fresh != null) {
        states.add(fresh);
        found++;
      }
      // It keeps as far from the centre as the searches can come back from.
      share =
          Math.min(1, Math.max(1.0 / terrain.first().length, share * (fresh == null ? 0.35 : 1.3)));
    }
    for (int k = 1; tested && k < states.size() && apart.size() < 2; k++) {
      if (!search.lead(
          states.get(k).clone(), states.get(0), Math.min(4000, 4 * search.sweepsFor(WORK / 8)))) {
        apart.add(states.get(k));
      }
    }
  }

  List<int[]> states() {
    return states;
  }

  List<int[]> apart() {
    return apart;
  }

  /** Why the allowed states may fall into parts, or null if nothing suggests that they do. */
  @Nullable String doubt() {
    if (!apart.isEmpty()) {
      return "the moves did not lead from one allowed state to another, so they may split the"
          + " states into parts";
    }
    return tested && found < FEWEST_STATES
        ? "allowed states are too hard to find for the moves to be tested, so the states may fall"
            + " into parts"
        : null;
  }

  /** What a run rests on, if that is a test and no proof. */
  Optional<Finding> assumption() {
    return tested && doubt() == null
        ? Optional.of(
            Code.ASSUMPTION.says(
                "It is not proved that the moves connect all the allowed states. They did connect"
                    + " %d that were found independently. The ladder (--temper on) does not rely on"
                    + " this.",
                found))
        : Optional.empty();
  }

  /** Why the support is not downward closed, or null if no hole is found. */
  @Nullable String hole() {
    Box box = terrain.box();
    Position position =
        new Position(
            terrain.equalities(),
            logP.evaluator(Kernels.scalar()),
            terrain.pull(),
            new int[box.size()]);
    position.forgives = true;
    position.refresh();
    if (position.tally() > 0) {
      return "the state with every variable at its lower bound is not allowed";
    }
    Move down = new Move(1);
    Randomness random = new Randomness(1, 0);
    for (int[] state : tested ? states : List.<int[]>of()) {
      System.arraycopy(state, 0, position.counts, 0, state.length);
      position.refresh();
      double steps = state.length + HOLE_WORK / states.size() / (20 + logP.cost());
      // The first pass tries each step down from the state itself, and the second goes down to
      // zero.
      for (int pass = 0; pass < 2; pass++) {
        for (int c : random.permutation(state.length)) {
          for (int left = pass == 0 ? Math.min(1, state[c]) : state[c];
              left > 0 && steps-- > 0;
              left--) {
            if (position.weigh(down.only(c, -1), 1) == Double.NEGATIVE_INFINITY) {
              return OwnState.holeBelow(box, position.counts, c);
            }
            if (pass == 1) {
              position.make(down, 1);
            }
          }
        }
      }
    }
    return null;
  }
}
