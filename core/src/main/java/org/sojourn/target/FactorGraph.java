package org.sojourn.target;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.sojourn.InputException;
import org.sojourn.Internal;
import org.sojourn.density.Checks;
import org.sojourn.density.Factor;
import org.sojourn.density.graph.FactorDensity;
import org.sojourn.density.graph.Factors;

/** Builds a Markov random field or Bayesian network: a product of tables, which may hold zeros. */
public final class FactorGraph {
  /** The most entries in all tables together. */
  @Internal public static final int MAX_ENTRIES = 100_000_000;

  private final int[] states;
  private final List<Factor> factors = new ArrayList<>();

  /** A graph whose variables have these numbers of states. */
  public FactorGraph(int... states) {
    Checks.size(states.length, Target.MAX_VARIABLES);
    if (Arrays.stream(states).anyMatch(k -> k < 1)) {
      throw new InputException("every variable needs at least one state");
    }
    if (Arrays.stream(states).asLongStream().sum() > 2L * Target.MAX_VARIABLES) {
      throw new InputException(
          "the variables pass the limit of %,d states in all", 2L * Target.MAX_VARIABLES);
    }
    this.states = states.clone();
  }

  /** Adds a table over these variables. The last variable of the scope changes fastest. */
  public FactorGraph addFactor(int[] scope, double[] table) {
    for (double entry : table) {
      if (!(entry >= 0 && entry < Double.POSITIVE_INFINITY)) {
        throw new InputException(
            "a table holds %s, but entries must be finite and not negative", entry);
      }
    }
    return addLogFactor(scope, Arrays.stream(table).map(Math::log).toArray());
  }

  /** The same from the entries' logarithms. It keeps the array. */
  @Internal
  public FactorGraph addLogFactor(int[] scope, double[] table) {
    double entries = 1;
    IntOpenHashSet seen = new IntOpenHashSet();
    for (int variable : scope) {
      if (variable < 0 || variable >= states.length || !seen.add(variable)) {
        throw new InputException(
            "the scope %s must list different variables in 0 to %d",
            Arrays.toString(scope), states.length - 1);
      }
      entries *= states[variable];
    }
    if (entries != table.length) {
      throw new InputException(
          "the scope %s needs %.0f entries, but its table has %d",
          Arrays.toString(scope), entries, table.length);
    }
    Arrays.stream(table)
        .filter(log -> log != Double.NEGATIVE_INFINITY)
        .forEach(log -> Checks.finite("a table's logarithm", log));
    factors.add(Factor.of(scope.clone(), states, table));
    return this;
  }

  /** The distribution ∝ the product of the tables raised to β. Zeros stay zeros at every β. */
  public Target at(double beta) {
    Checks.finite("beta", beta);
    List<Factor> given = List.copyOf(factors);
    TermSizes sizes = new TermSizes(0);
    given.forEach(
        factor ->
            sizes.addConstant(
                Arrays.stream(factor.logs()).filter(Double::isFinite).max().orElse(0)));
    return Target.ofLogF(
        beta,
        builtAt -> {
          FactorDensity graph =
              new FactorDensity(
                  new Factors(
                      states, given.stream().map(factor -> factor.raisedTo(builtAt)).toList()),
                  Map.of());
          return new Target(graph, graph.sites(), Scale.ofLogF(beta, builtAt, sizes));
        });
  }
}
