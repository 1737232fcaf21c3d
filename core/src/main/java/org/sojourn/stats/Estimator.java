package org.sojourn.stats;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sojourn.Internal;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.Kernel;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;
import org.sojourn.stats.covariance.Covariance;
import org.sojourn.stats.covariance.Scatter;
import org.sojourn.target.Target;

/**
 * Everything that is measured on one chain. Its series are the components, the energy, the user's
 * functions and, for a loss network, each route's blocking. Memory does not grow with the run, and
 * nothing allocates; one thread owns it.
 */
@Internal
public final class Estimator implements Measured {
  /** Past this many components there is no covariance, which needs d² memory and O(d) a jump. */
  public static final int MAX_COVARIANCE_SIZE = 1024;

  final BlockSeries series;
  final @Nullable Covariance covariance;
  final int size;
  final long batch;
  private final @Nullable Derived derived;
  private long steps;
  private boolean hasEnergyOrigin;

  /**
   * Starts measuring at these counts.
   *
   * @param batch the steps in one of the paper's batches, or 0 to choose them at the end
   */
  public Estimator(
      Target target,
      Kernel kernel,
      int[] counts,
      boolean sweeps,
      List<ToDoubleFunction<int[]>> functions,
      long expectedSteps,
      long batch) {
    this.batch = batch;
    size = counts.length;
    boolean blocking = target.density().reportsBlocking();
    // Of subsets, other series are measured, and most of these never move.
    boolean bitsMatter = target.density().subsets() == null;
    series =
        new BlockSeries(
            size + 1 + functions.size() + (blocking ? size : 0),
            expectedSteps,
            bitsMatter ? Blocks.MOST_BLOCKS : Blocks.FEW_BLOCKS);
    Arrays.setAll(series.origins, i -> i < size ? counts[i] : 0);
    covariance =
        bitsMatter && size <= MAX_COVARIANCE_SIZE ? new Covariance(kernel, counts, sweeps) : null;
    derived =
        blocking || !functions.isEmpty()
            ? new Derived(target, kernel, counts, sweeps, functions, series)
            : null;
  }

  /** Runs the sampler, whose trajectory must lead to {@link #read}, closing blocks on the way. */
  public void measure(long count, Sampler sampler, Trajectory trajectory) {
    long end = steps + count;
    boolean batching = covariance != null && batch > 0;
    while (steps < end) {
      long stretch = Math.min(end - steps, series.stepsLeftInBlock());
      if (batching) {
        stretch = Math.min(stretch, batch - steps % batch);
      }
      sampler.advance(stretch, trajectory);
      trajectory.flush();
      steps += stretch;
      series.stepsTaken(stretch);
      if (batching && steps % batch == 0) {
        requireNonNull(covariance).closeBatch();
      }
    }
  }

  public void read(Trajectory path) {
    if (derived != null) {
      derived.read(path);
    }
    for (int k = 0; !hasEnergyOrigin && k < path.size(); k++) {
      series.origins[size] = path.energies[k];
      hasEnergyOrigin = path.holds[k] > 0;
    }
    double origin = series.origins[size];
    double time = series.clock;
    double sum = 0;
    double squares = 0;
    for (int k = 0; k < path.size(); k++) {
      double energy = path.energies[k] - origin;
      double area = energy * path.holds[k];
      sum += area;
      squares += area * energy;
      time += path.holds[k];
      series.step(path.components[k], path.deltas[k], time);
    }
    series.clock = time;
    series.accumulate(size, sum, squares);
    if (covariance != null) {
      covariance.read(path);
    }
  }

  @Override
  public Blocks series() {
    return series;
  }

  @Override
  public int components() {
    return size;
  }

  @Override
  public long steps() {
    return steps;
  }

  @Override
  public long batch() {
    return batch;
  }

  @Override
  public @Nullable Scatter states() {
    return covariance == null ? null : covariance.states();
  }

  @Override
  public Scatter batchMeans() {
    return requireNonNull(covariance).batchMeans();
  }

  @Override
  public void transfer(Archive archive) {
    series.transfer(archive);
    steps = archive.value(steps);
    hasEnergyOrigin = archive.value(hasEnergyOrigin ? 1 : 0) == 1;
    if (covariance != null) {
      covariance.transfer(archive);
    }
  }
}
