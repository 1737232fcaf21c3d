package org.sojourn.exact;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntIterator;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sojourn.Deadline;
import org.sojourn.density.Factor;
import org.sojourn.density.Groups;
import org.sojourn.kernel.random.Randomness;

/**
 * Picks a block by randomised min-fill, which holds a variable still whenever no small table is
 * left. It holds those that are far from a random centre, and spares those that a table's zeros
 * determine, since holding one of them would pin its parents too. One thread owns it.
 */
final class BlockSearch {
  /** A variable that is determined counts for this much when one must be held. */
  private static final double DETERMINED = 0.02;

  /**
   * In distances, a table with zeros is up to this many times longer or shorter than one without.
   */
  private static final double MOST_STRETCH = 30;

  /** On a large model, the variable to hold is the best of this many. */
  private static final int CANDIDATES = 1500;

  private final Problem problem;
  private final Randomness random;
  private final double largest;
  private final FillGraph graph;
  private final double[] keys;
  private final double[] noise;
  private final PriorityQueue<FillGraph.Entry> queue = new PriorityQueue<>();

  /** How gladly each variable is held. */
  private final double[] holdable;

  /** The rough nanoseconds that it has taken. */
  double spent;

  /** No table of the block will have more entries than the largest, unless one variable has. */
  BlockSearch(
      Problem problem,
      Groups around,
      int[] tableOf,
      boolean[] determined,
      double largest,
      Randomness random) {
    this.problem = problem;
    this.random = random;
    this.largest = largest;
    int size = problem.states().length;
    graph = new FillGraph(size, work -> spent += work);
    keys = new double[size];
    noise = DoubleStream.generate(() -> 1 + random.uniform()).limit(size).toArray();
    holdable = remoteness(around, tableOf);
    Arrays.setAll(
        holdable, v -> holdable[v] * (1 + random.uniform()) * (determined[v] ? DETERMINED : 1));
  }

  /**
   * Each variable's rank in the distance from the centre, from near 0 up to 1, by Dijkstra's
   * method.
   */
  private double[] remoteness(Groups around, int[] tableOf) {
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
        for (int k = around.start(variable); k < around.end(variable); k++) {
          int number = tableOf[around.item(k)];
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
    spent += 10 * FillGraph.LOOK_UP * tableOf.length;
    return ranks;
  }

  /** Its cutset is the variables that are held. Those with one state are in neither list. */
  EliminationOrder order(Deadline deadline) {
    IntOpenHashSet unread = new IntOpenHashSet();
    problem.factors().forEach(table -> graph.join(table.scope(), unread));
    IntArrayList left =
        new IntArrayList(
            IntStream.range(0, keys.length).filter(v -> problem.states()[v] > 1).toArray());
    left.forEach(this::enqueue);
    IntArrayList variables = new IntArrayList();
    List<int[]> separators = new ArrayList<>();
    IntOpenHashSet held = new IntOpenHashSet();
    for (int remaining = left.size(); remaining > 0; ) {
      FillGraph.Entry next = queue.poll();
      if (next != null && next.key() != keys[next.variable()]) {
        continue;
      }
      int variable = next == null ? toHold(left) : next.variable();
      keys[variable] = Double.NaN;
      remaining--;
      if (next == null) {
        deadline.check();
        held.add(variable);
        graph.hold(variable).forEach(this::enqueue);
      } else {
        int[] separator = graph.adjacent[variable].toIntArray();
        variables.add(variable);
        separators.add(separator);
        graph.eliminate(variable, separator).forEach(this::enqueue);
      }
    }
    return new EliminationOrder(
        problem.states(),
        variables.toIntArray(),
        separators.stream()
            .map(separator -> Arrays.stream(separator).filter(v -> !held.contains(v)).toArray())
            .toArray(int[][]::new),
        held.intStream().sorted().toArray());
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

  private int toHold(IntArrayList left) {
    left.removeIf(v -> Double.isNaN(keys[v]));
    int first = random.below(left.size());
    int best = -1;
    double highest = -1;
    for (int k = 0; k < Math.min(CANDIDATES, left.size()); k++) {
      int variable = left.getInt((first + k) % left.size());
      double score = graph.adjacent[variable].size() * holdable[variable];
      if (score > highest) {
        highest = score;
        best = variable;
      }
    }
    spent += 3.0 * left.size();
    return best;
  }
}
