package org.sojourn.exact;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.density.Factor;
import org.sojourn.exact.FillGraph.Entry;
import org.sojourn.kernel.random.Randomness;

/**
 * Searches for a cheap order by randomised min-fill (Kask, Gelfand, Otten and Dechter, 2011).
 * Min-fill does badly on lattices, so some tries are also drawn along the file's order or outward
 * from an edge. The search takes a small share of the work that it hopes to save, and is the same
 * every time.
 */
final class OrderSearch {
  private static final double SHARE = 0.15;

  private final Problem problem;
  private final Deadline deadline;
  private final Randomness random = new Randomness(1, 0);
  private final int size;
  private FillGraph graph = new FillGraph(0, work -> {});
  private double spent;

  private OrderSearch(Problem problem, Deadline deadline) {
    this.deadline = deadline;
    this.problem = problem;
    size = problem.states().length;
  }

  static @Nullable EliminationOrder best(Problem problem, Budget budget) {
    OrderSearch search = new OrderSearch(problem, budget.deadline());
    EliminationOrder best = null;
    double bound = budget.work();
    for (int attempt = 0;
        attempt == 0 || (search.spent < SHARE * bound && !budget.deadline().hasPassed());
        attempt++) {
      EliminationOrder found = search.attempt(attempt, bound);
      EliminationOrder order = found == null ? null : found.conditioned(budget);
      if (order != null && order.fits(budget) && order.work() <= bound) {
        best = order;
        bound = order.work();
      }
    }
    return best;
  }

  /** Null once its messages alone pass the bound on work. */
  private @Nullable EliminationOrder attempt(int attempt, double bound) {
    if (!connect(bound)) {
      return null;
    }
    double[] pulls = pulls(attempt);
    double spread = attempt < 3 ? 0 : random.uniform();
    double[] noise =
        DoubleStream.generate(() -> 1 + spread * random.uniform()).limit(size).toArray();
    // On odd tries, a neighbour with many states counts for more.
    IntToDoubleFunction key =
        v ->
            graph.fill[v] == 0
                ? -1.0 / (1 + graph.adjacent[v].size())
                : pulls[v]
                    + noise[v]
                        * (graph.fill[v] + 1e-3 * graph.adjacent[v].size())
                        * (attempt % 2 == 0 ? 1 : meanLogStates(v));
    double[] keys = IntStream.range(0, size).mapToDouble(key).toArray();
    PriorityQueue<Entry> queue =
        new PriorityQueue<>(IntStream.range(0, size).mapToObj(v -> new Entry(keys[v], v)).toList());
    IntArrayList variables = new IntArrayList();
    List<int[]> separators = new ArrayList<>();
    double entries = 0;
    for (Entry next = queue.poll(); next != null; next = queue.poll()) {
      int variable = next.variable();
      if (next.key() == keys[variable]) {
        keys[variable] = Double.NaN;
        int[] separator = graph.adjacent[variable].toIntArray();
        entries +=
            Arrays.stream(separator)
                .mapToDouble(v -> problem.states()[v])
                .reduce(problem.states()[variable], (a, b) -> a * b);
        if (20 * entries > bound || deadline.hasPassed()) {
          return null;
        }
        variables.add(variable);
        separators.add(separator);
        graph
            .eliminate(variable, separator)
            .forEach(
                v -> {
                  if (v != variable) {
                    keys[v] = key.applyAsDouble(v);
                    queue.add(new Entry(keys[v], v));
                    spent += 10 * FillGraph.LOOK_UP;
                  }
                });
      }
    }
    return new EliminationOrder(
        problem.states(), variables.toIntArray(), separators.toArray(int[][]::new), new int[0]);
  }

  private double meanLogStates(int variable) {
    spent += FillGraph.LOOK_UP * graph.adjacent[variable].size();
    return graph
        .adjacent[variable]
        .intStream()
        .mapToDouble(v -> 32 - Integer.numberOfLeadingZeros(problem.states()[v] - 1))
        .average()
        .orElse(1);
  }

  /** Builds the graph afresh, unless one table is already too large. */
  private boolean connect(double bound) {
    graph = new FillGraph(size, work -> spent += work);
    IntOpenHashSet unread = new IntOpenHashSet();
    for (Factor factor : problem.factors()) {
      graph.join(factor.scope(), unread);
      if (spent > bound || deadline.hasPassed()) {
        return false;
      }
    }
    return true;
  }

  private double[] pulls(int attempt) {
    if (attempt == 1) {
      return IntStream.range(0, size).mapToDouble(v -> 1e6 * v).toArray();
    }
    if (attempt % 4 != 2) {
      return new double[size];
    }
    int[] depths = depthsFrom(random.below(size));
    int[] outward =
        depthsFrom(
            IntStream.range(0, size)
                .boxed()
                .max(Comparator.comparingInt(v -> depths[v]))
                .orElseThrow());
    double pull = attempt == 2 ? 1e6 : Math.exp(4 * random.uniform());
    return Arrays.stream(outward).mapToDouble(depth -> pull * depth).toArray();
  }

  private int[] depthsFrom(int root) {
    int[] depths = new int[size];
    IntArrayList queue = IntArrayList.of(root);
    depths[root] = 1;
    for (int next = 0; next < queue.size(); next++) {
      int from = queue.getInt(next);
      graph.adjacent[from].forEach(
          v -> {
            if (depths[v] == 0) {
              depths[v] = depths[from] + 1;
              queue.add(v);
            }
          });
    }
    return depths;
  }
}
