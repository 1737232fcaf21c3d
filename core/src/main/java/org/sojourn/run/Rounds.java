package org.sojourn.run;

import org.sojourn.archive.Archive;
import org.sojourn.engine.Chain;
import org.sojourn.engine.Plan;
import org.sojourn.engine.Sampling;
import org.sojourn.engine.Workers;
import org.sojourn.plan.Schedule;
import org.sojourn.verdict.Stopping;

/** The round loop of a run whose engine has been chosen. */
final class Rounds {
  /** The share of a time limit that burn-in takes, where the user gave it no steps. */
  private static final double BURN_IN_SHARE = 0.1;

  /** The most of a time limit that burn-in or the choice of the engine is charged. */
  private static final double LARGEST_SHARE = 0.5;

  final Sampling sampling;
  final Stopping stopping;
  private final Schedule schedule;
  private final double seconds;
  double elapsed;

  /** The part of the elapsed time that went to choosing the engine. */
  double choosing;

  Rounds(Plan plan, Workers workers, double secondsSoFar) {
    sampling = new Sampling(plan, workers);
    schedule = plan.schedule();
    stopping = new Stopping(schedule, plan.settings().length());
    seconds = plan.settings().length().seconds().orElse(Double.POSITIVE_INFINITY);
    choosing = Math.min(LARGEST_SHARE * seconds, secondsSoFar);
    elapsed = choosing;
  }

  void advance() {
    long before = System.nanoTime();
    double timeForBurnIn =
        seconds * (schedule.burnIn() == Schedule.UNLIMITED ? BURN_IN_SHARE : LARGEST_SHARE);
    if (sampling.steps == 0
        && sampling.burned < schedule.burnIn()
        && elapsed - choosing < timeForBurnIn) {
      sampling.burn();
    } else {
      sampling.sample();
      stopping.look(sampling.steps, () -> Stopping.Reading.of(sampling));
    }
    elapsed += (System.nanoTime() - before) * 1e-9;
  }

  double progress() {
    if (sampling.steps >= schedule.steps() || stopping.isMet(sampling.steps)) {
      return 1;
    }
    double share =
        Math.min(
            Math.nextDown(1.0),
            (sampling.burned + (double) sampling.steps)
                / (schedule.burnIn() + (double) schedule.steps()));
    return Math.min(
        1, Math.max(Math.max(share, stopping.progress(sampling.steps)), elapsed / seconds));
  }

  /** Saves or restores all that the second format of checkpoints held after the plan. */
  void transfer(Archive archive) {
    sampling.burned = archive.value(sampling.burned);
    sampling.steps = archive.value(sampling.steps);
    elapsed = archive.value(elapsed);
    choosing = archive.value(choosing);
    stopping.transfer(archive);
    for (Chain chain : sampling.chains) {
      chain.transfer(archive);
      chain.best().transfer(archive);
    }
  }

  /** Saves or restores what the third format added. */
  void transferAdditions(Archive archive) {
    sampling.chains.forEach(chain -> chain.transferAdditions(archive));
  }
}
