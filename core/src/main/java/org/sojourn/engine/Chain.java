package org.sojourn.engine;

import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Best;
import org.sojourn.stats.Blocks;
import org.sojourn.stats.Measured;
import org.sojourn.stats.observe.Moments;
import org.sojourn.stats.subsets.SubsetEstimator;

/** One chain, with its stream, its walkers and its estimators. One thread owns it at a time. */
public abstract class Chain {
  public final Plan plan;
  public final int index;
  public final Randomness random;
  public @Nullable Recorder recorder;
  private long cpuNanos;
  private boolean measuring;

  public Chain(Plan plan, int index, Randomness random) {
    this.plan = plan;
    this.index = index;
    this.random = random;
  }

  public abstract void burn(long steps);

  public abstract void startMeasuring();

  public abstract void measure(long steps);

  public abstract Measured measured();

  public abstract Best best();

  /** A copy of where it is, or where one of its walkers is. */
  public abstract int[] counts();

  /** Saves or restores the walkers. */
  public abstract void transferMotion(Archive archive);

  /** The lowest −log f on the path that it has measured, or −∞ if that is not known. */
  public double lowestMeasured() {
    return best().energy();
  }

  public final void sample(long steps) {
    long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    if (!measuring) {
      endBurnIn();
      beginMeasuring();
    }
    measure(steps);
    cpuNanos += ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before;
  }

  /** What a restored chain has already done. */
  public void endBurnIn() {}

  private void beginMeasuring() {
    measuring = true;
    startMeasuring();
    if (plan.settings().outputs().draws() != null || plan.settings().outputs().points() != null) {
      recorder = new Recorder(plan, index, counts(), plan.drawSpacing());
    }
  }

  public final double cpuSeconds() {
    return cpuNanos * 1e-9;
  }

  public final boolean drawsWereCut() {
    return recorder != null && recorder.isFull() && plan.settings().length().reads().isEmpty();
  }

  /** Saves or restores what it measures besides its means, once it has begun to. */
  protected abstract void transferObservers(Archive archive);

  public final void transfer(Archive archive) {
    random.transfer(archive);
    transferMotion(archive);
    cpuNanos = archive.value(cpuNanos);
    if (archive.value(measuring)) {
      if (!measuring) {
        beginMeasuring();
      }
      measured().transfer(archive);
      if (recorder != null) {
        recorder.transfer(archive);
      }
      transferObservers(archive);
    }
    archive.section("best", () -> best().transfer(archive));
  }

  /** The series of the pairs that its engine watches, if there are any. */
  public @Nullable Blocks pairProducts() {
    return null;
  }

  /** The series of its components' conditional probabilities, if its sampler gives them. */
  public @Nullable Blocks conditionals() {
    return null;
  }

  /** What it has measured of a density's subsets, if there are any. */
  public @Nullable SubsetEstimator subsets() {
    return null;
  }

  /** What it has measured for observables, if any are wanted. */
  public abstract @Nullable Moments moments();

  /**
   * Ends a round, once all chains have. A chain of one walker finds its overlaps with the partner,
   * whose own round must end afterwards.
   */
  public void endRound(@Nullable Chain partner) {}
}
