package org.sojourn.choice;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.engine.Engine;
import org.sojourn.engine.Method;
import org.sojourn.engine.Plan;
import org.sojourn.engine.Sampling;
import org.sojourn.engine.Workers;
import org.sojourn.engine.kinds.Engines;
import org.sojourn.engine.kinds.Forms;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.stats.Estimate;
import org.sojourn.verdict.Precision;
import org.sojourn.verdict.Summary;
import org.sojourn.verdict.Verdict;

/**
 * Chooses between the point sampler and scan for a density over subsets, by a short run of each. A
 * sampler's cost is the summed variance of its probabilities times its counted work. A scan that is
 * stuck has small errors too, so it must also agree with the point sampler.
 */
record SubsetChoice(Settings settings, Forms forms, Workers workers, Deadline deadline) {
  /** Each trial is this many times shorter than a default run. */
  private static final int SHARE_OF_RUN = 8;

  /** Fewer sweeps than this could not show that scan mixes. */
  private static final int FEWEST_SWEEPS = 200;

  /** Rough nanoseconds for a sweep's visit, and for a jump's clock, beside the changes' own. */
  private static final double VISIT = 6;

  private static final double JUMP = 100;

  /** The two differ if by this many standard errors. */
  private static final double SURE = 4.5;

  /** A trial that has missed this much of the probability is trapped, and not just short. */
  private static final double TRAPPED = 0.2;

  /** Where the point sampler's chains differ more, its errors are too large to check scan by. */
  private static final double LARGEST_RHAT = 1.05;

  /** The sampler to run, or null if the ladder may run and the point sampler is trapped. */
  @Nullable Method method() {
    Engine point = engine(SamplerKind.POINT);
    long jumps = point.pace().defaultSteps() / SHARE_OF_RUN;
    Summary byPoint = deadline.attempt(() -> trial(point, jumps));
    if (byPoint == null) {
      return point.method();
    }
    if (settings.ladder() == Settings.LadderUse.IF_NEEDED
        && Verdict.judge(byPoint).missedShare() > TRAPPED) {
      return null;
    }
    Engine scan = engine(SamplerKind.SCAN);
    long sweeps = (long) ((double) jumps * point.pace().stepCost() / scan.pace().stepCost());
    Summary byScan =
        requireNonNullElse(byPoint.rhatMax(), 1.0) > LARGEST_RHAT
            ? null
            : deadline.attempt(() -> trial(scan, Math.max(FEWEST_SWEEPS, sweeps)));
    return byScan != null && scanWins(byScan, byPoint) ? scan.method() : point.method();
  }

  private Engine engine(SamplerKind kind) {
    return Engines.build(forms, Engines.ONE_WALKER.method(kind, 1, true));
  }

  private boolean scanWins(Summary byScan, Summary byPoint) {
    return cost(byScan, VISIT * settings.density().dimension()) < cost(byPoint, JUMP)
        && IntStream.range(0, byScan.estimates.size())
            .allMatch(j -> agree(byScan.estimates.get(j), byPoint.estimates.get(j)))
        && !Verdict.judge(byScan).isContradicted();
  }

  private Summary trial(Engine engine, long steps) {
    return new Summary(
        new Sampling(Plan.of(settings.forTrial(4, steps, deadline), engine), workers).finish());
  }

  private static double cost(Summary trial, double eachStep) {
    double work =
        trial.steps() * eachStep
            + trial.sampling.chains.stream()
                .mapToDouble(chain -> requireNonNull(chain.subsets()).work())
                .sum();
    return work * trial.estimates.stream().mapToDouble(p -> error(p) * error(p)).sum();
  }

  /** The errors of so short a run say little of small probabilities. */
  private static boolean agree(Estimate first, Estimate second) {
    return Math.abs(first.mean() - second.mean())
        < SURE * Math.hypot(error(first), error(second)) + Precision.LARGEST_INCLUSION_ERROR;
  }

  private static double error(Estimate estimate) {
    return requireNonNullElse(estimate.mcse(), 0.0);
  }
}
