package org.sojourn.engine;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.ladder.Ladder;
import org.sojourn.ladder.Logbook;
import org.sojourn.sampler.Best;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;
import org.sojourn.stats.Blocks;
import org.sojourn.stats.Estimator;
import org.sojourn.stats.PairProducts;
import org.sojourn.stats.observe.Moments;
import org.sojourn.stats.observe.Observables;
import org.sojourn.stats.observe.PathObserver;

/**
 * A chain with one path, which its estimators read change by change: one walker, or a ladder's top.
 */
public final class PathChain extends Chain {
  private final int[] counts;
  private final Sampler sampler;
  private final @Nullable Ladder ladder;
  private final Best best;
  private final Trajectory discarded = Trajectory.discarded();
  private final Trajectory measured = new Trajectory(this::read);
  private @Nullable Estimator estimator;
  private @Nullable BestOnPath follower;
  private @Nullable PathObserver observer;
  private @Nullable PairProducts products;

  /** The sampler changes the counts in place, and draws from the stream. */
  public PathChain(Plan plan, int index, Randomness random, int[] counts, Sampler sampler) {
    super(plan, index, random);
    this.counts = counts;
    this.sampler = sampler;
    ladder = sampler instanceof Ladder rungs ? rungs : null;
    best = ladder != null ? ladder.best() : new Best(counts.length);
  }

  @Override
  public void burn(long steps) {
    sampler.refresh();
    sampler.advance(steps, discarded);
  }

  @Override
  public void endBurnIn() {
    if (ladder != null) {
      ladder.openLogbook();
    }
  }

  @Override
  public void startMeasuring() {
    estimator =
        new Estimator(
            plan.target(),
            plan.settings().kernel(),
            counts,
            plan.engine().sweeps(),
            plan.functions(),
            plan.schedule().expectedSteps(),
            plan.settings().outputs().batch().orElse(0));
    int[] pairs = plan.engine().watchedPairs();
    products =
        pairs.length == 0 ? null : new PairProducts(pairs, counts, plan.schedule().expectedSteps());
    Observables wanted = plan.settings().outputs().observables();
    observer =
        wanted == null
            ? null
            : new PathObserver(
                wanted,
                plan.target().layout(),
                counts,
                plan.schedule().expectedSteps(),
                plan.schedule().roundSteps());
    follower = ladder == null ? new BestOnPath(best, counts) : null;
  }

  @Override
  public void measure(long steps) {
    sampler.refresh();
    Sampler watched = recorder == null ? sampler : recorder.watching(sampler);
    for (long left = steps; left > 0; ) {
      long stretch = observer == null ? left : Math.min(left, observer.stepsLeftInBlock());
      measured().measure(stretch, watched, measured);
      left -= stretch;
      if (observer != null) {
        observer.endSteps(stretch);
      }
    }
  }

  private void read(Trajectory path) {
    measured().read(path);
    if (products != null) {
      products.read(path);
    }
    if (observer != null) {
      observer.read(path);
    }
    if (follower != null) {
      follower.read(path);
    }
    if (recorder != null) {
      recorder.read(path);
    }
  }

  @Override
  public Estimator measured() {
    return requireNonNull(estimator);
  }

  @Override
  public Best best() {
    return best;
  }

  @Override
  public int[] counts() {
    return counts.clone();
  }

  @Override
  public @Nullable Logbook logbook() {
    return ladder == null ? null : ladder.logbook();
  }

  @Override
  public void transferMotion(Archive archive) {
    archive.values(counts);
    sampler.transfer(archive);
  }

  @Override
  public @Nullable Blocks pairProducts() {
    return products == null ? null : products.series.blocks();
  }

  @Override
  public void transferAdditions(Archive archive) {
    super.transferAdditions(archive);
    if (observer != null) {
      observer.transfer(archive);
    }
    if (ladder != null) {
      ladder.logbook().transferScales(archive);
    }
    if (products != null) {
      products.series.transfer(archive);
    }
  }

  @Override
  public @Nullable Moments moments() {
    return observer == null ? null : observer.moments;
  }

  @Override
  public void endRound(@Nullable Chain partner) {
    if (observer != null) {
      observer.pairWith(partner instanceof PathChain other ? other.observer : null);
    }
  }
}
