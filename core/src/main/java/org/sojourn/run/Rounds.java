package org.sojourn.run;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.archive.Archive;
import org.sojourn.engine.Engine;
import org.sojourn.engine.Plan;
import org.sojourn.engine.Recorder;
import org.sojourn.engine.Sampling;
import org.sojourn.engine.Workers;
import org.sojourn.plan.Schedule;
import org.sojourn.plan.Settings;
import org.sojourn.verdict.Stopping;
import org.sojourn.verdict.Summary;
import org.sojourn.verdict.Verdict;

/** The round loop of a run whose engine has been chosen. */
final class Rounds {
  /** The share of a time limit that burn-in takes, where the user gave it no steps. */
  private static final double BURN_IN_SHARE = 0.1;

  /** The most of a time limit that burn-in may take. */
  private static final double LARGEST_SHARE = 0.5;

  /** However long the choice of the engine took, this share of a time limit is left for the run. */
  private static final double SMALLEST_SHARE = 0.1;

  /** Reads this many autocorrelation times apart have a correlation of about e^−4. */
  private static final double TIMES_BETWEEN_READS = 2;

  /**
   * A slow motion of many variables together shows in each one only in part, so whatever
   * autocorrelation time a variable has beyond one window counts this many times more.
   */
  private static final double HIDDEN_TIMES = 4;

  final Sampling sampling;
  final Stopping stopping;
  private final Schedule schedule;
  private final double seconds;
  private final Deadline deadline;

  /** The seconds that it has used, without the pauses between rounds. */
  double elapsed;

  /** The verdict of the last look, and the steps at which it was given. */
  private @Nullable Verdict verdict;

  private long judgedAt;

  /** The part of the elapsed time that went to choosing the engine. */
  double choosing;

  Rounds(Plan plan, Workers workers) {
    sampling = new Sampling(plan, workers);
    schedule = plan.schedule();
    stopping = new Stopping(schedule, plan.settings().length());
    deadline = plan.settings().deadline();
    seconds =
        Math.max(
            SMALLEST_SHARE * deadline.seconds(),
            deadline.seconds() - Summary.seconds(plan.settings(), plan.engine().walkers()));
    choosing = Math.min((1 - SMALLEST_SHARE) * seconds, deadline.elapsed());
    elapsed = choosing;
  }

  void advance() {
    deadline.resume(elapsed);
    double timeForBurnIn =
        (seconds - choosing)
            * (schedule.burnIn() == Schedule.UNLIMITED ? BURN_IN_SHARE : LARGEST_SHARE);
    if (sampling.steps == 0
        && sampling.burned < schedule.burnIn()
        && elapsed - choosing < timeForBurnIn) {
      sampling.burn(choosing + timeForBurnIn);
    } else {
      sampling.sample(seconds);
      if (!stopping.isMet(sampling.steps) && !deadline.hasPassed()) {
        stopping.look(sampling.steps, () -> Stopping.Reading.of(verdict()));
      }
      if (stopping.isMet(sampling.steps) && owedReads().anyMatch(Recorder::isWaiting)) {
        spaceReads();
      }
    }
    elapsed = deadline.elapsed();
  }

  private Verdict verdict() {
    if (verdict == null || judgedAt != sampling.steps) {
      verdict = Verdict.judge(new Summary(sampling));
      judgedAt = sampling.steps;
    }
    return verdict;
  }

  private Stream<Recorder> owedReads() {
    Settings settings = sampling.plan.settings();
    return settings.length().reads().isEmpty() || settings.outputs().draws() == null
        ? Stream.empty()
        : sampling.chains.stream()
            .map(chain -> chain.recorder)
            .filter(recorder -> recorder != null && !recorder.isFull());
  }

  /** A run that gave up on a clean verdict spends at most as long again on its reads. */
  private void spaceReads() {
    Engine engine = sampling.plan.engine();
    Verdict last = verdict();
    double longest =
        !last.wantsMoreSteps()
            ? Double.MAX_VALUE
            : last.timePerWalker() / (double) sampling.plan.settings().readsInChain();
    double slowest = last.slowestTime();
    double apart = TIMES_BETWEEN_READS * slowest + HIDDEN_TIMES * Math.max(0, slowest - 1);
    double spacing = Math.min(longest, apart / engine.walkers());
    double onSweeps = Math.max(1, Math.ceil(spacing * engine.walkers())) / engine.walkers();
    owedReads().forEach(recorder -> recorder.space(engine.sweeps() ? onSweeps : spacing));
  }

  double progress() {
    if (sampling.steps >= schedule.steps()) {
      return 1;
    }
    if (stopping.isMet(sampling.steps)) {
      return owedReads().findAny().isPresent() ? 0.99 : 1;
    }
    double share =
        Math.min(
            Math.nextDown(1.0),
            (sampling.burned + (double) sampling.steps)
                / (schedule.burnIn() + (double) schedule.steps()));
    return Math.min(
        1, Math.max(Math.max(share, stopping.progress(sampling.steps)), elapsed / seconds));
  }

  void transfer(Archive archive) {
    sampling.burned = archive.value(sampling.burned);
    sampling.steps = archive.value(sampling.steps);
    elapsed = archive.value(elapsed);
    archive.section("choosing", () -> choosing = archive.value(choosing));
    stopping.transfer(archive);
    sampling.chains.forEach(chain -> chain.transfer(archive));
  }
}
