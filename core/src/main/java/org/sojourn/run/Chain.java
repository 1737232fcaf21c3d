package org.sojourn.run;

import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;
import org.sojourn.kernel.Archive;
import org.sojourn.kernel.Randomness;
import org.sojourn.ladder.Logbook;
import org.sojourn.sampler.Best;
import org.sojourn.stats.Measured;

/** One chain, with its stream, its walkers and its estimators. One thread owns it at a time. */
abstract class Chain {
  final Plan plan;
  final int index;
  final Randomness random;
  @Nullable Recorder recorder;
  private long cpuNanos;
  private boolean measuring;

  Chain(Plan plan, int index) {
    this.plan = plan;
    this.index = index;
    random = new Randomness(plan.options.seed, index);
  }

  abstract void burn(long steps);

  abstract void startMeasuring();

  abstract void measure(long steps);

  abstract Measured measured();

  abstract Best best();

  /** A copy of where it is, or where one of its walkers is. */
  abstract int[] counts();

  /** Saves or restores the walkers. */
  abstract void transferMotion(Archive archive);

  /** What its ladder has shown, if it has one. */
  @Nullable Logbook logbook() {
    return null;
  }

  final void sample(long steps) {
    long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    if (!measuring) {
      endBurnIn();
      beginMeasuring();
    }
    measure(steps);
    cpuNanos += ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before;
  }

  /** What a restored chain has already done. */
  void endBurnIn() {}

  private void beginMeasuring() {
    measuring = true;
    startMeasuring();
    if (plan.options.draws != null || plan.options.points != null) {
      recorder = new Recorder(plan, index, counts(), plan.drawSpacing());
    }
  }

  final double cpuSeconds() {
    return cpuNanos * 1e-9;
  }

  final boolean drawsWereCut() {
    return recorder != null && recorder.isFull();
  }

  final void transfer(Archive archive, int format) {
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
    }
    if (format > 1) {
      best().transfer(archive);
    }
  }
}
