package org.sojourn.own.formula;

import java.util.Arrays;

/**
 * Bounds on every node of a formula, by interval arithmetic. They are NaN for a node that is not
 * proved to be finite.
 */
public final class Ranges {
  /** Γ has its minimum here. */
  private static final double GAMMA_TURN = 1.461632144968362;

  private final Formula formula;
  public final double[] lowest;
  public final double[] highest;

  /** The last table that was looked at, with its bounds. */
  private double[] table = {};

  private double tableLowest;
  private double tableHighest;

  public Ranges(Formula formula) {
    this.formula = formula;
    lowest = new double[formula.size];
    highest = new double[formula.size];
  }

  public boolean isFinite(int node) {
    return !Double.isNaN(lowest[node]);
  }

  /** Gives a node the bounds between two values. */
  public void set(int node, double one, double other) {
    boolean finite = Double.isFinite(one) && Double.isFinite(other);
    lowest[node] = finite ? Math.min(one, other) : Double.NaN;
    highest[node] = finite ? Math.max(one, other) : Double.NaN;
  }

  private void widen(int node, double one, double other) {
    set(
        node,
        Math.min(lowest[node], Math.min(one, other)),
        Math.max(highest[node], Math.max(one, other)));
  }

  /** Bounds a node that has inputs, from their bounds. */
  public void derive(int node) {
    Op op = formula.op(node);
    if (op == Op.SUM) {
      deriveSum(node);
      return;
    }
    int first = formula.input(node, 0);
    int last = formula.inputs[formula.starts[node + 1] - 1];
    if (op.arity == 0) {
      deriveChoice(node, first);
    } else if (op.trend == Op.Trend.TEST) {
      deriveTest(node, op, first, last);
    } else if (isFinite(first) && isFinite(last) && isSafe(op, first, last)) {
      deriveFunction(node, op, first, last);
    } else {
      set(node, Double.NaN, Double.NaN);
    }
  }

  /** Rounding keeps order, so sums of the ends bound every sum that is added up in the same way. */
  private void deriveSum(int node) {
    double least = 0;
    double most = 0;
    for (int k = formula.starts[node]; k < formula.starts[node + 1]; k++) {
      double one = formula.weights[k] * lowest[formula.inputs[k]];
      double other = formula.weights[k] * highest[formula.inputs[k]];
      least += Math.min(one, other);
      most += Math.max(one, other);
    }
    set(node, least, most);
  }

  private void deriveChoice(int node, int key) {
    int options = formula.starts[node + 1] - formula.starts[node] - 1;
    Op op = formula.op(node);
    int places = op == Op.LOOKUP ? formula.tableOf(node).length : options;
    if (op != Op.WHERE && !(lowest[key] >= 0 && highest[key] < places)) {
      set(node, Double.NaN, Double.NaN);
    } else if (op == Op.LOOKUP) {
      if (table != formula.tableOf(node)) {
        table = formula.tableOf(node);
        tableLowest = Arrays.stream(table).min().orElseThrow();
        tableHighest = Arrays.stream(table).max().orElseThrow();
      }
      set(node, tableLowest, tableHighest);
    } else {
      int from = op == Op.WHERE && lowest[key] == 0 && highest[key] == 0 ? 2 : 1;
      int to = op == Op.WHERE && !holdsZero(key) ? 1 : options;
      set(node, lowest[formula.input(node, from)], highest[formula.input(node, from)]);
      for (int k = from + 1; k <= to; k++) {
        widen(node, lowest[formula.input(node, k)], highest[formula.input(node, k)]);
      }
    }
  }

  private void deriveTest(int node, Op op, int a, int b) {
    boolean apart = highest[a] < lowest[b] || highest[b] < lowest[a];
    if (apart || (isFinite(a) && isFinite(b) && (op == Op.LESS || op == Op.LESS_EQUAL))) {
      set(node, op.apply(lowest[a], highest[b]), op.apply(highest[a], lowest[b]));
    } else {
      set(node, 0, 1);
    }
  }

  private boolean holdsZero(int node) {
    return !(lowest[node] > 0 || highest[node] < 0);
  }

  /** Whether a function keeps its trend between the bounds of its inputs. */
  private boolean isSafe(Op op, int a, int b) {
    return switch (op) {
      case DIVIDE, FLOOR_DIVIDE, REMAINDER, FMOD -> !holdsZero(b);
      case POWER -> lowest[a] >= 0 || (lowest[b] == highest[b] && lowest[b] >= 0);
      case GAMMA, GAMMALN, BETALN -> lowest[a] > 0 && lowest[b] > 0;
      case INDEX -> lowest[a] >= -lowest[b] && highest[a] < lowest[b];
      case BITWISE_AND, BITWISE_OR, BITWISE_XOR -> lowest[a] >= 0 && lowest[b] >= 0;
      default -> op.trend != Op.Trend.UNKNOWN;
    };
  }

  private void deriveFunction(int node, Op op, int a, int b) {
    if (op.trend == Op.Trend.WAVE) {
      set(node, -1, 1);
    } else if (op.trend == Op.Trend.JUMPS) {
      double divisor = Math.max(-lowest[b], highest[b]);
      switch (op) {
        case INDEX ->
            set(node, Math.max(0, lowest[a]), lowest[a] < 0 ? highest[b] - 1 : highest[a]);
        case REMAINDER -> set(node, Math.min(0, lowest[b]), Math.max(0, highest[b]));
        case FMOD -> set(node, -divisor, divisor);
        case ARCTAN2 -> set(node, -Math.PI, Math.PI);
        default -> set(node, 0, highest[a] + highest[b]);
      }
    } else {
      set(node, op.apply(lowest[a], lowest[b]), op.apply(highest[a], highest[b]));
      if (op.arity == 2) {
        widen(node, op.apply(lowest[a], highest[b]), op.apply(highest[a], lowest[b]));
      }
      double turn = op.trend == Op.Trend.GAMMA ? GAMMA_TURN : 0;
      boolean turns = op.trend == Op.Trend.GAMMA || op.trend == Op.Trend.EVEN || op == Op.POWER;
      if (turns && lowest[a] < turn && turn < highest[a]) {
        widen(node, op.apply(turn, lowest[b]), op.apply(turn, highest[b]));
      }
    }
  }
}
