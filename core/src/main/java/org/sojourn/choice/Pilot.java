package org.sojourn.choice;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.engine.Engine;
import org.sojourn.engine.Plan;
import org.sojourn.engine.Sampling;
import org.sojourn.engine.Workers;
import org.sojourn.engine.kinds.LadderEngine;
import org.sojourn.ladder.Tuning;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Schedule;
import org.sojourn.plan.Settings;
import org.sojourn.stats.Estimate;
import org.sojourn.verdict.Precision;
import org.sojourn.verdict.Summary;
import org.sojourn.verdict.Verdict;

/**
 * Two short runs that nobody sees, on streams of their own: one of the plain sampler, and then one
 * of the ladder, as a second opinion on chains that look healthy.
 *
 * @param met is given each chain's lowest state and its last, and the states that the pilot's
 *     verdict met
 */
record Pilot(
    Settings settings,
    Workers workers,
    Engine plain,
    Supplier<LadderEngine> ladder,
    List<int[]> met,
    Deadline deadline) {
  private static final int SHARE_OF_RUN = 16;
  private static final int FEWEST_STEPS = 200;

  /** A pilot whose counted work for each chain is this many times its time is not begun. */
  private static final double HOPELESS = 2;

  private static final double LARGEST_RHAT = 1.1;
  private static final double SMALLEST_ESS = 100;

  /** Rough nanoseconds for each chain of the second opinion, and the steps that they must buy. */
  private static final double OPINION_WORK = 3e7;

  private static final int FEWEST_OPINION_STEPS = 500;
  private static final int OPINION_CHAINS = 2;
  private static final int FEWEST_ROUND_TRIPS = 30;

  /** The two differ if by this many standard errors, and by this much of a unit or a deviation. */
  private static final double SURE = 4.5;

  private static final double NOTABLE = 0.002;

  /**
   * What is wrong.
   *
   * @param needsLadder false if the plain sampler is only slow, and the ladder no quicker
   * @param isHidden whether the plain run's own diagnostics could miss it
   */
  record Trouble(String reason, boolean needsLadder, boolean isHidden) {}

  @Nullable Trouble run() {
    String split = settings.density().splitSupport();
    if (split != null) {
      return new Trouble(split, true, false);
    }
    Schedule planned = Schedule.of(plain.pace(), settings.length());
    long steps =
        Math.max(
            FEWEST_STEPS,
            Math.min(planned.defaultSteps(), plain.pace().defaultSteps() / SHARE_OF_RUN));
    if ((double) steps * planned.stepCost() > HOPELESS * 1e9 * deadline.seconds()) {
      throw new Deadline.Passed();
    }
    Summary first = trial(plain, 4, steps);
    Verdict verdict = Verdict.judge(first);
    met.addAll(0, verdict.witnesses());
    if (verdict.foundAnotherMode()) {
      return new Trouble("a variable that was forced to move led to another mode", true, true);
    }
    if (verdict.isContradicted()) {
      return new Trouble("a pilot run missed states that hold much of the probability", true, true);
    }
    if (disagrees(first)) {
      return new Trouble("the chains of a pilot run disagreed", true, false);
    }
    if (verdict.essMin() < SMALLEST_ESS) {
      return new Trouble("a pilot run mixed too slowly", true, false);
    }
    // The chains look healthy, so the run must keep most of its time.
    Pilot hurried = new Pilot(settings, workers, plain, ladder, met, deadline.share(0.6, 0));
    Summary second = hurried.deadline.attempt(hurried::secondOpinion);
    if (second != null && differ(first.figures(), second.figures())) {
      return new Trouble("a short ladder found states that a pilot run had missed", true, true);
    }
    double length =
        settings
            .length()
            .work(
                Budgets.DEFAULT_RUN / planned.stepCost(),
                (double) Math.min(planned.steps(), plain.pace().defaultSteps()));
    if (settings.target().layout().isCategorical()
        && errorSquared(first) * steps / length > Math.pow(Precision.LARGEST_MARGINAL_ERROR, 2)) {
      return new Trouble(
          "a pilot run mixed too slowly",
          second != null && errorSquared(second) * work(second) < errorSquared(first) * work(first),
          false);
    }
    return null;
  }

  private Summary trial(Engine engine, int chains, long steps) {
    Sampling sampling =
        new Sampling(Plan.of(settings.forTrial(chains, steps, deadline), engine), workers).finish();
    sampling.lowest().forEach(met::add);
    sampling.chains.forEach(chain -> met.add(chain.counts()));
    return new Summary(sampling);
  }

  private static double work(Summary summary) {
    return summary.steps() * summary.sampling.plan.schedule().stepCost();
  }

  private static boolean disagrees(Summary summary) {
    return Objects.requireNonNullElse(summary.rhatMax(), 1.0) > LARGEST_RHAT;
  }

  /** Null if the ladder is too costly, or has not itself mixed. */
  private @Nullable Summary secondOpinion() {
    LadderEngine untuned = ladder.get();
    if (untuned.stepCost(Tuning.FIRST_RUNGS) * FEWEST_OPINION_STEPS > OPINION_WORK) {
      return null;
    }
    boolean brief = settings.length().isShortJob();
    Engine tuned =
        untuned.tune(workers, OPINION_CHAINS, OPINION_WORK / (brief ? 16 : 4), 256, deadline);
    long steps = (long) (OPINION_WORK / tuned.pace().stepCost());
    if (brief && steps > 3 * FEWEST_OPINION_STEPS) {
      Summary quick = trial(tuned, OPINION_CHAINS, steps / 3);
      if (quick.ladder.roundTrips() >= 2 * FEWEST_ROUND_TRIPS && !disagrees(quick)) {
        return quick;
      }
    }
    Summary opinion = steps < FEWEST_OPINION_STEPS ? null : trial(tuned, OPINION_CHAINS, steps);
    return opinion == null || opinion.ladder.roundTrips() < FEWEST_ROUND_TRIPS || disagrees(opinion)
        ? null
        : opinion;
  }

  private static boolean differ(List<Estimate> first, List<Estimate> second) {
    return IntStream.range(0, first.size())
        .anyMatch(
            k -> {
              Estimate one = first.get(k);
              Estimate other = second.get(k);
              // A rare value that the shorter run missed gives it too small an error, so borrow the
              // other's variance.
              double variance = Math.max(one.variance(), other.variance());
              double error =
                  Math.sqrt(
                      variance / Objects.requireNonNullElse(one.ess(), Double.POSITIVE_INFINITY)
                          + variance / Objects.requireNonNullElse(other.ess(), SMALLEST_ESS));
              return Math.abs(one.mean() - other.mean())
                  > Math.max(SURE * error, NOTABLE * Math.max(1, Math.sqrt(variance)));
            });
  }

  /** Of the least certain marginal. */
  private static double errorSquared(Summary summary) {
    List<Estimate> figures = summary.figures();
    return figures.stream()
        .limit(figures.size() - 1L)
        .mapToDouble(p -> Math.pow(Objects.requireNonNullElse(p.mcse(), 0.0), 2))
        .max()
        .orElse(0);
  }
}
