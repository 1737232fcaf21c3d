package org.sojourn.anneal;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sojourn.Deadline;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.ladder.Replicas;

/**
 * One search: a population of replicas cools together, and its states are then merged. One thread
 * owns it.
 */
final class Anneal {
  /** The power changes this many times, unless each sweep's is listed. */
  private static final int STAGES = 512;

  /** Breeding restarts the replicas, and this many sweeps make up for that. */
  private static final int SWEEPS_BETWEEN_BREEDINGS = 1000;

  /** More breedings, or a larger share replaced, would leave too few different states to merge. */
  private static final int MOST_BREEDINGS = 40;

  private static final double REPLACED_SHARE = 0.15;

  /** These last sweeps, at a far higher power, take the heat out. */
  private static final int QUENCH_SWEEPS = 12;

  private static final double QUENCH_POWER = 6;

  private final Landscape landscape;
  private final Randomness random;
  private final Deadline deadline;
  private final int[][] states;

  /** The lowest state that any replica has been seen in. */
  private final int[] lowest;

  private double lowestEnergy = Double.POSITIVE_INFINITY;
  private Replicas population;

  /** Starts a replica at each given state, and the others at random. */
  Anneal(Landscape landscape, List<int[]> starts, Randomness random, Deadline deadline) {
    this.deadline = deadline;
    this.landscape = landscape;
    this.random = random;
    states =
        IntStream.range(0, landscape.replicas())
            .mapToObj(
                k -> k < starts.size() ? starts.get(k).clone() : landscape.randomState(random))
            .toArray(int[][]::new);
    lowest = states[0].clone();
    population = landscape.start(states, random);
  }

  /**
   * Cools until the clock says 1, and returns how many sweeps that took.
   *
   * @param breeds whether the replicas with the highest energies are replaced by copies of the
   *     lowest on the way, as in population annealing. They are then no longer independent
   * @param watcher is shown the lowest state whenever there is a new one
   */
  long cool(Cooling cooling, Search.Clock clock, boolean breeds, Consumer<int[]> watcher) {
    long sweeps = 0;
    long bredAt = 0;
    int stage = -1;
    int breedings = 0;
    for (double done = clock.done(0); done < 1; done = clock.done(++sweeps)) {
      if ((int) (done * STAGES) != stage) {
        stage = (int) (done * STAGES);
        if (sweeps > 0 && landscape.graph() == null) {
          population.refresh();
        }
        if ((stage % 16 == 0 || landscape.graph() == null) && look()) {
          watcher.accept(lowest);
        }
        if (breeds
            && sweeps - bredAt >= SWEEPS_BETWEEN_BREEDINGS
            && done * MOST_BREEDINGS > breedings + 1) {
          breed();
          bredAt = sweeps;
          breedings = (int) (done * MOST_BREEDINGS);
        }
        landscape.place(population, cooling.at(done), done);
      } else if (!cooling.geometric()) {
        landscape.place(population, cooling.at(done), done);
      }
      population.sweep();
    }
    landscape.place(population, cooling.at(1), 1);
    return sweeps;
  }

  /** Returns whether there is a new lowest state. */
  private boolean look() {
    int best = -1;
    for (int replica = 0; replica < states.length; replica++) {
      if (population.isFeasible(replica) && population.energy(replica) < lowestEnergy) {
        lowestEnergy = population.energy(replica);
        best = replica;
      }
    }
    if (best >= 0) {
      population.read(best, lowest);
    }
    return best >= 0;
  }

  /** A replica that stands on a zero keeps its last state that did not. */
  private void readAll() {
    for (int replica = 0; replica < states.length; replica++) {
      if (population.isFeasible(replica)) {
        population.read(replica, states[replica]);
      }
    }
  }

  private void breed() {
    if (!IntStream.range(0, states.length).allMatch(population::isFeasible)) {
      return;
    }
    readAll();

    int[] order = IntStream.range(0, states.length).toArray();
    IntArrays.mergeSort(
        order, (a, b) -> Double.compare(population.energy(a), population.energy(b)));
    for (int k = 0; k < REPLACED_SHARE * states.length; k++) {
      states[order[states.length - 1 - k]] = states[order[k]].clone();
    }
    population = landscape.start(states, random);
  }

  /** Lets each replica take what is better from another, picked at random. */
  void mergePairs() {
    for (int own = 0; states.length > 1 && own < states.length && !deadline.hasPassed(); own++) {
      landscape.merge(
          states[own], states[(own + 1 + random.below(states.length - 1)) % states.length], random);
    }
  }

  /** Each replica's state as it stands. */
  int[][] states() {
    readAll();
    return states;
  }

  /** Takes the heat out of every replica. */
  void quench(Cooling cooling) {
    look();
    landscape.place(population, QUENCH_POWER * cooling.at(1), 1);
    for (int sweep = 0; sweep < QUENCH_SWEEPS && (sweep < 2 || !deadline.hasPassed()); sweep++) {
      population.sweep();
    }
    look();
    if (!deadline.hasPassed()) {
      readAll();
    }
  }

  /** Merges as many states into the best as there is time for, and returns that. */
  int[] mergeAll() {
    if (deadline.hasPassed()) {
      return lowest;
    }
    int[] best = states[landscape.lowestOf(states)];
    int[] merged = (landscape.rank(best) < landscape.rank(lowest) ? best : lowest).clone();
    for (int k = 0; k < states.length && !deadline.hasPassed(); k++) {
      landscape.merge(merged, states[k], random);
    }
    landscape.descend(merged, deadline);
    return merged;
  }
}
