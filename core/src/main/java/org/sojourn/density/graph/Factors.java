package org.sojourn.density.graph;

import java.util.Arrays;
import java.util.List;
import org.sojourn.density.Factor;

/** A list of factors, indexed by the variables that they hold. Immutable. */
public final class Factors {
  public final int[] states;
  public final List<Factor> all;

  /** For each variable, the factors that hold it. */
  public final Factor[][] around;

  public Factors(int[] states, List<Factor> all) {
    this.states = states;
    this.all = all;
    int[] degree = new int[states.length];
    all.forEach(factor -> Arrays.stream(factor.scope()).forEach(v -> degree[v]++));
    around = Arrays.stream(degree).mapToObj(Factor[]::new).toArray(Factor[][]::new);
    for (Factor factor : all) {
      for (int v : factor.scope()) {
        around[v][--degree[v]] = factor;
      }
    }
  }

  /** Writes the summed logs of some factors for each state of one variable, given the others. */
  public static void conditional(
      Factor[] factors, int variable, int states, int[] values, double[] logs) {
    Arrays.fill(logs, 0, states, 0);
    for (Factor factor : factors) {
      factor.addRow(variable, states, values, logs);
    }
  }

  double logF(int[] values) {
    double sum = 0;
    for (int k = 0; k < all.size(); k++) {
      sum += all.get(k).logs()[all.get(k).entry(values)];
    }
    return sum;
  }
}
