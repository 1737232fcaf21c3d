package org.sojourn.exact;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntIterator;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.density.Factor;
import org.sojourn.kernel.random.Randomness;

/**
 * Picks a block by randomised min-fill, which holds a variable still whenever no small table is
 * left. It holds those that are far from a random centre, and spares those that a table's zeros
 * determine, since holding one of them would pin its parents too. One thread owns it.
 */
final class BlockSearch {
  /** A variable that would pin others counts for this much when one must be held. */
  private static final double PINNING = 0.02;

  /**
   * In distances, a table with zeros is up to this many times longer or shorter than one without.
   */
  private static final double MOST_STRETCH = 30;

  /** On a large model, the variable to hold is the best of this many. */
  private static final int CANDIDATES = 1500;

  private final BlockPool pool;
  private final Deadline deadline;
  private final Problem problem;
  private final Randomness random;
  private final double largest;
  private final FillGraph graph;
  private final double[] keys;
  private final double[] noise;
  private final PriorityQueue<FillGraph.Entry> queue = new PriorityQueue<>();

  private final IntArrayList variables = new IntArrayList();
  private final List<int[]> separators = new ArrayList<>();

  /** The rough nanoseconds that it has taken. */
  double spent;

  /** No table of the block will have more entries than the largest, unless one variable has. */
  BlockSearch(BlockPool pool, double largest, Randomness random, Deadline deadline) {
    this.deadline = deadline;
    this.pool = pool;
    problem = pool.problem;
    this.random = random;
    this.largest = largest;
    int size = problem.states().length;
    graph = new FillGraph(size, work -> spent += work);
    keys = new double[size];
    noise = DoubleStream.generate(() -> 1 + random.uniform()).limit(size).toArray();
  }

  /**
   * Each variable's rank in the distance from the centre, from near 0 up to 1, by Dijkstra's
   * method.
   */
  private double[] remoteness() {
    double stretch = Math.pow(MOST_STRETCH, 2 * random.uniform() - 1);
    double[] ranks = new double[keys.length];
    boolean[] crossed = new boolean[problem.factors().size()];
    int reached = 0;
    for (int centre : random.permutation(ranks.length)) {
      queue.add(new FillGraph.Entry(0, centre));
      for (FillGraph.Entry next = queue.poll(); next != null; next = queue.poll()) {
        int variable = next.variable();
        if (ranks[variable] > 0) {
          continue;
        }
        ranks[variable] = (double) ++reached / ranks.length;
        spent += 10 * FillGraph.LOOK_UP * pool.tablesOf[variable].length;
        for (int number : pool.tablesOf[variable]) {
          Factor table = problem.factors().get(number);
          double distance =
              next.key() + (table.hasZeros() ? stretch : 1) * (0.5 + random.uniform());
          for (int other = 0; !crossed[number] && other < table.scope().length; other++) {
            queue.add(new FillGraph.Entry(distance, table.scope()[other]));
          }
          crossed[number] = true;
        }
      }
    }

    return ranks;
  }

  /**
   * Its cutset is the variables that are held. Those with one state are in neither list.
   *
   * @param share of the loose variables, about this many are tried, and the rest held from the
   *     start
   * @param spared how many times less gladly each variable is held
   */
  EliminationOrder order(double share, IntToDoubleFunction spared) {
    double[] holdable = remoteness();
    Arrays.setAll(
        holdable,
        v ->
            holdable[v]
                * (1 + random.uniform())
                * (pool.pins.determined()[v] || (share < 1 && pool.pins.pinning()[v]) ? PINNING : 1)
                / spared.applyAsDouble(v));
    boolean[] free = new boolean[keys.length];
    for (int v = 0; v < free.length; v++) {
      free[v] =
          share == 1 || !pool.pins.loose()[v] || random.uniform() < share * spared.applyAsDouble(v);
    }
    IntArrayList left = begin(v -> free[v]);
    for (int unheld = left.size(); eliminate() < unheld; unheld--) {
      deadline.check();
      int variable = toHold(left, holdable);
      keys[variable] = Double.NaN;
      graph.hold(variable).forEach(this::enqueue);
    }
    return end();
  }

  /** An order that frees these variables and no others, or null if they are too wide. */
  @Nullable EliminationOrder exactly(IntPredicate free) {
    int size = begin(free).size();
    return eliminate() < size ? null : end();
  }

  /** Returns those of the free variables that have more than one state. */
  private IntArrayList begin(IntPredicate free) {
    IntOpenHashSet unread = new IntOpenHashSet();
    for (Factor table : problem.factors()) {
      deadline.check();
      graph.join(Arrays.stream(table.scope()).filter(free).toArray(), unread);
    }
    IntArrayList left = new IntArrayList(moving().filter(free).toArray());
    left.forEach(this::enqueue);
    return left;
  }

  private IntStream moving() {
    return IntStream.range(0, keys.length).filter(v -> problem.states()[v] > 1);
  }

  /**
   * Sums variables out for as long as their tables are small. Returns how many have been, in all.
   */
  private int eliminate() {
    for (FillGraph.Entry next = queue.poll(); next != null; next = queue.poll()) {
      int variable = next.variable();
      if (next.key() == keys[variable]) {
        if (variables.size() % 64 == 0) {
          deadline.check();
        }
        keys[variable] = Double.NaN;
        int[] separator = graph.adjacent[variable].toIntArray();
        variables.add(variable);
        separators.add(separator);
        graph.eliminate(variable, separator).forEach(this::enqueue);
      }
    }
    return variables.size();
  }

  private EliminationOrder end() {
    IntOpenHashSet freed = new IntOpenHashSet(variables);
    return new EliminationOrder(
        problem.states(),
        variables.toIntArray(),
        separators.stream()
            .map(separator -> Arrays.stream(separator).filter(freed::contains).toArray())
            .toArray(int[][]::new),
        moving().filter(v -> !freed.contains(v)).toArray());
  }

  /** A variable whose table would be too large waits outside the queue. */
  private void enqueue(int variable) {
    if (Double.isNaN(keys[variable])) {
      return;
    }
    IntOpenHashSet neighbours = graph.adjacent[variable];
    double entries = problem.states()[variable];
    for (IntIterator each = neighbours.iterator(); entries <= largest && each.hasNext(); ) {
      entries *= problem.states()[each.nextInt()];
    }
    spent += 10 * FillGraph.LOOK_UP;
    keys[variable] = Double.POSITIVE_INFINITY;
    if (entries <= largest || neighbours.isEmpty()) {
      keys[variable] = noise[variable] * (graph.fill[variable] + 1e-3 * neighbours.size());
      queue.add(new FillGraph.Entry(keys[variable], variable));
    }
  }

  /** It drops from the list those that it finds are gone. */
  private int toHold(IntArrayList left, double[] holdable) {
    int best = -1;
    double highest = -1;
    for (int k = 0; k < Math.min(CANDIDATES, left.size()); spent += 5) {
      int pick = left.size() > CANDIDATES ? k + random.below(left.size() - k) : k;
      int variable = left.set(pick, left.getInt(k));
      if (Double.isNaN(keys[variable])) {
        left.set(k, left.topInt());
        left.popInt();
        continue;
      }
      left.set(k++, variable);
      double score = graph.adjacent[variable].size() * holdable[variable];
      if (score > highest) {
        highest = score;
        best = variable;
      }
    }
    return best;
  }
}
