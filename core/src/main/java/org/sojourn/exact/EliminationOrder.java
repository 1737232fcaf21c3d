package org.sojourn.exact;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.graph.Factors;

/**
 * A greedy min-fill order for summing out variables, abandoned as soon as it passes the budget.
 *
 * @param separators for each place in the order, the later variables that its message holds
 */
record EliminationOrder(int[] variables, int[][] separators) {
  /** Entries in all messages together: 256 MB. */
  private static final long MAX_ENTRIES = 1 << 25;

  /** Table reads while the messages are computed: a few seconds. */
  private static final double MAX_READS = 2e9;

  private static final int MAX_SEPARATOR = 25;
  private static final int MAX_VARIABLES = 50_000;

  /** The order for the variables that can move, or null if the graph is too wide. */
  static @Nullable EliminationOrder of(Factors factors, IntPredicate moves) {
    int size = factors.states.length;
    if (size > MAX_VARIABLES) {
      return null;
    }
    IntOpenHashSet[] adjacent = new IntOpenHashSet[size];
    Arrays.setAll(adjacent, v -> new IntOpenHashSet());
    factors.all.forEach(
        factor -> join(adjacent, Arrays.stream(factor.scope()).filter(moves).toArray()));
    long[] keys = new long[size];
    TreeSet<Long> queue = new TreeSet<>();
    IntConsumer requeue =
        v -> {
          queue.remove(keys[v]);
          keys[v] = (1 + score(adjacent, v)) * size + v;
          queue.add(keys[v]);
        };
    IntStream.range(0, size).filter(moves).forEach(requeue);
    int[] variables = new int[queue.size()];
    int[][] separators = new int[queue.size()][];
    double entries = 0;
    double reads = 0;
    for (int place = 0; place < variables.length; place++) {
      int variable = (int) (queue.first() % size);
      queue.pollFirst();
      int[] separator = adjacent[variable].intStream().sorted().toArray();
      double message =
          Arrays.stream(separator).mapToDouble(v -> factors.states[v]).reduce(1, (a, b) -> a * b);
      entries += message;
      reads += message * factors.states[variable] * (factors.around[variable].length + 2);
      if (entries > MAX_ENTRIES || reads > MAX_READS) {
        return null;
      }
      variables[place] = variable;
      separators[place] = separator;
      boolean filled = join(adjacent, separator);
      Arrays.stream(separator).forEach(v -> adjacent[v].remove(variable));
      // New edges also change the scores of the neighbours' neighbours.
      IntStream.concat(
              Arrays.stream(separator),
              Arrays.stream(separator)
                  .filter(v -> filled && adjacent[v].size() <= 4 * MAX_SEPARATOR)
                  .flatMap(v -> adjacent[v].intStream()))
          .distinct()
          .forEach(requeue);
    }
    return new EliminationOrder(variables, separators);
  }

  /** Returns whether any edge was new. */
  private static boolean join(IntOpenHashSet[] adjacent, int[] clique) {
    boolean added = false;
    for (int a : clique) {
      for (int b : clique) {
        added |= a != b && adjacent[a].add(b);
      }
    }
    return added;
  }

  /** The edges that summing this variable out would add, with its degree to break ties. */
  private static long score(IntOpenHashSet[] adjacent, int variable) {
    if (adjacent[variable].size() > MAX_SEPARATOR) {
      return Integer.MAX_VALUE;
    }
    int[] around = adjacent[variable].toIntArray();
    long fill = 0;
    for (int a = 0; a < around.length; a++) {
      for (int b = 0; b < a; b++) {
        fill += adjacent[around[a]].contains(around[b]) ? 0 : 1;
      }
    }
    return fill * (MAX_SEPARATOR + 1) + around.length;
  }
}
