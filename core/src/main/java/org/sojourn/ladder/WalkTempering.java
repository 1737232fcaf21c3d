package org.sojourn.ladder;

import java.util.Arrays;
import java.util.List;
import org.sojourn.archive.Archive;
import org.sojourn.density.Density;
import org.sojourn.density.Walk;
import org.sojourn.density.Walks;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.random.Randomness;

/**
 * A density with {@link Walks}. From its reference, the first half of the path raises the price of
 * forbidden states until none is left, and the second half brings in p. So a replica can pass
 * between allowed states that no allowed move connects.
 */
record WalkTempering(Density density, Walks walks, Kernel kernel, boolean gibbs)
    implements Tempering {
  @Override
  public double power(double b) {
    return walks.mayForbid() ? Math.max(0, 2 * b - 1) : b;
  }

  @Override
  public double logActivity(double b) {
    return b == 0
        ? 0
        : walks.mayForbid() && b < 0.5 ? Math.log1p(-2 * b) : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double logZOfReference() {
    return walks.logZOfReference();
  }

  @Override
  public double sweepCost() {
    return 60 + density.dimension() * (15 + density.visitCost());
  }

  @Override
  public Replicas start(int[][] snapshots, Randomness random) {
    return new Walkers(
        Arrays.stream(snapshots)
            .map(counts -> walks.start(kernel, counts.clone(), random, gibbs))
            .toList());
  }

  private record Walkers(List<Walk> all) implements Replicas {
    @Override
    public void place(int replica, double power, double logActivity) {
      all.get(replica).place(power, logActivity);
    }

    @Override
    public void sweep() {
      for (int replica = 0; replica < all.size(); replica++) {
        all.get(replica).sweep();
      }
    }

    @Override
    public double tempered(int replica) {
      return all.get(replica).tempered();
    }

    @Override
    public long tally(int replica) {
      return all.get(replica).tally();
    }

    @Override
    public double energy(int replica) {
      return all.get(replica).energy();
    }

    @Override
    public boolean isFeasible(int replica) {
      return tally(replica) == 0;
    }

    @Override
    public void read(int replica, int[] counts) {
      System.arraycopy(all.get(replica).counts(), 0, counts, 0, counts.length);
    }

    @Override
    public int[] snapshot(int replica) {
      return all.get(replica).counts().clone();
    }

    @Override
    public void refresh() {
      all.forEach(Walk::refresh);
    }

    @Override
    public void transfer(Archive archive) {
      for (Walk walk : all) {
        archive.values(walk.counts());
        walk.transfer(archive);
        if (archive.isRestoring()) {
          walk.refresh();
        }
      }
    }
  }
}
