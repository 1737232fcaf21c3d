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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.density.Factor;
import org.sojourn.kernel.random.Randomness;

/**
 * Searches for a cheap order by randomised min-fill (Kask, Gelfand, Otten and Dechter, 2011).
 * Min-fill does badly on lattices, so some tries are also drawn along the file's order or outward
 * from an edge. The search takes a small share of the work that it hopes to save, and is the same
 * every time.
 */
final class OrderSearch {
  private static final double SHARE = 0.15;

  /** Rough nanoseconds for a look-up in a set of neighbours. */
  private static final double LOOK_UP = 12;

  private final Problem problem;
  private final Deadline deadline;
  private final Randomness random = new Randomness(1, 0);
  private final int size;
  private IntOpenHashSet[] adjacent = new IntOpenHashSet[0];

  /** For each variable, the pairs of its neighbours that are not yet joined. */
  private long[] fill = new long[0];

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

  private record Entry(double key, int variable) implements Comparable<Entry> {
    @Override
    public int compareTo(Entry other) {
      return key != other.key ? Double.compare(key, other.key) : variable - other.variable;
    }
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
            fill[v] == 0
                ? -1.0 / (1 + adjacent[v].size())
                : pulls[v]
                    + noise[v]
                        * (fill[v] + 1e-3 * adjacent[v].size())
                        * (attempt % 2 == 0 ? 1 : meanLogStates(v));
    double[] keys = IntStream.range(0, size).mapToDouble(key).toArray();
    PriorityQueue<Entry> queue =
        new PriorityQueue<>(IntStream.range(0, size).mapToObj(v -> new Entry(keys[v], v)).toList());
    IntArrayList variables = new IntArrayList();
    List<int[]> separators = new ArrayList<>();
    double entries = 0;
    for (Entry next = queue.poll(); next != null; next = queue.poll()) {
      int variable = next.variable;
      if (next.key == keys[variable]) {
        keys[variable] = Double.NaN;
        int[] separator = adjacent[variable].toIntArray();
        entries +=
            Arrays.stream(separator)
                .mapToDouble(v -> problem.states()[v])
                .reduce(problem.states()[variable], (a, b) -> a * b);
        if (20 * entries > bound || deadline.hasPassed()) {
          return null;
        }
        variables.add(variable);
        separators.add(separator);
        eliminate(variable, separator)
            .forEach(
                v -> {
                  if (v != variable) {
                    keys[v] = key.applyAsDouble(v);
                    queue.add(new Entry(keys[v], v));
                    spent += 10 * LOOK_UP;
                  }
                });
      }
    }
    return new EliminationOrder(
        problem.states(), variables.toIntArray(), separators.toArray(int[][]::new), new int[0]);
  }

  private double meanLogStates(int variable) {
    spent += LOOK_UP * adjacent[variable].size();
    return adjacent[variable]
        .intStream()
        .mapToDouble(v -> 32 - Integer.numberOfLeadingZeros(problem.states()[v] - 1))
        .average()
        .orElse(1);
  }

  /** Builds the graph afresh, unless one table is already too large. */
  private boolean connect(double bound) {
    adjacent =
        Stream.generate(() -> new IntOpenHashSet(4)).limit(size).toArray(IntOpenHashSet[]::new);
    fill = new long[size];
    spent += 2000 + 60 * LOOK_UP * size;
    IntOpenHashSet unread = new IntOpenHashSet();
    for (Factor factor : problem.factors()) {
      join(factor.scope(), unread);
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
      adjacent[from].forEach(
          v -> {
            if (depths[v] == 0) {
              depths[v] = depths[from] + 1;
              queue.add(v);
            }
          });
    }
    return depths;
  }

  /** Returns the variables whose fill changed. */
  private IntOpenHashSet eliminate(int variable, int[] separator) {
    IntOpenHashSet changed = new IntOpenHashSet(separator);
    join(separator, changed);
    for (int v : separator) {
      fill[v] -= adjacent[v].size() - separator.length;
      adjacent[v].remove(variable);
    }
    return changed;
  }

  private void join(int[] clique, IntOpenHashSet changed) {
    spent += LOOK_UP * (5 + clique.length * clique.length / 2.0);
    for (int i = 0; i < clique.length; i++) {
      for (int j = 0; j < i; j++) {
        if (!adjacent[clique[i]].contains(clique[j])) {
          addEdge(clique[i], clique[j], changed);
        }
      }
    }
  }

  private void addEdge(int a, int b, IntOpenHashSet changed) {
    IntOpenHashSet fewer = adjacent[adjacent[a].size() < adjacent[b].size() ? a : b];
    IntOpenHashSet more = adjacent[adjacent[a].size() < adjacent[b].size() ? b : a];
    int common = 0;
    for (int v : fewer.toIntArray()) {
      if (more.contains(v)) {
        common++;
        fill[v]--;
        changed.add(v);
      }
    }
    spent += LOOK_UP * (8 + 2.0 * fewer.size());
    fill[a] += adjacent[a].size() - common;
    fill[b] += adjacent[b].size() - common;
    adjacent[a].add(b);
    adjacent[b].add(a);
  }
}
