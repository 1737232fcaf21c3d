package org.sojourn.exact;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.InputException;
import org.sojourn.density.Density;
import org.sojourn.density.Factor;
import org.sojourn.density.Layout;
import org.sojourn.kernel.random.Randomness;

/**
 * The blocks of a factor graph or a quadratic model. A block is a set of variables that elimination
 * can draw together once the others are held still. Each is made when it is first needed, from a
 * seed of its own. Threads may share it.
 */
public final class BlockPool {
  /** The most entries in a table of a block. */
  private static final int LARGEST_TABLE = 4096;

  /** A tied set may need more, since to draw it whole is worth much. */
  private static final int LARGEST_TIED_TABLE = 1 << 15;

  private static final int MOST_BLOCKS = 256;

  /** This many are used from the first move, if they can be made in so many rough nanoseconds. */
  private static final int FIRST_BLOCKS = 8;

  private static final double FIRST_MAKING = 1e8;

  private static final double LEAST_FREE_SHARE = 1.0 / 128;

  /** The ints that all the blocks may hold. */
  private static final double MOST_INTS = 6e7;

  final Problem problem;

  /** The tables that hold each variable. */
  final int[][] tablesOf;

  final Pins pins;

  /**
   * Small blocks that between them free each of the {@link TiedSets} whole, or null if one is too
   * wide.
   */
  final Block @Nullable [] cover;

  private final AtomicReferenceArray<@Nullable Block> blocks =
      new AtomicReferenceArray<>(MOST_BLOCKS);

  /** The share of the loose variables that a block tries to free. */
  final double freeShare;

  private final Block first;
  final double makingCost;
  private final double moveCost;
  private final BlockTables plain;

  private BlockPool(Problem problem, Deadline deadline) {
    this.problem = problem;
    List<IntArrayList> tables =
        Stream.generate(() -> new IntArrayList(4)).limit(problem.states().length).toList();
    for (int table = 0; table < problem.factors().size(); table++) {
      for (int v : problem.factors().get(table).scope()) {
        tables.get(v).add(table);
      }
    }
    tablesOf = tables.stream().map(IntArrayList::toIntArray).toArray(int[][]::new);
    pins = Pins.of(problem);
    cover = cover(deadline);
    Trial trial = trial(1, deadline);
    if (cover == null) {
      trial = freeingPins(trial, deadline);
    }
    freeShare = trial.share;
    first = new Block(problem, trial.order);
    makingCost = trial.spent + 3.0 * (double) first.size;
    moveCost =
        first.cost
            + 60.0 * first.held.length
            + (cover == null ? 0 : Arrays.stream(cover).mapToDouble(block -> block.cost).sum());
    blocks.set(0, first);
    plain = raisedTo(1);
  }

  /** Null for a density that is no product of tables, or is plainly too large. */
  public static @Nullable BlockPool of(Density density, Deadline deadline) {
    Problem problem = density.subsets() == null ? Problem.of(density) : null;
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

  /** A search for the first block, which tried to free this share of the loose variables. */
  private record Trial(double share, EliminationOrder order, double spent) {}

  private Trial trial(double share, Deadline deadline) {
    BlockSearch search = search(LARGEST_TABLE, new Randomness(0, 0), deadline);
    EliminationOrder order = search.order(share, v -> 1);
    return new Trial(share, order, search.spent);
  }

  /**
   * Halves the share until no variable that pins others is held. If that fails, the whole share
   * stands.
   */
  private Trial freeingPins(Trial whole, Deadline deadline) {
    Trial trial = whole;
    while (Arrays.stream(trial.order.cutset()).anyMatch(v -> pins.pinning()[v])) {
      if (trial.share <= LEAST_FREE_SHARE) {
        return whole;
      }
      trial = trial(trial.share / 2, deadline);
    }
    return trial;
  }

  /** A new block, which holds each variable so many times less gladly. */
  Block make(Randomness random, IntToDoubleFunction spared, Deadline deadline) {
    return new Block(problem, search(LARGEST_TABLE, random, deadline).order(freeShare, spared));
  }

  /** A huge model gets smaller tables, so that one block cannot fill the memory. */
  private BlockSearch search(int largest, Randomness random, Deadline deadline) {
    return new BlockSearch(this, Math.min(largest, MOST_INTS / variables()), random, deadline);
  }

  private Block @Nullable [] cover(Deadline deadline) {
    int[] familyOf = TiedSets.families(this);
    if (familyOf == null) {
      return null;
    }
    Block[] families = new Block[1 + Arrays.stream(familyOf).max().orElse(-1)];
    for (int k = 0; k < families.length; k++) {
      int family = k;

      EliminationOrder order =
          search(LARGEST_TIED_TABLE, new Randomness(0, 0), deadline)
              .exactly(v -> familyOf[v] == family);
      if (order == null) {
        return null;
      }
      families[k] = new Block(problem, order);
    }
    return families;
  }

  /** Two threads may make the same block at once, which does no harm. */
  Block get(int number, Deadline deadline) {
    Block block = blocks.get(number);
    if (block == null) {
      block = make(new Randomness(number, 0), v -> 1, deadline);
      blocks.set(number, block);
    }
    return block;
  }

  /** How many blocks can be made with the work of this many moves, and kept. */
  int paidFor(long moves) {
    double made =
        Math.max(
            Math.min(FIRST_BLOCKS, FIRST_MAKING / makingCost),
            (double) moves * first.cost / makingCost);
    double kept = Math.min(MOST_BLOCKS, MOST_INTS / (double) first.size);
    return isWhole() ? 1 : (int) Math.max(1, Math.min(made, kept));
  }

  /** Whether one block frees every variable, so that its draws are independent. */
  public boolean isWhole() {
    return first.held.length == 0;
  }

  /** Whether zeros tie some variables together, and every draw frees each such set whole. */
  public boolean hasTiedSets() {
    return cover != null && cover.length > 0;
  }

  /** The share of the variables that can move which a block holds. */
  public double heldShare() {
    return (double) first.held.length / Math.max(1, first.held.length + first.steps.length);
  }

  /** Rough nanoseconds for a move. */
  public double moveCost() {
    return moveCost;
  }

  public BlockTables plain() {
    return plain;
  }

  public BlockTables tables(BlockTables.Tempered tempered) {
    return BlockTables.of(problem.factors(), tempered);
  }

  /** The tables to a power, which leaves their zeros as they are. */
  public BlockTables raisedTo(double power) {
    return tables((table, log) -> Double.isInfinite(log) ? log : power * log);
  }

  public int variables() {
    return tablesOf.length;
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
        for (int table : tablesOf[piece.getInt(next)]) {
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
