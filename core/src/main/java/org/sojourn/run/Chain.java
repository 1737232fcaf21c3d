package org.sojourn.run;

import static java.util.Objects.requireNonNull;

import java.lang.management.ManagementFactory;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Density;
import org.sojourn.kernel.Archive;
import org.sojourn.kernel.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;
import org.sojourn.stats.Estimator;

/** One chain, with its stream, sampler and estimators. One thread owns it at a time. */
final class Chain {
  private final Plan plan;
  private final int index;
  private final double drawSpacing;
  private final Randomness random;
  private final int[] counts;
  private final Sampler sampler;
  private final Trajectory discarded = Trajectory.discarded();
  private final Trajectory measured = new Trajectory(this::read);
  private @Nullable Estimator estimator;
  private @Nullable Recorder recorder;
  private long cpuNanos;

  Chain(Plan plan, int index, double drawSpacing) {
    this.plan = plan;
    this.index = index;
    this.drawSpacing = drawSpacing;
    Density density = plan.target.density();
    random = new Randomness(plan.options.seed, index);
    counts = Dispersal.start(plan, index, random);
    sampler =
        plan.dynamics.start(
            density, plan.kernel, counts, random, true, index == 0 ? plan.initialPoints : null);
  }

  void burn(long steps) {
    sampler.refresh();
    sampler.advance(steps, discarded);
  }

  void sample(long steps) {
    long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    if (estimator == null) {
      startMeasuring();
    }
    sampler.refresh();
    estimator().measure(steps, recorder == null ? sampler : recorder.watching(sampler), measured);
    cpuNanos += ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before;
  }

  private void startMeasuring() {
    Options options = plan.options;
    estimator =
        new Estimator(
            plan.target,
            plan.kernel,
            counts,
            plan.dynamics.kind().sweeps(),
            List.copyOf(options.functions.values()),
            plan.expectedSteps(),
            options.batch);
    if (options.draws != null || options.points != null) {
      recorder = new Recorder(plan, index, counts, drawSpacing);
    }
  }

  private void read(Trajectory path) {
    estimator().read(path);
    if (recorder != null) {
      recorder.read(path);
    }
  }

  Estimator estimator() {
    return requireNonNull(estimator);
  }

  double cpuSeconds() {
    return cpuNanos * 1e-9;
  }

  boolean drawsWereCut() {
    return recorder != null && recorder.isFull();
  }

  void transfer(Archive archive) {
    random.transfer(archive);
    archive.values(counts);
    sampler.transfer(archive);
    cpuNanos = archive.value(cpuNanos);
    if (archive.value(estimator == null ? 0 : 1) == 1) {
      if (estimator == null) {
        startMeasuring();
      }
      estimator().transfer(archive);
      if (recorder != null) {
        recorder.transfer(archive);
      }
    }
  }
}
