package org.sojourn.anneal;

import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.density.Density;
import org.sojourn.engine.Workers;
import org.sojourn.exact.BlockPool;

/** Runs independent searches, each from a random stream of its own, and merges what they find. */
public final class Scheduler {
  private static final double FIRST_SPELL = 3;

  /**
   * Short searches may use this share of the time. If they disagree, one long search gets the rest.
   */
  private static final double TRIAL_SHARE = 0.1;

  /**
   * The share of the time that blocks get in a factor graph, and where its zeros may stop single
   * moves.
   */
  private static final double BLOCK_SHARE = 0.3;

  private static final double BLOCK_SHARE_AMONG_ZEROS = 0.9;

  /**
   * One block alone is of little use, so making the first may take only this share of their time,
   * and a grace in seconds.
   */
  private static final double MAKING_SHARE = 0.25;

  private static final double MAKING_GRACE = 0.3;

  /** Roughly what the first block takes for each component. */
  private static final double MAKING_SECONDS = 2e-5;

  private final Setting setting;
  private final Findings findings;
  private final Deadline deadline;
  private final Search population;
  private final Search tabu;
  private final boolean tabuSuits;
  private final @Nullable BlockDescent blocks;

  private final double blockShare;

  /** The deadline ends the searches' steps, a little before the setting's ends their merging. */
  public Scheduler(Setting setting, Deadline deadline) {
    this.setting = setting;
    this.deadline = deadline;
    findings = setting.findings();
    population = new PopulationSearch(setting);
    tabu = new Tabu.Walks(setting);
    tabuSuits = Tabu.suits(setting.landscape().graph());
    Density density = setting.landscape().density();
    blockShare = density.isDownwardClosed() ? BLOCK_SHARE : BLOCK_SHARE_AMONG_ZEROS;
    blocks =
        density.sites() == null
            ? null
            : blocksBy(deadline.fromNow(blockShare * MAKING_SHARE, MAKING_GRACE));
  }

  private @Nullable BlockDescent blocksBy(Deadline making) {
    Density density = setting.landscape().density();
    if (making.elapsed() + MAKING_SECONDS * density.dimension() > making.seconds()) {
      return null;
    }
    try {
      BlockPool pool = BlockPool.of(density, making);
      return pool == null ? null : new BlockDescent(setting, pool);
    } catch (Deadline.Passed passed) {
      return null;
    }
  }

  /** So many searches of so many sweeps. The result does not depend on the threads. */
  public void runCounted(Workers workers, int count, long sweeps) {
    double moves = (double) sweeps * setting.landscape().replicas();
    workers
        .map(
            count,
            number ->
                blocks != null && number >= count / 2
                    ? run(blocks, number, (double) sweeps, Double.POSITIVE_INFINITY)
                    : tabuSuits && number >= count / 2
                        ? run(tabu, number, moves, Double.POSITIVE_INFINITY)
                        : run(population, number, (double) sweeps, Double.POSITIVE_INFINITY))
        .forEach(ended -> mergeIntoBest(ended.state, -1));
  }

  /**
   * One thread's searches. Where tabu search suits, it shares the first half of the time with short
   * plain anneals. With no limit, they take turns with the populations in ever longer spells.
   */
  public void runTimed(int thread, int threads) {
    PrimitiveIterator.OfLong numbers =
        LongStream.iterate(thread, last -> last + threads).iterator();
    boolean limited = Double.isFinite(deadline.seconds());
    double until = limited ? deadline.seconds() : FIRST_SPELL;
    do {
      if (blocks != null) {
        spell(
            List.of(blocks),
            deadline.elapsed() + blockShare * (until - deadline.elapsed()),
            numbers);
      }
      if (tabuSuits) {
        spell(List.of(tabu, new PlainSearch(setting)), (deadline.elapsed() + until) / 2, numbers);
      }
      spell(List.of(population), until, numbers);
      until *= 3;
    } while (!limited && !deadline.isCancelled());
  }

  /** These kinds of search take turns, and grow longer, until this time. */
  private void spell(List<Search> kinds, double until, PrimitiveIterator.OfLong numbers) {
    double length = 1;
    double secondsInStep = 0;
    int agreement = 0;
    for (int turn = 1; !deadline.isCancelled(); turn++) {
      Search search = kinds.get((turn - 1) % kinds.size());
      double began = deadline.elapsed();
      double steps = length * search.firstSteps();
      double expected = steps * secondsInStep;
      boolean takesTheRest =
          began + 2 * expected + 1.5 * search.closingSeconds(0) > until
              || (agreement == 0
                  && began + expected > TRIAL_SHARE * until
                  && expected > 0.02 * until);
      long number = numbers.nextLong();
      Ended ended = run(search, number, takesTheRest ? Double.POSITIVE_INFINITY : steps, until);
      mergeIntoBest(ended.state, -1 - number);
      if (takesTheRest || deadline.elapsed() > until) {
        return;
      }
      // The first steps are slow only until they are compiled.
      secondsInStep = Math.min((deadline.elapsed() - began) / steps, search.slowestStep());
      agreement = ended.tied ? 2 : Math.max(0, agreement - 1);
      length *= turn % kinds.size() == 0 ? search.growth(agreement) : 1;
    }
  }

  /** A search's lowest state, and whether it tied with the best from before. */
  private record Ended(int[] state, boolean tied) {}

  /** One search of so many steps, which hurries if they would not end by this time. */
  private Ended run(Search search, long number, double steps, double until) {
    double began = deadline.elapsed();
    double bestBefore = findings.best().energy();
    int[] state =
        search.run(
            number,
            taken -> {
              double left = until - began - search.closingSeconds(taken);
              return left <= 0 || deadline.hasPassed()
                  ? 1
                  : Math.max((double) taken / steps, (deadline.elapsed() - began) / left);
            });
    return new Ended(state, findings.endSearch(state, bestBefore));
  }

  private void mergeIntoBest(int[] state, long stream) {
    if (!setting.deadline().hasPassed()) {
      int[] merged = findings.best().counts().clone();
      setting.landscape().merge(merged, state, setting.stream(stream));
      if (blocks != null) {
        blocks.merge(merged, state);
      }
      setting.landscape().descend(merged, setting.deadline());
      findings.offer(merged);
    }
  }
}
