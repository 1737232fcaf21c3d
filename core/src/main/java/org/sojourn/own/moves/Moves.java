package org.sojourn.own.moves;

import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.InputException;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.own.Box;
import org.sojourn.own.Move;

/**
 * Finds the moves that keep a model's equalities. One thread owns it, and the sets that it gives
 * are shared.
 */
public final class Moves {
  /** The entries that all the bases of the pools may read, after the first of each. */
  private static final double WORK = 2e7;

  /**
   * Equalities that need a pool, and the different directions and the solutions that it has so far.
   */
  private record Pool(
      int[] block, int[] members, Map<IntList, Move> directions, List<Int2LongMap> solutions) {
    MoveSet moves() {
      List<Move> all = List.copyOf(directions.values());
      return new PoolMoves(
          all,
          Math.min(2 * all.size(), members.length),
          solutions.isEmpty() ? null : new Rounding(members, solutions.get(0), all));
    }
  }

  private final Equalities equalities;
  private final List<MoveSet> fixedSets = new ArrayList<>();
  private final List<Pool> pools = new ArrayList<>();
  private double work;

  /** The user's own directions are on the components, and keep the equalities. */
  public Moves(Equalities equalities, List<Move> own) {
    this.equalities = equalities;
    int[] sides = new int[equalities.rows.size()];
    int[] rowOf = new int[equalities.box.size()];
    int[] columnOf = new int[equalities.box.size()];
    for (int[] block : equalities.blocks()) {
      int[] members = equalities.membersOf(block);
      Equality first = equalities.rows.get(block[0]);
      if (block.length == 1
          && Arrays.stream(first.coefficients()).allMatch(factor -> factor == 1)) {
        fixedSets.add(new GroupMoves(members));
        continue;
      }
      TableMoves table = TableMoves.of(equalities, block, members, sides, rowOf, columnOf);
      if (table != null) {
        fixedSets.add(table);
        requireEqualTotals(block, sides, table);
      }
      if (table == null || !table.isComplete()) {
        pools.add(new Pool(block, members, new LinkedHashMap<>(), new ArrayList<>()));
      }
    }
    if (!own.isEmpty()) {
      fixedSets.add(new PoolMoves(own, Math.min(own.size(), 4 * equalities.box.size()), null));
    }
  }

  private void requireEqualTotals(int[] block, int[] sides, TableMoves table) {
    if (block.length == table.cells().length + table.cells()[0].length
        && Arrays.stream(block)
                .mapToLong(row -> Integer.signum(sides[row]) * equalities.rows.get(row).total())
                .sum()
            != 0) {
      throw new InputException(
          "no state is allowed: the totals of the rows and those of the columns have different"
              + " sums");
    }
  }

  /**
   * Lets points also move between the components that no equality ties, which keeps any total that
   * the function demands.
   */
  public void addExchanges() {
    int[] loose =
        IntStream.range(0, equalities.box.size()).filter(c -> !equalities.ties(c)).toArray();
    if (loose.length > 1) {
      fixedSets.add(new GroupMoves(loose));
    }
  }

  /**
   * Whether they are known to connect all the states within the bounds that keep the equalities.
   */
  public boolean areProvedToConnect() {
    return pools.isEmpty();
  }

  /**
   * Adds a basis to each pool, which suits the states near these counts: its pivots are likely to
   * be components that are far from their bounds. Returns whether there is work left for another.
   *
   * @throws InputException if no whole numbers keep the equalities
   */
  public boolean addBases(int[] counts, Randomness random) {
    int[] ranges = equalities.box.ranges;
    double[] room = new double[counts.length];
    Arrays.setAll(
        room, c -> Math.log(Math.min(counts[c], ranges[c] - counts[c]) + 0.5) + random.gaussian());
    for (Pool pool : pools) {
      int[] order = pool.members.clone();
      IntArrays.mergeSort(order, (a, b) -> Double.compare(room[b], room[a]));
      Lattice.Basis basis = Lattice.of(equalities, pool.block, order);
      work += basis.work();
      Optional.ofNullable(basis.solution()).ifPresent(pool.solutions::add);
      for (Move direction : basis.directions()) {
        if (IntStream.range(0, direction.size)
            .allMatch(k -> Math.abs((long) direction.steps[k]) <= Box.LIMIT)) {
          IntArrayList spelling = new IntArrayList(direction.components);
          spelling.addElements(spelling.size(), direction.steps);
          pool.directions.putIfAbsent(spelling, direction);
        }
      }
    }
    return !pools.isEmpty() && work < WORK;
  }

  /** All the sets so far. */
  public List<MoveSet> sets() {
    return Stream.concat(fixedSets.stream(), pools.stream().map(Pool::moves)).toList();
  }
}
