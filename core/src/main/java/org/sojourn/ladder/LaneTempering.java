package org.sojourn.ladder;

import java.util.stream.IntStream;
import org.sojourn.kernel.Archive;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Randomness;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.walkers.Bundle;
import org.sojourn.sampler.walkers.LaneModel;

/** f^b with a rung in each lane. In the reference, sites are independent and weigh 1/y! alone. */
record LaneTempering(LaneModel model, SamplerKind kind, Kernel kernel, Mirror mirror)
    implements Tempering {
  private static final int WALKERS = Bundle.WALKERS;

  @Override
  public double logZOfReference() {
    double sum = 1;
    for (int count = model.depth(); count > 0; count--) {
      sum = 1 + sum / count;
    }
    return model.size() * Math.log(sum);
  }

  @Override
  public int rungsTogether() {
    return WALKERS;
  }

  @Override
  public double sweepCost() {
    return model.sweepCost();
  }

  @Override
  public Replicas start(int[][] snapshots, Randomness random) {
    // Lanes that are left over idle at the last state.
    return new InLanes(
        IntStream.range(0, (snapshots.length + WALKERS - 1) / WALKERS)
            .mapToObj(
                k ->
                    new Bundle(
                        model,
                        kind,
                        kernel,
                        random,
                        lane -> snapshots[Math.min(snapshots.length - 1, k * WALKERS + lane)]))
            .toArray(Bundle[]::new));
  }

  private record InLanes(Bundle[] bundles) implements Replicas {
    @Override
    public void place(int replica, double power, double logActivity) {
      bundles[replica / WALKERS].setBeta(replica % WALKERS, power);
    }

    @Override
    public void sweep() {
      for (Bundle bundle : bundles) {
        bundle.sweep();
      }
    }

    @Override
    public double tempered(int replica) {
      return -bundles[replica / WALKERS].energy(replica % WALKERS);
    }

    @Override
    public void read(int replica, int[] counts) {
      bundles[replica / WALKERS].read(replica % WALKERS, counts);
    }

    @Override
    public int[] snapshot(int replica) {
      int[] counts = new int[bundles[0].model().size()];
      read(replica, counts);
      return counts;
    }

    @Override
    public void transfer(Archive archive) {
      for (Bundle bundle : bundles) {
        bundle.transfer(archive);
      }
    }
  }
}
