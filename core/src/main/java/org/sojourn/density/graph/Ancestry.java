package org.sojourn.density.graph;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Factor;
import org.sojourn.density.Reference;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.kernel.random.Randomness;

/**
 * The Bayesian network within a factor graph: tables that are, but for a constant, the distribution
 * of their last variable given the others, and that form no cycle. It can be drawn exactly, parents
 * first. A variable that has no such table is uniform. Immutable.
 */
final class Ancestry implements Reference {
  private static final double SAME_SUM = 1e-4;

  /** Scaling rows to sum to 1 would round away logarithms below this, and with them the energy. */
  private static final double FAINTEST = 1e-9;

  private final FactorDensity graph;

  /** By variable: its table with every row scaled to sum to 1, or null. */
  private final @Nullable Factor[] tables;

  private final int[] order;
  private final List<Factor> rest = new ArrayList<>();
  private final int[][] allowed;

  Ancestry(FactorDensity graph) {
    this.graph = graph;
    int size = graph.factors.states.length;
    allowed = IntStream.range(0, size).mapToObj(graph.domains::allowed).toArray(int[][]::new);
    tables = new Factor[size];
    double largest = graph.largestTerm();
    boolean faint = largest > 0 && largest < FAINTEST;
    for (Factor factor : graph.factors.all) {
      int child = factor.scope().length == 0 ? -1 : factor.scope()[factor.scope().length - 1];
      if (!faint
          && child >= 0
          && tables[child] == null
          && !graph.isObserved(child)
          && hasEqualRows(factor, child)) {
        tables[child] = factor;
      } else {
        rest.add(factor);
      }
    }
    order = parentsFirst();
    for (int v = 0; v < size; v++) {
      if (tables[v] != null) {
        tables[v] = normalised(tables[v], v);
      }
    }
  }

  private double[] logRowSums(Factor factor, int child) {
    int states = graph.factors.states[child];
    return IntStream.range(0, factor.logs().length / states)
        .mapToDouble(
            row ->
                Dense.logSum(Arrays.copyOfRange(factor.logs(), row * states, (row + 1) * states)))
        .toArray();
  }

  private boolean hasEqualRows(Factor factor, int child) {
    double[] sums = logRowSums(factor, child);
    return Arrays.stream(sums).allMatch(sum -> Math.abs(sum - sums[0]) < SAME_SUM);
  }

  /** The rows' sums join the other tables, so that the product stays exactly what it was. */
  private Factor normalised(Factor factor, int child) {
    int[] states = graph.factors.states;
    double[] sums = logRowSums(factor, child);
    boolean constant = Arrays.stream(sums).allMatch(sum -> Math.abs(sum - sums[0]) < 1e-14);
    rest.add(
        constant
            ? Factor.of(new int[0], states, new double[] {sums[0]})
            : Factor.of(Arrays.copyOf(factor.scope(), factor.scope().length - 1), states, sums));
    return Factor.of(
        factor.scope(),
        states,
        IntStream.range(0, factor.logs().length)
            .mapToDouble(entry -> factor.logs()[entry] - sums[entry / states[child]])
            .toArray());
  }

  /** Kahn's order. Where it meets a cycle, one table leaves the network. */
  private int[] parentsFirst() {
    int[] waitingFor =
        Arrays.stream(tables)
            .mapToInt(table -> table == null ? 0 : table.scope().length - 1)
            .toArray();
    IntArrayList ready =
        new IntArrayList(
            IntStream.range(0, tables.length).filter(v -> waitingFor[v] == 0).toArray());
    int stuck = 0;
    for (int next = 0; next < tables.length; next++) {
      if (next == ready.size()) {
        while (waitingFor[stuck] == 0) {
          stuck++;
        }
        rest.add(requireNonNull(tables[stuck]));
        tables[stuck] = null;
        waitingFor[stuck] = 0;
        ready.add(stuck);
      }
      int parent = ready.getInt(next);
      for (Factor factor : graph.factors.around[parent]) {
        int child = factor.scope()[factor.scope().length - 1];
        if (child != parent && isTableOf(child, factor) && --waitingFor[child] == 0) {
          ready.add(child);
        }
      }
    }
    return ready.toIntArray();
  }

  @SuppressWarnings("ReferenceEquality") // Two tables may be alike.
  private boolean isTableOf(int child, Factor factor) {
    return tables[child] == factor;
  }

  @Override
  public List<Factor> tables() {
    return Arrays.stream(tables).filter(Objects::nonNull).toList();
  }

  @Override
  public List<Factor> rest() {
    return rest;
  }

  /** A variable with a table ignores what is observed below it. */
  @Override
  public boolean allows(int variable, int state) {
    return tables[variable] != null || graph.domains.allows(variable, state);
  }

  @Override
  public double logZ() {
    return IntStream.range(0, tables.length)
        .filter(v -> tables[v] == null)
        .mapToDouble(v -> Math.log(allowed[v].length))
        .sum();
  }

  @Override
  public void draw(Randomness random, int[] values) {
    for (int v : order) {
      Factor table = tables[v];
      if (table == null) {
        values[v] = allowed[v][random.below(allowed[v].length)];
        continue;
      }
      int row = table.entry(values) - values[v];
      double left = random.uniform();
      for (int state = 0; state < graph.factors.states[v] && left >= 0; state++) {
        if (!table.isZero(row + state)) {
          values[v] = state;
          left -= Math.exp(table.logs()[row + state]);
        }
      }
    }
  }
}
