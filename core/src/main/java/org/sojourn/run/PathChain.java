package org.sojourn.run;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.kernel.Archive;
import org.sojourn.ladder.Ladder;
import org.sojourn.ladder.Logbook;
import org.sojourn.ladder.Tempering;
import org.sojourn.ladder.Tuning;
import org.sojourn.sampler.Best;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.stats.Estimator;

/**
 * A chain with one path, which its estimators read change by change: one walker, or a ladder's top.
 */
final class PathChain extends Chain {
  private final int[] counts;
  private final Sampler sampler;
  private final @Nullable Ladder ladder;
  private final Best best;
  private final Trajectory discarded = Trajectory.discarded();
  private final Trajectory measured = new Trajectory(this::read);
  private @Nullable Estimator estimator;
  private @Nullable BestOnPath follower;

  /** A ladder starts where its tuning ended, if that is given. */
  PathChain(Plan plan, int index, int @Nullable [][] tuned) {
    super(plan, index);
    counts =
        tuned != null || plan.method.kind() == SamplerKind.ELIMINATION
            ? new int[plan.request.density.dimension()]
            : Dispersal.start(plan.request, index, random);
    Tempering tempering = plan.tempering;
    double[] rungs = plan.method.rungs();
    ladder =
        tempering == null
            ? null
            : new Ladder(
                tempering,
                rungs,
                tuned != null ? tuned : Tuning.snapshotsNear(tempering, counts, rungs.length),
                counts,
                random);
    sampler =
        ladder != null
            ? ladder
            : plan.dynamics.start(
                plan.request.density,
                plan.kernel,
                counts,
                random,
                true,
                index == 0 ? plan.request.initialPoints : null);
    best = ladder != null ? ladder.best() : new Best(counts.length);
  }

  @Override
  void burn(long steps) {
    sampler.refresh();
    sampler.advance(steps, discarded);
  }

  @Override
  void endBurnIn() {
    if (ladder != null) {
      ladder.openLogbook();
    }
  }

  @Override
  void startMeasuring() {
    estimator =
        new Estimator(
            plan.target,
            plan.kernel,
            counts,
            plan.sweeps(),
            List.copyOf(plan.options.functions.values()),
            plan.expectedSteps(),
            plan.options.batch);
    follower = ladder == null ? new BestOnPath(best, counts) : null;
  }

  @Override
  void measure(long steps) {
    sampler.refresh();
    measured().measure(steps, recorder == null ? sampler : recorder.watching(sampler), measured);
  }

  private void read(Trajectory path) {
    measured().read(path);
    if (follower != null) {
      follower.read(path);
    }
    if (recorder != null) {
      recorder.read(path);
    }
  }

  @Override
  Estimator measured() {
    return requireNonNull(estimator);
  }

  @Override
  Best best() {
    return best;
  }

  @Override
  int[] counts() {
    return counts.clone();
  }

  @Override
  @Nullable Logbook logbook() {
    return ladder == null ? null : ladder.logbook();
  }

  @Override
  void transferMotion(Archive archive) {
    archive.values(counts);
    sampler.transfer(archive);
  }
}
