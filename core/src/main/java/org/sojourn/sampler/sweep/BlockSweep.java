package org.sojourn.sampler.sweep;

import org.sojourn.archive.Archive;
import org.sojourn.exact.BlockMover;
import org.sojourn.exact.BlockPool;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;

/**
 * Gibbs's rule on large blocks of variables. A step draws one block, picked at random, and then
 * each other variable alone.
 */
public final class BlockSweep implements Sampler {
  private final BlockPool pool;
  private final BlockMover mover;
  private final int[] counts;
  private final int[] before;
  private final int[] values;

  public BlockSweep(BlockPool pool, int[] counts, Randomness random) {
    this.pool = pool;
    this.counts = counts;
    mover = BlockMover.forSampling(pool, random);
    before = counts.clone();
    values = new int[pool.variables()];
    refresh();
  }

  @Override
  public void advance(long steps, Trajectory trajectory) {
    for (long step = 0; step < steps; step++) {
      System.arraycopy(counts, 0, before, 0, counts.length);
      mover.draw(pool.plain(), values);
      pool.write(values, counts);
      trajectory.recordChanges(before, counts);
      trajectory.record(1, -pool.logF(values), 0, 0);
    }
  }

  @Override
  public double[] conditionals() {
    return mover.conditionals;
  }

  @Override
  public void refresh() {
    pool.read(counts, values);
  }

  @Override
  public void transfer(Archive archive) {
    mover.transfer(archive);
  }
}
