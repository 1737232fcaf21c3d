package org.sojourn.crosscheck;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.target.CustomModel;
import org.sojourn.target.Target;
import org.sojourn.target.Tracker;

/**
 * A small model of one's own, with random bounds, formula, equalities and clamps, and its answers
 * by brute force.
 */
final class OwnCase {
  private static final int MOST_STATES = 150_000;

  /**
   * A variable with no upper bound has the terms of one with this range, and nothing is left past
   * half as much again.
   */
  private static final int OPEN_RANGE = 24;

  enum Form {
    FORMULA,
    FUNCTION,
    TRACKER
  }

  record State(int[] values, double logP) {}

  final List<State> states = new ArrayList<>();
  final double logZ;
  final int size;

  private final int[] low;
  private final int[] high;
  private final boolean[] open;
  private final RandomFormula formula;
  private final List<int[]> rows = new ArrayList<>();
  private final List<Long> totals = new ArrayList<>();
  private final Map<Integer, Integer> clamps = new HashMap<>();

  OwnCase(long number) {
    UniformRandomProvider random = new Randomness(number, 0).source();
    int kind = (int) (number % 8);
    int columns = 2 + random.nextInt(2);
    size =
        kind == 4
            ? columns * (2 + random.nextInt(2))
            : 1 + random.nextInt(kind == 7 ? 12 : 7) + (kind > 2 ? 2 : 0);
    low = random.ints(size, -3, 3).toArray();
    high = new int[size];
    open = new boolean[size];
    double states = 1;
    for (int v = 0; v < size; v++) {
      int range =
          kind == 7
              ? 1
              : new int[] {0, 1, 1, 2, 3, 5, 9, OPEN_RANGE, OPEN_RANGE, 45}[random.nextInt(10)];
      while (range > 1
          && states * (range == OPEN_RANGE ? 2 * range : range + 1) * Math.pow(2, size - v - 1)
              > MOST_STATES) {
        range /= 2;
      }
      open[v] = range == OPEN_RANGE;
      high[v] = low[v] + range;
      states *= open[v] ? 2 * range : range + 1;
    }
    formula =
        new RandomFormula(
            random, low, high, kind == 1 || kind == 2 || (kind > 2 && random.nextInt(5) == 0));
    int[] planted =
        IntStream.range(0, size)
            .map(v -> low[v] + random.nextInt((high[v] - low[v] + 1) / 2 + 1))
            .toArray();
    addEqualities(kind, columns, random);
    rows.forEach(row -> totals.add(dot(row, planted) + (random.nextInt(25) == 0 ? 1 : 0)));
    if (size > 2 && random.nextInt(4) == 0) {
      int variable = random.nextInt(size);
      clamps.put(variable, planted[variable]);
    }
    visit(low.clone(), 0);
    double top = this.states.stream().mapToDouble(State::logP).max().orElse(0);
    logZ =
        top + Math.log(this.states.stream().mapToDouble(state -> Math.exp(state.logP - top)).sum());
  }

  private void addEqualities(int kind, int columns, UniformRandomProvider random) {
    if (kind == 3 || (kind == 7 && random.nextInt(3) == 0)) {
      int[] groups = random.ints(size, 0, 1 + random.nextInt(3)).toArray();
      IntStream.range(0, 2).forEach(group -> addRow(v -> groups[v] == group ? 1 : 0));
    } else if (kind == 4) {
      IntStream.range(0, size / columns).forEach(row -> addRow(v -> v / columns == row ? 1 : 0));
      IntStream.range(random.nextInt(2), columns)
          .forEach(column -> addRow(v -> v % columns == column ? 1 : 0));
    } else if (kind == 5 || kind == 6 || (kind == 7 && random.nextBoolean())) {
      IntStream.range(0, 1 + random.nextInt(1 + size / 4))
          .forEach(row -> addRow(v -> kind == 5 ? random.nextInt(2) : random.nextInt(-2, 6)));
    }
  }

  private void addRow(IntUnaryOperator coefficient) {
    rows.add(IntStream.range(0, size).map(coefficient).toArray());
  }

  private static long dot(int[] row, int[] values) {
    long sum = 0;
    for (int v = 0; v < row.length; v++) {
      sum += row[v] * values[v];
    }
    return sum;
  }

  private void visit(int[] values, int variable) {
    if (variable == size) {
      if (allows(values)) {
        states.add(new State(values.clone(), logP(values)));
      }
      return;
    }
    for (values[variable] = low[variable];
        values[variable] <= high[variable] + (open[variable] ? OPEN_RANGE - 1 : 0);
        values[variable]++) {
      visit(values, variable + 1);
    }
  }

  double logP(int[] values) {
    return formula.logP.applyAsDouble(values);
  }

  boolean allows(int[] values) {
    for (int v = 0; v < size; v++) {
      if (values[v] < low[v]
          || (!open[v] && values[v] > high[v])
          || values[v] != clamps.getOrDefault(v, values[v])) {
        return false;
      }
    }
    for (int row = 0; row < rows.size(); row++) {
      if (dot(rows.get(row), values) != totals.get(row)) {
        return false;
      }
    }
    return logP(values) > Double.NEGATIVE_INFINITY;
  }

  boolean isConstrained() {
    return !rows.isEmpty();
  }

  /** Whether no allowed state has a forbidden one below it. */
  boolean isDownwardClosed() {
    return states.stream()
        .allMatch(
            state ->
                IntStream.range(0, size)
                    .filter(v -> state.values[v] > low[v] && !clamps.containsKey(v))
                    .allMatch(
                        v ->
                            allows(
                                IntStream.range(0, size)
                                    .map(u -> state.values[u] - (u == v ? 1 : 0))
                                    .toArray())));
  }

  /** Whether brute force, which stops somewhere, has seen all that matters. */
  boolean isCovered() {
    return states.stream()
        .filter(
            state ->
                IntStream.range(0, size)
                    .anyMatch(v -> open[v] && state.values[v] > high[v] + OPEN_RANGE - 4))
        .allMatch(state -> state.logP < logZ - 25);
  }

  double mean(ToDoubleFunction<State> figure) {
    return states.stream()
        .mapToDouble(state -> Math.exp(state.logP - logZ) * figure.applyAsDouble(state))
        .sum();
  }

  /**
   * The function's log probability is multiplied by the power, which makes a wrong model unless it
   * is 1.
   */
  Target target(Form form, double power) {
    CustomModel model =
        new CustomModel(
            low,
            IntStream.range(0, size).map(v -> open[v] ? CustomModel.UNBOUNDED : high[v]).toArray());
    IntStream.range(0, rows.size())
        .forEach(row -> model.addEquality(rows.get(row), totals.get(row)));
    Target whole =
        switch (form) {
          case FORMULA -> model.target(formula.formula, formula.output);
          case FUNCTION -> model.target(y -> power * logP(y));
          case TRACKER -> model.tracked(Copying::new);
        };
    return whole.clamp(clamps);
  }

  /** It knows the state only by what it is told. */
  private final class Copying implements Tracker {
    private final int[] own;

    Copying(int[] values) {
      own = values.clone();
    }

    @Override
    public double logP() {
      return OwnCase.this.logP(own);
    }

    @Override
    public void changed(int variable, int from, int to) {
      own[variable] += to - from;
    }
  }
}
