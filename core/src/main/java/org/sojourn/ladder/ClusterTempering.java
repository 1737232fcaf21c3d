package org.sojourn.ladder;

import java.util.Arrays;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.cluster.ClusterModel;
import org.sojourn.sampler.cluster.Clusters;

/**
 * f^b with cluster moves on every rung. In the reference, all states that are not ruled out are
 * equally likely.
 */
record ClusterTempering(ClusterModel model, int dimension) implements Tempering {
  @Override
  public double logZOfReference() {
    return model.logStates();
  }

  @Override
  public double sweepCost() {
    return 60 + model.sweepCost();
  }

  @Override
  public Replicas start(int[][] snapshots, Randomness random) {
    OneByOne replicas =
        new OneByOne(
            Arrays.stream(snapshots)
                .map(counts -> new Clusters(model, model.valuesOf(counts), random))
                .toArray(Clusters[]::new),
            new double[snapshots.length],
            dimension);
    replicas.refresh();
    return replicas;
  }

  private record OneByOne(Clusters[] all, double[] energies, int dimension) implements Replicas {
    @Override
    public void place(int replica, double power, double logActivity) {
      all[replica].setPower(power);
    }

    @Override
    public void sweep() {
      for (Clusters replica : all) {
        replica.sweep();
      }
      refresh();
    }

    @Override
    public void refresh() {
      for (int k = 0; k < all.length; k++) {
        energies[k] = all[k].energy();
      }
    }

    @Override
    public double tempered(int replica) {
      return -energies[replica];
    }

    @Override
    public void read(int replica, int[] counts) {
      all[replica].write(counts);
    }

    @Override
    public int[] snapshot(int replica) {
      int[] counts = new int[dimension];
      read(replica, counts);
      return counts;
    }

    @Override
    public void transfer(Archive archive) {
      for (int k = 0; k < all.length; k++) {
        int[] counts = snapshot(k);
        archive.values(counts);
        all[k].read(counts);
      }
    }
  }
}
