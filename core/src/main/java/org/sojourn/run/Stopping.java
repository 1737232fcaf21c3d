package org.sojourn.run;

import org.sojourn.kernel.Archive;

/**
 * When a run that waits for a figure may stop. Stopping at the first good figure would favour lucky
 * ones, so the figure must still hold when the run is half as long again, and no run stops before
 * it has done a default run's work.
 */
final class Stopping {
  /** A run for an ESS gives up if it is below {@link #STUCK_ESS} after this many default runs. */
  private static final int PATIENCE = 30;

  private static final double STUCK_ESS = 20;

  /** A ladder's default run ends after this much work for each chain, in rough nanoseconds. */
  private static final double LADDER_WORK = 6e9;

  private final Plan plan;
  private double ess;
  private long nextCheck;

  /** The steps at which the figure was first seen to hold, since it last failed; or 0. */
  private long holdsSince;

  private boolean confirmed;

  Stopping(Plan plan) {
    this.plan = plan;
  }

  void look(Sampling sampling) {
    long steps = sampling.steps;
    if ((plan.options.minEss == 0 && !plan.runsUntilTrusted()) || steps < nextCheck) {
      return;
    }
    Summary summary = new Summary(sampling);
    ess = summary.essMin();
    boolean holds =
        plan.runsUntilTrusted()
            ? summary.verdict().warnings().isEmpty()
            : ess >= plan.options.minEss && !awaitsTrust(summary, steps);
    holdsSince = !holds ? 0 : holdsSince > 0 ? holdsSince : steps;
    long due =
        Math.max(
            holdsSince + holdsSince / 2, Math.min(plan.defaultSteps, plan.stepsInDefaultWork()));
    confirmed = holds && steps >= due;
    nextCheck = holds ? due : steps + steps / 5;
  }

  /** An ESS from a ladder that has too few round trips, or errors too large, proves little. */
  private boolean awaitsTrust(Summary summary, long steps) {
    return plan.method.tempers()
        && (double) steps * plan.stepCost < LADDER_WORK
        && !summary.verdict().warnings().isEmpty();
  }

  boolean isMet(long steps) {
    if (plan.runsUntilTrusted()) {
      return confirmed
          || (steps >= plan.defaultSteps && (double) steps * plan.stepCost >= LADDER_WORK);
    }
    return confirmed
        || (plan.steps == Long.MAX_VALUE
            && plan.options.seconds == 0
            && steps / PATIENCE > plan.defaultSteps
            && ess < STUCK_ESS);
  }

  /** The share of the wait that is over, short of 1. */
  double progress(long steps) {
    double share =
        holdsSince > 0
            ? (double) steps / nextCheck
            : plan.runsUntilTrusted()
                ? (double) steps * plan.stepCost / LADDER_WORK
                : plan.options.minEss > 0 ? ess / plan.options.minEss / 1.5 : 0;
    return Math.min(0.99, share);
  }

  void transfer(Archive archive, int format) {
    ess = archive.value(ess);
    nextCheck = archive.value(nextCheck);
    holdsSince = format > 1 ? archive.value(holdsSince) : 0;
    confirmed =
        format > 1
            ? archive.value(confirmed)
            : plan.options.minEss > 0 && ess >= plan.options.minEss;
  }
}
