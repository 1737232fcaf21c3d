package org.sojourn.exact;

import java.util.ArrayList;
import java.util.List;
import org.sojourn.Deadline;
import org.sojourn.kernel.random.Randomness;

/**
 * Blocks that are made for one search's states. Where a block can free only a few of the loose
 * variables, they should be those whose tables lie furthest below their largest entries, such as
 * the diseases that the state blames. Such a choice would bias a sampler. One thread owns it.
 */
final class FittedBlocks {
  private static final int KEPT = 128;

  private final BlockPool pool;
  private final Randomness random;
  private final Deadline deadline;
  private final List<Block> blocks = new ArrayList<>();
  private long made;

  FittedBlocks(BlockPool pool, Randomness random, Deadline deadline) {
    this.pool = pool;
    this.random = random;
    this.deadline = deadline;
  }

  /** A new block for these states once the moves have paid for one, and otherwise a recent one. */
  Block next(int[] values, long move) {
    if ((double) (move - 1) * pool.moveCost() < (double) made * pool.makingCost) {
      return blocks.get(random.below(blocks.size()));
    }
    made++;
    if (blocks.size() >= Math.min(KEPT, pool.paidFor(move))) {
      blocks.remove(0);
    }
    blocks.add(pool.make(random, v -> 1 + regret(v, values), deadline));
    return blocks.get(blocks.size() - 1);
  }

  /** How far a variable's tables lie below their largest entries, in logs. */
  private double regret(int variable, int[] values) {
    double regret = 0;
    for (int table : pool.tablesOf[variable]) {
      regret -= pool.plain().logs()[table][pool.problem.factors().get(table).entry(values)];
    }
    return regret;
  }
}
