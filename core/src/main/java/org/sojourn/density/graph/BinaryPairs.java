package org.sojourn.density.graph;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Factor;
import org.sojourn.density.Layout;
import org.sojourn.density.Pairwise;
import org.sojourn.density.SparsePairs;

/**
 * Reads a factor graph as a quadratic model, where each table joins at most two binary variables.
 */
final class BinaryPairs {
  private BinaryPairs() {}

  static @Nullable Pairwise of(FactorDensity graph) {
    Layout layout = graph.layout;
    int[] starts = layout.starts();
    if (IntStream.range(0, layout.size()).anyMatch(v -> starts[v + 1] - starts[v] > 1)) {
      return null;
    }
    IntArrayList ends = new IntArrayList();
    DoubleArrayList weights = new DoubleArrayList();
    double[] biases = new double[graph.dimension()];
    for (Factor factor : graph.factors.all) {
      int[] free = Arrays.stream(factor.scope()).filter(v -> starts[v] < starts[v + 1]).toArray();
      if (free.length > 2) {
        return null;
      }
      double[] logs = factor.logs();
      int origin = factor.entry(layout.base());
      int[] steps =
          Arrays.stream(free).map(v -> factor.strideOf(v) * layout.step()[starts[v]]).toArray();
      for (int k = 0; k < free.length; k++) {
        biases[starts[free[k]]] += logs[origin + steps[k]] - logs[origin];
      }
      if (free.length == 2) {
        ends.add(starts[free[0]]);
        ends.add(starts[free[1]]);
        weights.add(
            logs[origin + steps[0] + steps[1]]
                - logs[origin + steps[0]]
                - logs[origin + steps[1]]
                + logs[origin]);
      }
    }
    boolean hasZeros =
        !DoubleStream.concat(Arrays.stream(biases), weights.doubleStream())
            .allMatch(Double::isFinite);
    return hasZeros
        ? null
        : SparsePairs.of(ends, weights::getDouble, biases, graph.factors.logF(layout.base()));
  }
}
