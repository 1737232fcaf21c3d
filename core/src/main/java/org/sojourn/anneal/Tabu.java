package org.sojourn.anneal;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sojourn.kernel.random.Randomness;

/**
 * Tabu search (Glover, 1989) by single flips. Each move takes the best flip, uphill if it must, and
 * that spin may not flip back for a while. So it walks over the high walls of a penalty QUBO, at
 * which an anneal freezes. A move reads every spin, which suits small or dense models. One thread
 * owns it.
 */
final class Tabu {
  /**
   * A walk that has found nothing lower for this many moves for each spin starts again near its
   * best state.
   */
  private static final int PATIENCE = 8;

  private static final int MOVES_BETWEEN_LOOKS = 256;

  private final SpinGraph graph;
  private final Randomness random;
  private final int[] state;

  /** Half of what flipping each spin would add to the energy. */
  private final double[] rises;

  private final long[] freeFrom;
  private double energy;

  Tabu(SpinGraph graph, int[] start, Randomness random) {
    this.graph = graph;
    this.random = random;
    state = start.clone();
    rises = new double[graph.size];
    freeFrom = new long[graph.size];
  }

  /** Walks as a kind of search, whose step is a move. */
  record Walks(Setting setting) implements Search {
    @Override
    public int[] run(long number, Clock clock) {
      Landscape landscape = setting.landscape();
      Randomness random = setting.stream(number);
      int[] start =
          setting.beginsAtStart(number) ? setting.starts().get(0) : landscape.randomState(random);
      int[] lowest = new Tabu(requireNonNull(landscape.graph()), start, random).run(clock);
      landscape.descend(lowest, setting.deadline());
      return lowest;
    }

    @Override
    public double firstSteps() {
      return 20.0 * setting.landscape().density().dimension();
    }
  }

  static boolean suits(@Nullable SpinGraph graph) {
    return graph != null
        && (graph.size <= 300 || graph.neighbours.length >= graph.size * (graph.size / 25.0));
  }

  /** Walks until the clock, which counts moves, says 1. Returns the lowest state that it met. */
  int[] run(Search.Clock clock) {
    int[] best = state.clone();
    int[] walkBest = state.clone();
    double bestEnergy = Double.POSITIVE_INFINITY;
    for (long move = 0, walk = 0; walk == 0 || clock.done(move) < 1; walk++) {
      refresh();
      // The best tenure differs from model to model, so each walk draws its own.
      int tenure = 1 + random.below(Math.max(2, Math.min(graph.size / 4, 10 + graph.size / 20)));
      double lowest = energy;
      System.arraycopy(state, 0, walkBest, 0, state.length);
      for (long until = move + (long) PATIENCE * graph.size;
          move < until && (++move % MOVES_BETWEEN_LOOKS != 0 || clock.done(move) < 1); ) {
        int spin = choose(move, lowest);
        flip(spin);
        freeFrom[spin] = move + 1 + tenure + random.below(1 + tenure / 2 + 1);
        if (energy < lowest - 1e-10) {
          lowest = energy;
          until = move + (long) PATIENCE * graph.size;
          System.arraycopy(state, 0, walkBest, 0, state.length);
        }
      }
      if (lowest < bestEnergy) {
        bestEnergy = lowest;
        System.arraycopy(walkBest, 0, best, 0, best.length);
      }
      System.arraycopy(walk % 2 == 0 ? best : walkBest, 0, state, 0, state.length);
      for (int kicks = 2 + random.below(1 + graph.size / 3); kicks > 0; kicks--) {
        state[random.below(graph.size)] ^= 1;
      }
    }
    return best;
  }

  private void refresh() {
    energy = graph.energy(state);
    Arrays.setAll(rises, i -> (2 * state[i] - 1) * graph.field(state, i));
    Arrays.fill(freeFrom, 0);
  }

  /**
   * A forbidden flip is allowed if it leads below the walk's lowest energy. Starting at a random
   * spin breaks ties fairly.
   */
  private int choose(long move, double lowest) {
    int chosen = random.below(rises.length);
    double least = Double.POSITIVE_INFINITY;
    double aspired = (lowest - energy) / 2 - 1e-10;
    for (int k = 0, i = chosen; k < rises.length; k++, i = i + 1 == rises.length ? 0 : i + 1) {
      if (rises[i] < least && (freeFrom[i] <= move || rises[i] < aspired)) {
        least = rises[i];
        chosen = i;
      }
    }
    return chosen;
  }

  private void flip(int spin) {
    energy += 2 * rises[spin];
    rises[spin] = -rises[spin];
    state[spin] ^= 1;
    double change = 4 * state[spin] - 2;
    for (int k = graph.starts[spin]; k < graph.starts[spin + 1]; k++) {
      int other = graph.neighbours[k];
      rises[other] += change * graph.couplings[k] * (2 * state[other] - 1);
    }
  }
}
