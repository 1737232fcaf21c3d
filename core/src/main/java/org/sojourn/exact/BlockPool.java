package org.sojourn.exact;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.InputException;
import org.sojourn.density.Density;
import org.sojourn.density.Factor;
import org.sojourn.density.Groups;
import org.sojourn.density.Layout;
import org.sojourn.kernel.random.Randomness;

/**
 * The blocks of a factor graph or a quadratic model. A block is a set of variables that elimination
 * can draw together once the others are held still. Each is made when it is first needed, from a
 * seed of its own. Threads may share it.
 */
public final class BlockPool {
  /** The most entries in a table of a block. */
  private static final int LARGEST_TABLE = 1024;

  private static final int MOST_BLOCKS = 256;
  private static final int FEWEST_BLOCKS = 8;

  /** The ints that all the blocks may hold. */
  private static final double MOST_INTS = 6e7;

  final Problem problem;

  /** Each variable's places in the tables' scopes, laid end to end, and the table of each place. */
  final Groups around;

  final int[] tableOf;
  private final boolean[] determined;
  private final AtomicReferenceArray<@Nullable Block> blocks =
      new AtomicReferenceArray<>(MOST_BLOCKS);
  private final Block first;
  private final double makingCost;
  private final BlockTables plain;

  private BlockPool(Problem problem, Deadline deadline) {
    this.problem = problem;
    IntArrayList variables = new IntArrayList();
    IntArrayList tables = new IntArrayList();
    determined = new boolean[problem.states().length];
    for (int table = 0; table < problem.factors().size(); table++) {
      Factor factor = problem.factors().get(table);
      for (int k = 0; k < factor.scope().length; k++) {
        variables.add(factor.scope()[k]);
        tables.add(table);
        determined[factor.scope()[k]] |= determines(factor, k);
      }
    }
    around = Groups.of(determined.length, variables);
    tableOf = tables.toIntArray();
    BlockSearch search = search(0);
    first = new Block(problem, search.order(deadline));
    makingCost = search.spent + 3.0 * (double) first.size;
    blocks.set(0, first);
    plain = tables((table, log) -> log);
  }

  /** Null for a density that is no product of tables, or is plainly too large. */
  public static @Nullable BlockPool of(Density density, Deadline deadline) {
    Problem problem = Problem.of(density);
    return problem == null ? null : new BlockPool(problem, deadline);
  }

  public static BlockPool require(@Nullable BlockPool pool) {
    if (pool == null) {
      throw new InputException(
          "block needs a factor graph, or a sparse model of spins or bits, with at most 200,000"
              + " variables");
    }
    return pool;
  }

  /** For these tables, in their order, over the states that a layout leaves to its sites. */
  public static BlockPool of(Layout sites, List<Factor> tables) {
    return new BlockPool(Problem.ofSites(sites, tables), Deadline.none());
  }

  /** Whether a table leaves its k-th variable at most one state, whatever the others are. */
  private boolean determines(Factor table, int k) {
    int stride = table.strides()[k];
    int states = problem.states()[table.scope()[k]];
    for (int entry = 0; table.hasZeros() && entry < table.logs().length; entry++) {
      int allowed = 0;
      for (int state = 0; entry / stride % states == 0 && state < states; state++) {
        allowed += table.isZero(entry + state * stride) ? 0 : 1;
      }
      if (allowed > 1) {
        return false;
      }
    }
    return table.hasZeros();
  }

  private BlockSearch search(int number) {
    return new BlockSearch(
        problem, around, tableOf, determined, LARGEST_TABLE, new Randomness(number, 0));
  }

  /** Two threads may make the same block at once, which does no harm. */
  Block get(int number, Deadline deadline) {
    Block block = blocks.get(number);
    if (block == null) {
      block = new Block(problem, search(number).order(deadline));
      blocks.set(number, block);
    }
    return block;
  }

  /** How many blocks can be made in this many rough nanoseconds, and kept. */
  public int affordable(double work) {
    return isWhole()
        ? 1
        : (int)
            Math.max(
                FEWEST_BLOCKS,
                Math.min(
                    MOST_BLOCKS, Math.min(work / makingCost, MOST_INTS / (double) first.size)));
  }

  /** Whether one block frees every variable, so that its draws are independent. */
  public boolean isWhole() {
    return first.held.length == 0;
  }

  /** The share of the variables that can move which a block holds. */
  public double heldShare() {
    return (double) first.held.length / Math.max(1, first.held.length + first.steps.length);
  }

  /** Rough nanoseconds for a move. */
  public double moveCost() {
    return first.cost;
  }

  public BlockTables plain() {
    return plain;
  }

  public BlockTables tables(BlockTables.Tempered tempered) {
    return BlockTables.of(problem.factors(), tempered);
  }

  public int variables() {
    return determined.length;
  }

  /** A table's log at these states of the variables. */
  public double log(int table, int[] values) {
    Factor factor = problem.factors().get(table);
    return factor.logs()[factor.entry(values)];
  }

  public int tableCount() {
    return problem.factors().size();
  }

  public double logF(int[] values) {
    double sum = 0;
    for (int table = 0; table < tableCount(); table++) {
      sum += log(table, values);
    }
    return sum;
  }

  /**
   * Improves one allowed state with parts of another. The variables on which they differ fall into
   * pieces that share no table, and each piece is taken from the other unless that lowers f.
   */
  public void merge(int[] values, int[] other) {
    boolean[] listed = new boolean[values.length];
    boolean[] counted = new boolean[tableCount()];
    IntArrayList piece = new IntArrayList();
    for (int start = 0; start < values.length; start++) {
      if (values[start] == other[start] || listed[start]) {
        continue;
      }
      piece.clear();
      piece.add(start);
      listed[start] = true;
      double gain = 0;
      for (int next = 0; next < piece.size(); next++) {
        for (int k = around.start(piece.getInt(next)); k < around.end(piece.getInt(next)); k++) {
          int table = tableOf[around.item(k)];
          if (!counted[table]) {
            counted[table] = true;
            gain += log(table, other) - log(table, values);
            for (int v : problem.factors().get(table).scope()) {
              if (values[v] != other[v] && !listed[v]) {
                listed[v] = true;
                piece.add(v);
              }
            }
          }
        }
      }
      if (gain >= 0) {
        piece.forEach(v -> values[v] = other[v]);
      }
    }
  }

  /**
   * Writes each variable's state at these counts. A state is numbered among those that it can take.
   */
  public void read(int[] counts, int[] values) {
    for (int v = 0; v < values.length; v++) {
      values[v] = 0;
      for (int state = 1; state < problem.states()[v]; state++) {
        values[v] += state * counts[problem.componentOf()[v][state]];
      }
    }
  }

  public void write(int[] values, int[] counts) {
    problem.write(values, counts);
  }
}
