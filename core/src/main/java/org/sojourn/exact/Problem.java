package org.sojourn.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Density;
import org.sojourn.density.Factor;
import org.sojourn.density.Layout;
import org.sojourn.density.Pairwise;

/**
 * A product of tables over the variables that can move, each with only the states that it can take.
 *
 * @param componentOf by variable and state, the component that stands for it, or −1 for none
 */
record Problem(int[] states, List<Factor> factors, int[][] componentOf, int components) {
  private static final int MOST_VARIABLES = 200_000;

  /** With more couplings than this to a variable, no order can be narrow. */
  private static final int MOST_COUPLINGS = 32;

  /** Null for a density that is no such product, or is plainly too large. */
  static @Nullable Problem of(Density density) {
    Layout sites = density.sites();
    if (!density.isBinary()
        || (sites == null ? density.dimension() : sites.size()) > MOST_VARIABLES) {
      return null;
    }
    List<Factor> tables = density.tables();
    if (tables != null) {
      return sites == null ? binary(density.dimension(), tables) : ofSites(sites, tables);
    }
    Pairwise pairs = density.pairwise();
    return pairs == null ? null : ofPairs(pairs);
  }

  private static @Nullable Problem ofPairs(Pairwise model) {
    int size = model.dimension();
    int[] states = IntStream.range(0, size).map(i -> 2).toArray();
    List<Factor> factors =
        new ArrayList<>(List.of(Factor.of(new int[0], states, new double[] {model.logFAtZero()})));
    for (int i = 0; i < size; i++) {
      factors.add(Factor.of(new int[] {i}, states, new double[] {0, model.ownLogRatio(i, 0)}));
      for (int k = 0; k < model.degree(i); k++) {
        if (model.neighbour(i, k) < i && model.coupling(i, k) != 0) {
          factors.add(
              Factor.of(
                  new int[] {i, model.neighbour(i, k)},
                  states,
                  new double[] {0, 0, 0, model.coupling(i, k)}));
        }
      }
      if (factors.size() > (long) MOST_COUPLINGS * size) {
        return null;
      }
    }
    return binary(size, factors);
  }

  private static Problem binary(int size, List<Factor> factors) {
    return new Problem(
        IntStream.range(0, size).map(i -> 2).toArray(),
        factors,
        IntStream.range(0, size).mapToObj(i -> new int[] {-1, i}).toArray(int[][]::new),
        size);
  }

  /** A variable's state 0 is its origin, and its others are its components in order. */
  static Problem ofSites(Layout layout, List<Factor> tables) {
    int[] starts = layout.starts();
    int[] states =
        IntStream.range(0, layout.size()).map(v -> 1 + starts[v + 1] - starts[v]).toArray();
    int[][] componentOf =
        IntStream.range(0, states.length)
            .mapToObj(
                v ->
                    IntStream.concat(IntStream.of(-1), IntStream.range(starts[v], starts[v + 1]))
                        .toArray())
            .toArray(int[][]::new);
    List<Factor> factors = new ArrayList<>();
    for (Factor whole : tables) {
      int[] scope = Arrays.stream(whole.scope()).filter(v -> states[v] > 1).toArray();
      int[] entries = {whole.entry(layout.base())};
      for (int v : scope) {
        int stride = whole.strideOf(v);
        entries =
            Arrays.stream(entries)
                .flatMap(
                    entry ->
                        Arrays.stream(componentOf[v])
                            .map(c -> c < 0 ? entry : entry + stride * layout.step()[c]))
                .toArray();
      }
      factors.add(
          Factor.of(
              scope,
              states,
              Arrays.stream(entries).mapToDouble(entry -> whole.logs()[entry]).toArray()));
    }
    return new Problem(states, factors, componentOf, layout.step().length);
  }

  void write(int[] values, int[] counts) {
    for (int v = 0; v < values.length; v++) {
      for (int state = 1; state < states[v]; state++) {
        counts[componentOf[v][state]] = values[v] == state ? 1 : 0;
      }
    }
  }
}
