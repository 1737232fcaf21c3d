package org.sojourn.exact;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Layout;
import org.sojourn.density.graph.Domains;
import org.sojourn.density.graph.Factor;
import org.sojourn.density.graph.FactorDensity;
import org.sojourn.density.graph.Factors;
import org.sojourn.kernel.Dense;

/**
 * Bucket elimination (Dechter, 1999). Once the variables are summed out in some order, they can be
 * drawn in the reverse order, each from its bucket. The draws are independent, so neither strong
 * couplings nor zeros can trap them. Threads may share it.
 */
public final class Elimination {
  private final Factors factors;
  private final Domains domains;
  private final Layout layout;
  private final @Nullable EliminationOrder order;
  private Factor[][] buckets = new Factor[0][];

  public Elimination(FactorDensity graph) {
    factors = graph.factors;
    domains = graph.domains;
    layout = graph.layout;
    order = EliminationOrder.of(factors, v -> layout.starts()[v] < layout.starts()[v + 1]);
  }

  /** Whether the graph is narrow enough. */
  public boolean isAffordable() {
    return order != null;
  }

  /** Computes the messages, once, and returns the variables in the order they were summed out. */
  public synchronized int[] prepare() {
    int[] variables = requireNonNull(order).variables();
    if (buckets.length > 0) {
      return variables;
    }
    int[] placeOf = new int[layout.size()];
    Arrays.fill(placeOf, variables.length);
    for (int place = 0; place < variables.length; place++) {
      placeOf[variables[place]] = place;
    }
    // The extra bucket takes the constants.
    List<List<Factor>> pending =
        Stream.<List<Factor>>generate(ArrayList::new).limit(variables.length + 1L).toList();
    Consumer<Factor> file =
        factor ->
            pending
                .get(
                    Arrays.stream(factor.scope())
                        .map(v -> placeOf[v])
                        .min()
                        .orElse(variables.length))
                .add(factor);
    factors.all.forEach(file);
    buckets = new Factor[layout.size()][];
    int[] values = layout.base().clone();
    for (int place = 0; place < variables.length; place++) {
      buckets[variables[place]] = pending.get(place).toArray(new Factor[0]);
      file.accept(message(variables[place], order.separators()[place], values));
    }
    return variables;
  }

  /** Writes a variable's log probabilities, up to a constant, given the ones drawn before it. */
  public void conditional(int variable, int[] values, double[] logs) {
    int states = factors.states[variable];
    Factors.conditional(buckets[variable], variable, states, values, logs);
    for (int state = 0; state < states; state++) {
      if (!domains.allows(variable, state)) {
        logs[state] = Double.NEGATIVE_INFINITY;
      }
    }
  }

  private Factor message(int variable, int[] separator, int[] values) {
    int[] states = factors.states;
    double[] table =
        new double[Arrays.stream(separator).map(v -> states[v]).reduce(1, (a, b) -> a * b)];
    double[] logs = new double[states[variable]];
    Arrays.stream(separator).forEach(v -> values[v] = 0);
    for (int entry = 0; entry < table.length; entry++) {
      conditional(variable, values, logs);
      table[entry] = Dense.logSum(logs);
      for (int k = separator.length - 1;
          k >= 0 && ++values[separator[k]] == states[separator[k]];
          k--) {
        values[separator[k]] = 0;
      }
    }
    return Factor.of(separator, states, table);
  }
}
