package org.sojourn.ladder;

import java.util.stream.IntStream;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.walkers.WalkerModel;
import org.sojourn.sampler.walkers.Walkers;

/**
 * f^b with a rung for each of many walkers. In the reference, sites are independent and weigh 1/y!
 * alone.
 */
record WalkerTempering(WalkerModel model, SamplerKind kind, Kernel kernel, Mirror mirror)
    implements Tempering {

  @Override
  public double logZOfReference() {
    return model.size() * Tempering.logZOfFreeCount(model.depth());
  }

  @Override
  public int rungsTogether() {
    return model.walkers();
  }

  @Override
  public double sweepCost() {
    return model.sweepCost();
  }

  @Override
  public Replicas start(int[][] snapshots, Randomness random) {
    int each = model.walkers();
    // Walkers that are left over idle at the last state.
    return new Bundled(
        IntStream.range(0, (snapshots.length + each - 1) / each)
            .mapToObj(
                k ->
                    model.start(
                        kind,
                        kernel,
                        random,
                        walker -> snapshots[Math.min(snapshots.length - 1, k * each + walker)]))
            .toArray(Walkers[]::new),
        each);
  }

  private record Bundled(Walkers[] bundles, int each) implements Replicas {
    @Override
    public void place(int replica, double power, double logActivity) {
      bundles[replica / each].setBeta(replica % each, power);
    }

    @Override
    public void sweep() {
      for (Walkers bundle : bundles) {
        bundle.sweep();
      }
    }

    @Override
    public double tempered(int replica) {
      return -bundles[replica / each].energy(replica % each);
    }

    @Override
    public void read(int replica, int[] counts) {
      bundles[replica / each].read(replica % each, counts);
    }

    @Override
    public int[] snapshot(int replica) {
      int[] counts = new int[bundles[0].model().size()];
      read(replica, counts);
      return counts;
    }

    @Override
    public void transfer(Archive archive) {
      for (Walkers bundle : bundles) {
        bundle.transfer(archive);
      }
    }
  }
}
