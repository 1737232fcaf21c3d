package org.sojourn.plan;

import java.util.stream.LongStream;
import org.sojourn.archive.Archive;

/**
 * How long a run is, once its engine is known. A checkpoint stores it, so a cost formula can change
 * without changing a saved run.
 *
 * @param steps the most that are kept, which is {@link #UNLIMITED} if something else ends the run
 * @param burnIn the most that are discarded, which is {@link #UNLIMITED} if the time decides
 * @param expectedSteps what the estimators' blocks are sized for; guessing low only costs some
 *     merges
 * @param untilTrusted whether the run goes on until its verdict is clean
 * @param essNeedsTrust whether an ESS counts only once the verdict is clean
 */
public record Schedule(
    double stepCost,
    long defaultSteps,
    long roundSteps,
    long steps,
    long burnIn,
    long expectedSteps,
    boolean untilTrusted,
    boolean essNeedsTrust) {
  public static final long UNLIMITED = Long.MAX_VALUE;

  /**
   * A run for reads is looked at more often than a default run, and its floor and burn-in are this
   * many times shorter.
   */
  private static final int SHORTER_FOR_READS = 64;

  private static final int FEWEST_STEPS_FOR_READS = 200;

  public static Schedule of(Pace pace, Length length) {
    if (length.reads().isPresent() && pace.ending() != Pace.Ending.COMPUTED) {
      long floor = Math.max(FEWEST_STEPS_FOR_READS, pace.defaultSteps() / SHORTER_FOR_READS);
      long round = Math.max(1, Math.min(pace.roundSteps(), floor / 2));
      return new Schedule(
          pace.stepCost(),
          floor,
          round,
          UNLIMITED,
          length.burnIn().orElse(floor / 2),
          floor,
          true,
          true);
    }
    boolean computed = pace.ending() == Pace.Ending.COMPUTED;
    boolean timed = length.seconds().isPresent() && !computed;
    boolean untilTrusted = length.isDefault() && !computed && pace.ending() != Pace.Ending.BY_SIZE;
    boolean open = timed || untilTrusted || length.minEss().isPresent();
    long steps = length.steps().orElse(open ? UNLIMITED : pace.defaultSteps());
    long burnIn =
        computed
            ? 0
            : length.steps().isPresent() ? steps / 10 : timed ? UNLIMITED : pace.defaultBurnIn();
    return new Schedule(
        pace.stepCost(),
        pace.defaultSteps(),
        pace.roundSteps(),
        steps,
        length.burnIn().orElse(burnIn),
        open ? Math.min(steps, pace.roundSteps()) : steps,
        untilTrusted,
        pace.ending() == Pace.Ending.ONLY_WHEN_TRUSTED);
  }

  public void save(Archive archive) {
    archive.value(stepCost);
    LongStream.of(defaultSteps, roundSteps, steps, burnIn, expectedSteps).forEach(archive::value);
    archive.value(untilTrusted);
    archive.value(essNeedsTrust);
  }

  public static Schedule restore(Archive in) {
    return new Schedule(
        in.value(0.0),
        in.value(0L),
        in.value(0L),
        in.value(0L),
        in.value(0L),
        in.value(0L),
        in.value(false),
        in.value(false));
  }
}
