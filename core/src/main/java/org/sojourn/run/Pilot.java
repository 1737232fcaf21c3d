package org.sojourn.run;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.ladder.Tempering;
import org.sojourn.ladder.Tuning;
import org.sojourn.stats.Estimate;

/**
 * Two short runs that nobody sees, on streams of their own: one of the plain sampler, and then one
 * of the ladder, as a second opinion on chains that look healthy.
 */
record Pilot(Request request, Workers workers, Method plain, Method tempered) {
  private static final int SHARE_OF_RUN = 16;
  private static final int FEWEST_STEPS = 200;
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
  record Finding(String reason, boolean needsLadder, boolean isHidden) {}

  @Nullable Finding run() {
    if (!request.density.isDownwardClosed()) {
      return new Finding("the zeros in the tables may split the support", true, false);
    }
    Plan planned = new Plan(request, request.options, plain);
    long steps = Math.max(FEWEST_STEPS, planned.defaultSteps / SHARE_OF_RUN);
    Summary first = trial(plain, 4, steps, List.of());
    if (first.unseen().probe().escaped() >= 0) {
      return new Finding("a variable that was forced to move led to another mode", true, true);
    }
    if (disagrees(first)) {
      return new Finding("the chains of a pilot run disagreed", true, false);
    }
    if (first.essMin() < SMALLEST_ESS) {
      return new Finding("a pilot run mixed too slowly", true, false);
    }
    Summary second = secondOpinion();
    if (second != null && differ(first.figures(), second.figures())) {
      return new Finding("a short ladder found states that a pilot run had missed", true, true);
    }
    double seconds = request.options.seconds;
    double length =
        seconds > 0
            ? seconds * 3e8 / planned.stepCost
            : (double) Math.min(planned.steps, planned.defaultSteps);
    if (request.target.layout().isCategorical()
        && errorSquared(first) * steps / length > Math.pow(Verdict.LARGEST_MARGINAL_ERROR, 2)) {
      return new Finding(
          "a pilot run mixed too slowly",
          second != null
              && errorSquared(second) * second.work() < errorSquared(first) * first.work(),
          false);
    }
    return null;
  }

  private Summary trial(Method method, int chains, long steps, List<int[][]> tuned) {
    Options options =
        new Options()
            .sampler(request.options.sampler)
            .seed(~request.options.seed)
            .chains(chains)
            .steps(steps)
            .burnIn(steps / 8);
    return new Sampling(new Plan(request, options, method), workers, tuned).finish();
  }

  private static boolean disagrees(Summary summary) {
    return Objects.requireNonNullElse(summary.rhatMax(), 1.0) > LARGEST_RHAT;
  }

  /** Null if the ladder is too costly, or has not itself mixed. */
  private @Nullable Summary secondOpinion() {
    Tempering tempering = request.tempering(tempered);
    int size = request.density.dimension();
    if (Tuning.stepCost(tempering, Tuning.FIRST_RUNGS, size) * FEWEST_OPINION_STEPS
        > OPINION_WORK) {
      return null;
    }
    Tuning tuning = Survey.tune(request, workers, tempered, OPINION_CHAINS, OPINION_WORK / 4, 256);
    long steps = (long) (OPINION_WORK / Tuning.stepCost(tempering, tuning.rungs().length, size));
    Summary opinion =
        steps < FEWEST_OPINION_STEPS
            ? null
            : trial(tempered.withRungs(tuning.rungs()), OPINION_CHAINS, steps, tuning.snapshots());
    return opinion == null || opinion.roundTrips() < FEWEST_ROUND_TRIPS || disagrees(opinion)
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
