package org.sojourn.ladder;

import java.util.Arrays;
import org.sojourn.archive.Archive;
import org.sojourn.density.Density;
import org.sojourn.density.Subsets;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;

/** Any downward-closed target, a rung at a time, each moved by an ordinary sampler. */
final class StateTempering implements Tempering {
  private enum Route {
    /**
     * f^b, where nothing constrains the counts: the reference weighs 1/y! alone, up to the highest
     * count.
     */
    POWER,
    /** f·b^Σy, where f has no couplings to weaken: the reference is the empty window. */
    ACTIVITY,
    /** From the empty window to the bare support by the activity, and on to f by the power. */
    BOTH
  }

  private final Density density;
  private final Dynamics dynamics;
  private final Kernel kernel;
  private final Route route;
  private final Mirror mirror;

  /** Where f has no weight yet. At 0, half of a regression's predictors would be in. */
  private final double bareLogActivity;

  StateTempering(Density density, Dynamics dynamics, Kernel kernel) {
    this.density = density;
    this.dynamics = dynamics;
    this.kernel = kernel;
    route =
        density.isLinear() ? Route.ACTIVITY : density.isUnconstrained() ? Route.POWER : Route.BOTH;
    mirror = Mirror.of(density);
    Subsets subsets = density.subsets();
    bareLogActivity = subsets == null ? 0 : subsets.logPriorOdds();
  }

  @Override
  public Mirror mirror() {
    return mirror;
  }

  @Override
  public double power(double b) {
    return route == Route.POWER ? b : route == Route.ACTIVITY ? 1 : Math.max(0, 2 * b - 1);
  }

  @Override
  public double logActivity(double b) {
    double bare = bareLogActivity * (1 - power(b));
    return route == Route.POWER
        ? 0
        : Math.log(route == Route.ACTIVITY ? b : Math.min(1, 2 * b)) + bare;
  }

  @Override
  public double logZOfReference() {
    return switch (route) {
      case POWER -> density.dimension() * Tempering.logZOfFreeCount(density.highestCount());
      case ACTIVITY -> -density.newState(kernel, density.firstState()).energy();
      case BOTH -> 0;
    };
  }

  @Override
  public double sweepCost() {
    return 60
        + density.dimension()
            * (15
                + dynamics.visitCost(density)
                + (dynamics.kind().sweeps() ? 0 : 2 * density.jumpCost()));
  }

  @Override
  public int[] snapshotNear(int[] counts, boolean reference) {
    return reference ? new int[counts.length] : counts;
  }

  @Override
  public Replicas start(int[][] snapshots, Randomness random) {
    TemperedDensity[] rungs =
        Arrays.stream(snapshots)
            .map(counts -> new TemperedDensity(density, kernel, counts.clone()))
            .toArray(TemperedDensity[]::new);
    return new OneByOne(
        rungs,
        Arrays.stream(rungs)
            .map(rung -> dynamics.startInWindows(rung, kernel, rung.inner().counts(), random))
            .toArray(Sampler[]::new),
        Trajectory.discarded());
  }

  private record OneByOne(TemperedDensity[] rungs, Sampler[] samplers, Trajectory discarded)
      implements Replicas {
    @Override
    public void place(int replica, double power, double logActivity) {
      rungs[replica].place(power, logActivity);
    }

    @Override
    public void sweep() {
      for (Sampler sampler : samplers) {
        sampler.advance(1, discarded);
      }
    }

    @Override
    public double tempered(int replica) {
      return rungs[replica].logF();
    }

    @Override
    public double energy(int replica) {
      return rungs[replica].inner().energy();
    }

    @Override
    public long tally(int replica) {
      return rungs[replica].points();
    }

    @Override
    public void read(int replica, int[] counts) {
      System.arraycopy(rungs[replica].inner().counts(), 0, counts, 0, counts.length);
    }

    @Override
    public int[] snapshot(int replica) {
      return rungs[replica].inner().counts().clone();
    }

    @Override
    public void refresh() {
      for (Sampler sampler : samplers) {
        sampler.refresh();
      }
    }

    @Override
    public void transfer(Archive archive) {
      for (int k = 0; k < rungs.length; k++) {
        archive.values(rungs[k].inner().counts());
        samplers[k].transfer(archive);
      }
    }
  }
}
