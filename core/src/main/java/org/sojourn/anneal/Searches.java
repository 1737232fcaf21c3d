package org.sojourn.anneal;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.sojourn.engine.Workers;
import org.sojourn.kernel.random.Randomness;

/**
 * Runs independent searches, each from a random stream of its own, and merges what they find.
 *
 * @param starts states to begin from, or none
 * @param stopped whether the user, or a target that has been met, has ended the run
 */
public record Searches(
    Landscape landscape,
    Cooling cooling,
    List<int[]> starts,
    Findings findings,
    long seed,
    BooleanSupplier stopped) {
  private static final double FIRST_SPELL = 3;

  /** A plain anneal takes about as long as the tabu search before it. */
  private static final int MOVES_FOR_A_SWEEP = 30;

  private static final double WIDEST_HEATING = 10;
  private static final int FIRST_SWEEPS = 64;

  /**
   * Short searches may use this share of the time. If they disagree, one long search gets the rest.
   */
  private static final double TRIAL_SHARE = 0.1;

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

  /** Streams are found by mixing, since the searches may be too many to jump to. */
  Randomness stream(long search) {
    return new Randomness(
        seed ^ new org.apache.commons.rng.core.source64.SplitMix64(search).next(), 0);
  }

  private static int rounds(long sweeps) {
    return (int) Math.min(MOST_ROUNDS, sweeps / SWEEPS_FOR_A_ROUND);
  }

  /** Every other search begins at the given state, if there is one. */
  private Anneal cooled(long search, Anneal.Clock clock) {
    boolean reheats = !starts.isEmpty() && search % 2 == 0;
    Anneal anneal =
        new Anneal(
            landscape,
            reheats ? Collections.nCopies(landscape.replicas(), starts.get(0)) : List.of(),
            stream(search));
    anneal.cool(
        reheats ? Cooling.between(cooling.at(REHEATED), cooling.at(1)) : cooling,
        sweeps -> stopped.getAsBoolean() ? 1 : clock.done(sweeps),
        true,
        findings::offer);
    List<int[]> states = anneal.quench(cooling);
    if (findings.wantsMany()) {
      states.forEach(findings::offer);
    }
    return anneal;
  }

  private int[] walked(long search, Anneal.Clock clock) {
    Randomness random = stream(search);
    int[] result =
        new Tabu(
                requireNonNull(landscape.graph()),
                starts.isEmpty() || search % 2 == 1 ? landscape.randomState(random) : starts.get(0),
                random)
            .run(moves -> stopped.getAsBoolean() ? 1 : clock.done(moves));
    landscape.descend(result);
    findings.endSearch(result, Double.NaN);
    return result;
  }

  /**
   * A short anneal of a few plain replicas. Strong spins freeze before the others, so some begin
   * much hotter.
   */
  private int[] plainly(long search, Anneal.Clock clock) {
    Randomness random = stream(search);
    Cooling own =
        Cooling.between(cooling.at(0) / Math.pow(WIDEST_HEATING, random.uniform()), cooling.at(1));
    Anneal anneal = new Anneal(landscape.plain(), List.of(), random);
    anneal.cool(own, sweeps -> stopped.getAsBoolean() ? 1 : clock.done(sweeps), false, state -> {});
    anneal.quench(own);
    anneal.mergePairs();
    int[] result = anneal.mergeAll();
    findings.endSearch(result, Double.NaN);
    return result;
  }

  /** So many searches of so many sweeps. The result does not depend on the threads. */
  public void runCounted(Workers workers, int count, long sweeps) {
    List<int[]> results =
        workers.map(
            count,
            search -> {
              if (Tabu.suits(landscape.graph()) && search >= count / 2) {
                return walked(
                    search, moves -> (double) moves / (double) sweeps / landscape.replicas());
              }
              Anneal anneal = cooled(search, taken -> (double) taken / (double) sweeps);
              for (int round = 0; round < rounds(sweeps) && !stopped.getAsBoolean(); round++) {
                anneal.mergePairs();
              }
              int[] result = anneal.mergeAll();
              findings.endSearch(result, Double.NaN);
              return result;
            });
    results.forEach(result -> mergeIntoBest(result, stream(-1)));
  }

  private void mergeIntoBest(int[] result, Randomness random) {
    int[] merged = findings.best().counts().clone();
    landscape.merge(merged, result, random);
    landscape.descend(merged);
    findings.offer(merged);
  }

  /**
   * One thread's searches, until so many seconds into the run. Where tabu search suits, it shares
   * the first half of the time with short plain anneals; with no limit, the two take turns in ever
   * longer spells.
   */
  public void runTimed(int thread, int threads, double seconds) {
    long search = thread;
    for (double until = Double.isFinite(seconds) ? seconds : FIRST_SPELL;
        !stopped.getAsBoolean() && (search == thread || findings.seconds() < seconds);
        until *= 3) {
      double half = (findings.seconds() + until) / 2;
      for (double moves = 20.0 * landscape.density().dimension();
          Tabu.suits(landscape.graph()) && findings.seconds() < half && !stopped.getAsBoolean();
          moves *= 1.2, search += threads) {
        double length = moves;
        mergeIntoBest(
            walked(search, taken -> findings.seconds() > half ? 1 : (double) taken / length),
            stream(-1 - search));
        search += threads;
        mergeIntoBest(
            plainly(
                search,
                taken ->
                    findings.seconds() > half ? 1 : (double) taken * MOVES_FOR_A_SWEEP / length),
            stream(-1 - search));
      }
      search = annealUntil(until, search, threads);
      if (until == seconds) {
        return;
      }
    }
  }

  /**
   * Anneals grow longer while they disagree, and are repeated while they agree. Returns the number
   * of the next search.
   */
  private long annealUntil(double seconds, long first, int threads) {
    double sweeps = FIRST_SWEEPS;
    double secondsForSweep = 0;
    int agreed = 0;
    long search = first;
    for (boolean last = false; !last && !stopped.getAsBoolean(); search += threads) {
      double began = findings.seconds();
      double length = sweeps;
      double expected = sweeps * secondsForSweep;
      boolean takesTheRest =
          began + 2 * expected + 3 * landscape.mergeSeconds() > seconds
              || (agreed == 0
                  && began + expected > TRIAL_SHARE * seconds
                  && expected > 0.02 * seconds);
      double bestBefore = findings.best().energy();
      long[] taken = {0};
      Anneal anneal =
          cooled(
              search,
              count -> {
                taken[0] = count;
                double left = seconds - began - (rounds(count) + 2) * landscape.mergeSeconds();
                double byTime = left > 0 ? (findings.seconds() - began) / left : 1;
                return takesTheRest ? byTime : Math.max(byTime, (double) count / length);
              });
      // The first sweeps are slow only until they are compiled.
      secondsForSweep =
          Math.min(
              (findings.seconds() - began) / (double) Math.max(1, taken[0]),
              3e-9 * landscape.sweepCost());
      for (int round = 0;
          round < rounds(taken[0])
              && !stopped.getAsBoolean()
              && (round < 2 || findings.seconds() + landscape.mergeSeconds() < seconds);
          round++) {
        anneal.mergePairs();
      }
      int[] result = anneal.mergeAll();
      agreed = findings.endSearch(result, bestBefore) ? 2 : Math.max(0, agreed - 1);
      mergeIntoBest(result, stream(-1 - search));
      sweeps *= agreed == 2 ? 1.25 : agreed == 1 ? 2 : 3;
      last = takesTheRest || findings.seconds() > seconds;
    }
    return search;
  }
}
