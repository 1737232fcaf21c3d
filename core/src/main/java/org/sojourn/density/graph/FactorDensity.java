package org.sojourn.density.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.density.Density;
import org.sojourn.density.Factor;
import org.sojourn.density.Layout;
import org.sojourn.density.Pairwise;
import org.sojourn.density.Reference;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.random.Randomness;

/**
 * A factor graph on components. One feasible state of each variable is its origin, and each other
 * state that the zeros allow is a binary component. The support is downward closed if every origin
 * can be returned to without meeting a zero; among such states, a likely one is chosen.
 */
public final class FactorDensity implements Density {
  private static final int ORIGIN_SWEEPS = 5;
  private static final int ANCESTRAL_TRIES = 50;

  final Factors factors;
  final Domains domains;
  final Layout layout;
  private final Map<Integer, Integer> evidence;
  private final boolean downwardClosed;
  private final boolean needsSolver;

  public FactorDensity(Factors factors, Map<Integer, Integer> evidence) {
    this.factors = factors;
    this.evidence = evidence;
    domains = new Domains(factors, evidence);
    int size = factors.states.length;
    int[][] safe = IntStream.range(0, size).mapToObj(domains::safeStates).toArray(int[][]::new);
    downwardClosed = Arrays.stream(safe).allMatch(states -> states.length > 0);
    int[] found =
        downwardClosed
            ? likelyAmong(factors, safe)
            : new Domains(factors, evidence).search(new Randomness(0, 0));
    needsSolver = found == null;
    int[] origin = found == null ? Satisfier.search(factors, domains, new Randomness(0, 0)) : found;
    int[] starts = new int[size + 1];
    IntArrayList steps = new IntArrayList();
    for (int v = 0; v < size; v++) {
      for (int state : domains.allowed(v)) {
        if (state != origin[v]) {
          steps.add(state - origin[v]);
        }
      }
      starts[v + 1] = steps.size();
    }
    layout = new Layout(Layout.numbered(size), starts, origin, steps.toIntArray(), factors.states);
  }

  /** Iterated conditional modes. */
  private static int[] likelyAmong(Factors factors, int[][] options) {
    int[] values = Arrays.stream(options).mapToInt(states -> states[0]).toArray();
    double[] logs = new double[Arrays.stream(factors.states).max().orElse(0)];
    for (int sweep = 0; sweep < ORIGIN_SWEEPS; sweep++) {
      for (int v = 0; v < values.length; v++) {
        Factors.conditional(factors.around[v], v, factors.states[v], values, logs);
        for (int state : options[v]) {
          if (logs[state] > logs[values[v]]) {
            values[v] = state;
          }
        }
      }
    }
    return values;
  }

  @Override
  public Layout sites() {
    return layout;
  }

  @Override
  public List<Factor> tables() {
    return factors.all;
  }

  @Override
  public Reference reference() {
    return new Ancestry(this);
  }

  @Override
  public FactorDensity given(Map<Integer, Integer> values) {
    Map<Integer, Integer> merged = new TreeMap<>(evidence);
    values.forEach(
        (variable, state) -> {
          if (state < 0 || state >= factors.states[variable]) {
            throw new InputException(
                "variable %d has the states 0 to %d, not %d",
                variable, factors.states[variable] - 1, state);
          }
          Integer earlier = merged.put(variable, state);
          if (earlier != null && !earlier.equals(state)) {
            throw new InputException("variable %d is already clamped to %d", variable, earlier);
          }
        });
    return new FactorDensity(factors, merged);
  }

  @Override
  public Density times(List<Factor> more) {
    return new FactorDensity(
        new Factors(factors.states, Stream.concat(factors.all.stream(), more.stream()).toList()),
        evidence);
  }

  @Override
  public int dimension() {
    return layout.step().length;
  }

  @Override
  public boolean isBinary() {
    return true;
  }

  @Override
  public @Nullable Pairwise pairwise() {
    return BinaryPairs.of(this);
  }

  @Override
  public boolean isDownwardClosed() {
    return downwardClosed;
  }

  @Override
  public double visitCost() {
    return 15 + 8.0 * factors.all.size() / layout.size();
  }

  @Override
  public double jumpCost() {
    return visitCost()
        * (1 + 2.0 * factors.all.size() / layout.size())
        * dimension()
        / layout.size();
  }

  @Override
  public State newState(Kernel kernel, int[] counts) {
    return new FactorState(this, counts).ready();
  }

  @Override
  public int[] disperse(Randomness random, boolean high) {
    int[] counts = new int[dimension()];
    int[] found = needsSolver ? null : new Domains(factors, evidence).search(random);
    layout.write(found == null ? Satisfier.search(factors, domains, random) : found, counts);
    return counts;
  }

  /**
   * A feasible draw from the graph's {@link Ancestry}, or null if it has none or few are feasible.
   */
  @Override
  public int @Nullable [] likelyStart(Randomness random) {
    Ancestry ancestry = new Ancestry(this);
    int[] values = layout.base().clone();
    for (int tries = ancestry.tables().isEmpty() ? 0 : ANCESTRAL_TRIES; tries > 0; tries--) {
      ancestry.draw(random, values);
      if (factors.logF(values) > Double.NEGATIVE_INFINITY) {
        int[] counts = new int[dimension()];
        layout.write(values, counts);
        return counts;
      }
    }
    return null;
  }

  boolean isObserved(int variable) {
    return evidence.containsKey(variable);
  }

  /** Each table gives up its largest entry. */
  @Override
  public @Nullable Levelled levelled(double large) {
    double[] tops =
        factors.all.stream()
            .mapToDouble(factor -> Arrays.stream(factor.logs()).max().orElse(0))
            .map(top -> Math.abs(top) < large ? 0 : top)
            .toArray();
    if (Arrays.stream(tops).allMatch(top -> top == 0)) {
      return null;
    }
    List<Factor> level =
        IntStream.range(0, tops.length).mapToObj(k -> factors.all.get(k).less(tops[k])).toList();
    return new Levelled(
        new FactorDensity(new Factors(factors.states, level), evidence), Arrays.stream(tops).sum());
  }

  @Override
  public double largestTerm() {
    return factors.all.stream()
        .flatMapToDouble(factor -> Arrays.stream(factor.logs()))
        .filter(Double::isFinite)
        .map(Math::abs)
        .max()
        .orElse(0);
  }
}
