package org.sojourn.anneal;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Cools a population, breeding on the way, and then merges its states. */
record PopulationSearch(Setting setting) implements Search {
  /**
   * A round of merging costs some hundreds of sweeps, so one for this many takes about a tenth of a
   * search.
   */
  private static final int SWEEPS_FOR_A_ROUND = 1500;

  private static final int MOST_ROUNDS = 6;

  /**
   * A search from a given state begins this far into the cooling, so that it keeps the state's
   * broad shape.
   */
  private static final double REHEATED = 0.35;

  @Override
  public int[] run(long number, Clock clock) {
    Cooling cooling = setting.cooling();
    boolean reheats = setting.beginsAtStart(number);
    Anneal anneal =
        new Anneal(
            setting.landscape(),
            reheats
                ? Collections.nCopies(setting.landscape().replicas(), setting.starts().get(0))
                : List.of(),
            setting.stream(number),
            setting.deadline());
    long sweeps =
        anneal.cool(
            reheats ? Cooling.between(cooling.at(REHEATED), cooling.at(1)) : cooling,
            clock,
            true,
            setting.findings()::offer);
    anneal.quench(cooling);
    if (setting.findings().wantsMany()) {
      Arrays.stream(anneal.states())
          .takeWhile(any -> !setting.deadline().hasPassed())
          .forEach(setting.findings()::offer);
    }
    IntStream.range(0, rounds(sweeps)).forEach(round -> anneal.mergePairs());
    return anneal.mergeAll();
  }

  private static int rounds(long sweeps) {
    return (int) Math.min(MOST_ROUNDS, sweeps / SWEEPS_FOR_A_ROUND);
  }

  @Override
  public double firstSteps() {
    return 64;
  }

  /** Anneals grow longer while they disagree, and are repeated while they agree. */
  @Override
  public double growth(int agreement) {
    return agreement == 2 ? 1.25 : agreement == 1 ? 2 : 3;
  }

  @Override
  public double slowestStep() {
    return 3e-9 * setting.landscape().sweepCost();
  }

  @Override
  public double closingSeconds(long steps) {
    return (rounds(steps) + 2) * setting.landscape().mergeSeconds();
  }
}
