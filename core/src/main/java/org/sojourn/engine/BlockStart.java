package org.sojourn.engine;

import org.sojourn.Deadline;
import org.sojourn.exact.BlockMover;
import org.sojourn.exact.BlockPool;
import org.sojourn.exact.BlockTables;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Settings;

/**
 * Where a chain of blocks starts if they free each tied set whole. A chain that starts cold can
 * stay for good in a mode of no weight, so it cools from a draw that only the zeros shape.
 */
public final class BlockStart {
  private static final int STAGES = 10;
  private static final int MOST_MOVES_IN_STAGE = 30;

  private BlockStart() {}

  public static int[] cooled(Settings settings, BlockPool pool, Randomness random) {
    int[] counts = settings.density().firstState();
    int[] values = new int[pool.variables()];
    pool.read(counts, values);
    BlockMover mover = BlockMover.forSampling(pool, random);
    mover.draw(pool.raisedTo(0), values);
    double moves = Math.min(MOST_MOVES_IN_STAGE, Budgets.DEFAULT_RUN / STAGES / pool.moveCost());
    Deadline deadline = settings.deadline().fromNow(0.1, 0.1);
    for (int stage = 1; stage < STAGES && !deadline.hasPassed(); stage++) {
      BlockTables tables = pool.raisedTo((double) stage / STAGES);
      for (int move = 0; move < moves && !deadline.hasPassed(); move++) {
        mover.draw(tables, values);
      }
    }
    pool.write(values, counts);
    return counts;
  }
}
