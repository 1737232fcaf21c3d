package org.sojourn.engine;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sojourn.archive.Archive;
import org.sojourn.density.State;
import org.sojourn.density.Subset;
import org.sojourn.density.Subsets;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Best;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.stats.Blocks;
import org.sojourn.stats.Estimator;
import org.sojourn.stats.StepSeries;
import org.sojourn.stats.observe.Moments;
import org.sojourn.stats.observe.Observables;
import org.sojourn.stats.observe.PathObserver;
import org.sojourn.stats.subsets.SubsetEstimator;
import org.sojourn.stats.subsets.SubsetReplay;

/**
 * A chain with one path, which its estimators read change by change: one walker, or a ladder's top.
 */
public class PathChain extends Chain {
  private final int[] counts;
  private final Sampler sampler;

  private final Best best;
  private final Trajectory discarded = Trajectory.discarded();
  private final Trajectory measured = new Trajectory(this::read);
  private @Nullable Estimator estimator;
  private Consumer<Trajectory> follower = path -> {};
  private @Nullable PathObserver observer;
  private @Nullable SubsetEstimator subsets;
  private @Nullable SubsetReplay replay;
  private @Nullable StepSeries conditionals;

  /** The sampler changes the counts in place, and draws from the stream. */
  public PathChain(Plan plan, int index, Randomness random, int[] counts, Sampler sampler) {
    super(plan, index, random);
    this.counts = counts;
    this.sampler = sampler;
    best = new Best(counts.length);
  }

  @Override
  public void burn(long steps) {
    sampler.refresh();
    sampler.advance(steps, discarded);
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
    follower = follower();
    conditionals =
        sampler.conditionals() == null
            ? null
            : new StepSeries(counts.length, plan.schedule().expectedSteps());
    Subsets offered = plan.target().density().subsets();
    if (offered != null && !plan.engine().computes()) {
      boolean hasWindow = plan.engine().method().sampler() == SamplerKind.POINT;
      subsets =
          new SubsetEstimator(offered, reporter(), hasWindow, plan.schedule().expectedSteps());
    }
  }

  /** The sampler's own subset, or else one that follows the path. */
  private Subset reporter() {
    Subset own = sampler.subset();
    if (own != null) {
      return own;
    }
    State state = plan.target().density().newState(plan.settings().kernel(), counts());
    replay = new SubsetReplay(state);
    return requireNonNull(state.subset());
  }

  /** What else reads the path from now on. Here it keeps the best state. */
  protected Consumer<Trajectory> follower() {
    return new BestOnPath(best, counts)::read;
  }

  @Override
  public void measure(long steps) {
    sampler.refresh();
    if (replay != null) {
      replay.refresh();
    }
    Sampler watched = recorder == null ? sampler : recorder.watching(sampler);
    for (long left = steps; left > 0; ) {
      long stretch = observer == null ? left : Math.min(left, observer.stepsLeftInBlock());
      stretch = subsets == null ? stretch : Math.min(stretch, subsets.stepsLeftInBlock());
      stretch = conditionals == null ? stretch : 1;
      measured().measure(stretch, watched, measured);
      if (conditionals != null) {
        System.arraycopy(
            requireNonNull(sampler.conditionals()), 0, conditionals.values, 0, counts.length);
        conditionals.add(1);
        conditionals.endStep();
      }
      left -= stretch;
      if (observer != null) {
        observer.endSteps(stretch);
      }
      if (subsets != null) {
        subsets.endSteps(stretch);
      }
    }
  }

  private void read(Trajectory path) {
    measured().read(path);

    if (observer != null) {
      observer.read(path);
    }
    if (replay != null) {
      replay.read(path);
    }
    if (subsets != null) {
      subsets.read(path);
    }
    follower.accept(path);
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
  public void transferMotion(Archive archive) {
    archive.values(counts);
    sampler.transfer(archive);
  }

  @Override
  protected void transferObservers(Archive archive) {
    if (observer != null) {
      archive.section("observables", () -> requireNonNull(observer).transfer(archive));
    }
    if (conditionals != null) {
      archive.section("conditionals", () -> requireNonNull(conditionals).transfer(archive));
    }
    if (subsets != null) {
      archive.section("subsets", () -> requireNonNull(subsets).transfer(archive));
    }
  }

  @Override
  public @Nullable SubsetEstimator subsets() {
    return subsets;
  }

  @Override
  public @Nullable Blocks conditionals() {
    return conditionals == null ? null : conditionals.blocks();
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
