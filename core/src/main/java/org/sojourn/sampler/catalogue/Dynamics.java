package org.sojourn.sampler.catalogue;

import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.InputException;
import org.sojourn.density.Density;
import org.sojourn.exact.BlockPool;
import org.sojourn.exact.Elimination;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.ServiceTime;
import org.sojourn.sampler.cluster.ClusterModel;
import org.sojourn.sampler.cluster.ClusterSweep;
import org.sojourn.sampler.jump.InitialPoints;
import org.sojourn.sampler.sweep.WideGibbs;

/**
 * Which process to run, and whether it can sample a target without bias.
 *
 * @param redraw windows between redraws, or infinity for none
 * @param elimination what the elimination sampler draws from
 * @param clusters the cluster sampler's form of the target, if it has been made
 * @param blocks the same for the block sampler
 * @param automatic whether AUTO chose it. A named sampler keeps its loop, so that a seed keeps its
 *     result
 */
public record Dynamics(
    SamplerKind kind,
    @Nullable BaseIntensity intensity,
    @Nullable ServiceTime service,
    double redraw,
    @Nullable Elimination elimination,
    @Nullable ClusterModel clusters,
    @Nullable BlockPool blocks,
    boolean automatic) {
  private static final int SERVICE_CHECK_DRAWS = 200_000;

  public static Dynamics of(SamplerKind kind) {
    return new Dynamics(kind, null, null, Double.POSITIVE_INFINITY, null, null, null, false);
  }

  /** The cluster sampler's form of the target. */
  public ClusterModel clustersOf(Density density) {
    return ClusterModel.require(clusters == null ? ClusterModel.of(density) : clusters);
  }

  /** The block sampler's form of the target. */
  public BlockPool blocksOf(Density density) {
    return BlockPool.require(blocks == null ? BlockPool.of(density, Deadline.none()) : blocks);
  }

  /** Whether anything sets it apart from Algorithm 1. */
  public boolean isGeneral() {
    return intensity != null || service != null || Double.isFinite(redraw);
  }

  /**
   * Refuses what cannot be sampled without bias.
   *
   * @param needsPoints whether the run reads or supplies the points themselves
   */
  public Dynamics checked(Density density, boolean needsPoints) {
    requireSupport(density, needsPoints);
    requireConsistent();
    if (intensity != null) {
      intensity.check(density.dimension());
    }
    if (service != null) {
      requireUnitMean(service);
    }
    return this;
  }

  boolean isWide(Density density) {
    return automatic && kind == SamplerKind.GIBBS && WideGibbs.suits(density);
  }

  /** As {@link Density#visitCost}, for this sampler's loop. */
  public double visitCost(Density density) {
    if (kind == SamplerKind.CLUSTER) {
      return ClusterSweep.cost(clustersOf(density)) / density.dimension();
    }
    if (kind == SamplerKind.BLOCK) {
      return blocksOf(density).moveCost() / density.dimension() + 15;
    }
    return isWide(density) ? WideGibbs.visitCost(density) : density.visitCost();
  }

  private void requireSupport(Density density, boolean needsPoints) {

    boolean movesByPoints = kind.hasPoints();
    String obstacle = movesByPoints ? density.obstacleToPoints() : null;
    if (obstacle != null) {
      throw new InputException("%s needs a downward-closed support, %s", kind.label(), obstacle);
    }
    if (needsPoints && !movesByPoints) {
      throw new InputException(
          "%s has no points to list or start from; use point or scan", kind.label());
    }
  }

  private void requireConsistent() {
    boolean varyingBirthDeath =
        kind == SamplerKind.BIRTH_DEATH && service == null && !Double.isFinite(redraw);
    if (isGeneral() && kind != SamplerKind.POINT && !varyingBirthDeath) {
      throw new InputException(
          "an intensity, service time or redraw needs the point sampler, not %s", kind.label());
    }
    if (varyingBirthDeath && intensity != null && intensity.dependsOnHistory()) {
      throw new InputException(
          "birth-death keeps no points, so its intensity cannot depend on history");
    }
    if (service != null && (intensity != null || Double.isFinite(redraw))) {
      throw new InputException(
          "random service times cannot be combined with an intensity or a redraw, which assume a"
              + " fixed window");
    }
  }

  /** Another mean would scale every rate, and bias the run without a sign. */
  private static void requireUnitMean(ServiceTime service) {
    DoubleSupplier times = service.drawnFrom(new Randomness(1, 0).source());
    double sum = 0;
    double squares = 0;
    for (int k = 0; k < SERVICE_CHECK_DRAWS; k++) {
      double time = times.getAsDouble();
      if (!(time >= 0 && time < Double.POSITIVE_INFINITY)) {
        throw new InputException("a service time is %s, but must be finite and not negative", time);
      }
      sum += time - 1;
      squares += (time - 1) * (time - 1);
    }
    if (Math.abs(sum) > 5 * Math.sqrt(squares)) {
      throw new InputException(
          "service times must have mean 1, but average %.4f", 1 + sum / SERVICE_CHECK_DRAWS);
    }
  }

  /** A sampler that starts from these counts, and changes them in place. */
  public Sampler start(
      Density density,
      Kernel kernel,
      int[] counts,
      Randomness random,
      boolean tracksEnergy,
      @Nullable InitialPoints points) {
    return Catalogue.start(new Start(this, density, kernel, counts, random, tracksEnergy, points));
  }

  /** The same, where each step is a sweep or one window of jumps, and so ends at a draw. */
  public Sampler startInWindows(Density density, Kernel kernel, int[] counts, Randomness random) {
    return Catalogue.startInWindows(new Start(this, density, kernel, counts, random, true, null));
  }
}
