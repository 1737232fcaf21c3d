package org.sojourn.ladder;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sojourn.density.Density;
import org.sojourn.density.Reference;
import org.sojourn.density.Walks;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.sweep.SiteRule;
import org.sojourn.sampler.walkers.WalkerModel;

/**
 * A path of distributions from a reference at b = 0, whose Z is known, to the target at b = 1. At
 * b, a state's log weight is power(b)·tempered + logActivity(b)·tally, plus terms that are free of
 * b. It is immutable and shared.
 */
public interface Tempering {
  /**
   * The path that suits a target and a sampler, with many walkers at once if it has a model for
   * them.
   */
  static Tempering of(
      Density density, Dynamics dynamics, Kernel kernel, @Nullable WalkerModel walkers) {
    if (walkers != null) {
      return new WalkerTempering(walkers, dynamics.kind(), kernel, Mirror.of(density));
    }
    if (dynamics.kind() == SamplerKind.CLUSTER) {
      return new ClusterTempering(dynamics.clustersOf(density), density.dimension());
    }
    if (dynamics.kind() == SamplerKind.BLOCK) {
      return BlockTempering.of(density, dynamics);
    }
    boolean byVariables =
        dynamics.kind() == SamplerKind.GIBBS || dynamics.kind() == SamplerKind.METROPOLIS;
    Walks walks = byVariables ? density.walks() : null;
    if (walks != null) {
      return new WalkTempering(density, walks, kernel, dynamics.kind() == SamplerKind.GIBBS);
    }
    Reference reference = byVariables ? density.reference() : null;
    return reference != null
        ? new GraphTempering(
            requireNonNull(density.sites()),
            reference,
            dynamics.kind() == SamplerKind.GIBBS ? SiteRule.GIBBS : SiteRule.ANY_STATE)
        : new StateTempering(density, dynamics, kernel);
  }

  /** The log of the sum of 1/y! from 0 to the highest count. Terms past 30 vanish in a double. */
  static double logZOfFreeCount(int highest) {
    double sum = 1;
    for (int count = Math.min(highest, 30); count > 0; count--) {
      sum = 1 + sum / count;
    }
    return Math.log(sum);
  }

  default double power(double b) {
    return b;
  }

  /** It is −∞ on a rung where the tally must be zero. */
  default double logActivity(double b) {
    return 0;
  }

  double logZOfReference();

  default Mirror mirror() {
    return Mirror.NONE;
  }

  /** Rungs cost the same up to a multiple of this. */
  default int rungsTogether() {
    return 1;
  }

  /** Roughly the nanoseconds that a sweep of that many rungs takes. */
  double sweepCost();

  /** A snapshot to start from near these counts, on the first rung or on another. */
  default int[] snapshotNear(int[] counts, boolean reference) {
    return counts;
  }

  /** Replicas at these snapshots, which it does not change. */
  Replicas start(int[][] snapshots, Randomness random);
}
