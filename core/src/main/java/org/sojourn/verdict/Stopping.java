package org.sojourn.verdict;

import java.util.function.Supplier;
import org.sojourn.archive.Archive;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Length;
import org.sojourn.plan.Schedule;

/**
 * When a run that waits for a figure may stop. Stopping at the first good figure would favour lucky
 * ones, so the figure must still hold when the run is half as long again, and no run stops before
 * it has done a default run's work.
 */
public final class Stopping {
  /** A run for an ESS gives up if it is below {@link #STUCK_ESS} after this many default runs. */
  private static final int PATIENCE = 30;

  private static final double STUCK_ESS = 20;

  /** What a look at the run showed: the worst ESS, and whether more steps could cure no warning. */
  public record Reading(double ess, boolean trusted) {
    public static Reading of(Verdict verdict) {
      return new Reading(verdict.essMin(), !verdict.wantsMoreSteps());
    }
  }

  private final Schedule schedule;
  private final Length length;
  private double ess;
  private long nextCheck;

  /** The steps at which the figure was first seen to hold, since it last failed; or 0. */
  private long holdsSince;

  private boolean confirmed;

  public Stopping(Schedule schedule, Length length) {
    this.schedule = schedule;
    this.length = length;
  }

  /** Takes a reading after this many steps, if one is due. */
  public void look(long steps, Supplier<Reading> reader) {
    if ((length.minEss().isEmpty() && !schedule.untilTrusted()) || steps < nextCheck) {
      return;
    }
    long inDefaultWork = (long) (Budgets.DEFAULT_RUN / schedule.stepCost());
    long floor =
        schedule.untilTrusted() && !schedule.essNeedsTrust()
            ? schedule.defaultSteps()
            : Math.min(schedule.defaultSteps(), inDefaultWork);
    // An earlier look could not end the run sooner, and on a large model it costs many sweeps.
    if (steps < floor / 2) {
      return;
    }
    Reading reading = reader.get();
    ess = reading.ess;
    boolean needsTrust =
        schedule.untilTrusted() || (schedule.essNeedsTrust() && shareOfPatience(steps) < 1);
    boolean holds = ess >= length.minEss().orElse(0) && (reading.trusted || !needsTrust);
    holdsSince = !holds ? 0 : holdsSince > 0 ? holdsSince : steps;
    long due = Math.max(holdsSince + holdsSince / 2, floor);
    confirmed = holds && steps >= due;
    nextCheck = holds ? due : steps + steps / 5;
  }

  private double shareOfPatience(long steps) {
    return (double) steps * schedule.stepCost() / Budgets.WAIT_FOR_TRUST;
  }

  public boolean isMet(long steps) {
    if (schedule.untilTrusted()) {
      return confirmed || (steps >= schedule.defaultSteps() && shareOfPatience(steps) >= 1);
    }
    return confirmed
        || (schedule.steps() == Schedule.UNLIMITED
            && length.seconds().isEmpty()
            && steps / PATIENCE > schedule.defaultSteps()
            && ess < STUCK_ESS);
  }

  /** The share of the wait that is over, short of 1. */
  public double progress(long steps) {
    return Math.min(
        0.99,
        holdsSince > 0
            ? (double) steps / nextCheck
            : schedule.untilTrusted()
                ? shareOfPatience(steps)
                : ess / length.minEss().orElse(Double.POSITIVE_INFINITY) / 1.5);
  }

  /** Takes the last reading as confirmed, if it reached the ESS. */
  public void confirmLastReading() {
    confirmed = ess >= length.minEss().orElse(Double.POSITIVE_INFINITY);
  }

  public void transfer(Archive archive) {
    ess = archive.value(ess);
    nextCheck = archive.value(nextCheck);
    archive.section(
        "confirmation",
        () -> {
          holdsSince = archive.value(holdsSince);
          confirmed = archive.value(confirmed);
        });
  }
}
