package org.sojourn.own.formula;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sojourn.own.Box;
import org.sojourn.own.LogP;

/**
 * How each node of a formula depends on the variables, within some bounds. It is worked out once,
 * in time that follows the size of the formula.
 */
public final class Structure {
  /** The source of a node that depends on several things. */
  public static final int MANY = -1;

  /** Doubles hold every whole number up to this. */
  private static final double EXACT = 0x1p53;

  private static final int NOTHING = -2;
  private static final int[] NO_COMPONENTS = {};

  public final Formula formula;
  public final Box box;
  public final Ranges ranges;

  /** Each node's value where every count is 0. */
  public final double[] atZero;

  /** Where every count is 1. */
  final double[] atOne;

  /** Whether a node is the same at every state. */
  public final boolean[] fixed;

  /** Whether a node is always a whole number that a double holds exactly. */
  public final boolean[] whole;

  /** Whether a node is linear in the counts. Any finite function of one bit is. */
  public final boolean[] linear;

  /**
   * The one linear node, or variable, through which a node depends on the state; or {@link #MANY}.
   */
  public final int[] source;

  /** The same among the linear nodes that are worked out in whole numbers alone. */
  public final int[] wholeSource;

  private final int[][] scopes;
  private final boolean[] wholeLinear;

  public Structure(Formula formula, Box box) {
    this.formula = formula;
    this.box = box;
    ranges = new Ranges(formula);
    atZero = formula.evaluate(box.low);
    atOne = formula.evaluate(box.values(Arrays.stream(box.ranges).map(any -> 1).toArray()));
    fixed = new boolean[formula.size];
    whole = new boolean[formula.size];
    linear = new boolean[formula.size];
    wholeLinear = new boolean[formula.size];
    scopes = new int[formula.size][];
    source = new int[formula.size];
    wholeSource = new int[formula.size];
    for (int node = 0; node < formula.size; node++) {
      if (node < formula.variables && box.componentOf[node] >= 0) {
        addVariable(node, box.componentOf[node]);
      } else if (allInputs(node, fixed)) {
        addFixed(node);
      } else {
        add(node);
      }
    }
  }

  private void addVariable(int node, int component) {
    ranges.set(node, atZero[node], atZero[node] + box.ranges[component]);
    whole[node] = true;
    linear[node] = true;
    wholeLinear[node] = true;
    scopes[node] = new int[] {component};
    source[node] = node;
    wholeSource[node] = node;
  }

  private void addFixed(int node) {
    ranges.set(node, atZero[node], atZero[node]);
    fixed[node] = true;
    whole[node] = isWhole(atZero[node]);
    linear[node] = Double.isFinite(atZero[node]);
    wholeLinear[node] = whole[node];
    scopes[node] = NO_COMPONENTS;
    source[node] = NOTHING;
    wholeSource[node] = NOTHING;
  }

  private void add(int node) {
    scopes[node] = joinScopes(node);
    if (isOfOneBit(node)) {
      ranges.set(node, atZero[node], atOne[node]);
      whole[node] = isWhole(atZero[node]) && isWhole(atOne[node]);
      linear[node] = ranges.isFinite(node);
      wholeLinear[node] = whole[node];
    } else {
      ranges.derive(node);
      whole[node] =
          keepsWhole(node) && Math.max(-ranges.lowest[node], ranges.highest[node]) < EXACT;
      linear[node] = isLinearStep(node) && allInputs(node, linear);
      wholeLinear[node] = linear[node] && whole[node] && allInputs(node, wholeLinear);
    }
    source[node] = sourceOf(node, source, linear[node]);
    wholeSource[node] = sourceOf(node, wholeSource, wholeLinear[node]);
  }

  private static boolean isWhole(double value) {
    return value == Math.rint(value) && Math.abs(value) < EXACT;
  }

  private boolean allInputs(int node, boolean[] holds) {
    for (int k = formula.starts[node]; k < formula.starts[node + 1]; k++) {
      if (!holds[formula.inputs[k]]) {
        return false;
      }
    }
    return true;
  }

  private boolean keepsWhole(int node) {
    Op op = formula.op(node);
    return switch (op) {
      case SUM ->
          allInputs(node, whole)
              && Arrays.stream(formula.weights, formula.starts[node], formula.starts[node + 1])
                  .allMatch(Structure::isWhole);
      case ADD,
          SUBTRACT,
          MULTIPLY,
          NEGATIVE,
          ABSOLUTE,
          SQUARE,
          MAXIMUM,
          MINIMUM,
          WHERE,
          PICK,
          INDEX,
          REMAINDER,
          FMOD,
          BITWISE_AND,
          BITWISE_OR,
          BITWISE_XOR ->
          allInputs(node, whole);
      default -> op.trend == Op.Trend.TEST || op.trend == Op.Trend.STEPS;
    };
  }

  private int sourceOf(int node, int[] sources, boolean mayBeOne) {
    int found = NOTHING;
    for (int k = formula.starts[node]; k < formula.starts[node + 1]; k++) {
      int other = sources[formula.inputs[k]];
      found = other == NOTHING || other == found ? found : found == NOTHING ? other : MANY;
    }
    return found == MANY && mayBeOne ? node : found;
  }

  @SuppressWarnings("NullAway") // The checker cannot be told that an array holds nulls.
  private int[] joinScopes(int node) {
    int[] joined = NO_COMPONENTS;
    for (int k = formula.starts[node]; k < formula.starts[node + 1]; k++) {
      int[] other = scopes[formula.inputs[k]];
      if (other == null) {
        return null;
      }
      joined = union(joined, other);
      if (joined.length > 1 && box.states(joined) > LogP.LARGEST_TABLE) {
        return null;
      }
    }
    return joined;
  }

  /** It is one of the two where it can be, so that a chain of nodes shares one array. */
  private static int[] union(int[] one, int[] other) {
    if (one == other || one.length == 0 || other.length == 0) {
      return one.length == 0 ? other : one;
    }
    int[] both = Arrays.copyOf(one, one.length + other.length);
    int size = one.length;
    for (int component : other) {
      if (Arrays.binarySearch(one, component) < 0) {
        both[size++] = component;
      }
    }
    Arrays.sort(both, 0, size);
    return size == one.length ? one : size == other.length ? other : Arrays.copyOf(both, size);
  }

  /** The components that a node depends on, in order, or null if they have too many states. */
  public int @Nullable [] scope(int node) {
    return scopes[node];
  }

  /** Whether it depends on one component alone, which has two values. */
  boolean isOfOneBit(int node) {
    int[] scope = scope(node);
    return scope != null && scope.length == 1 && box.ranges[scope[0]] == 1;
  }

  /** Whether a node is a sum of its inputs times fixed numbers. */
  boolean isLinearStep(int node) {
    return switch (formula.op(node)) {
      case SUM, ADD, SUBTRACT, NEGATIVE -> true;
      case MULTIPLY -> isFactor(formula.input(node, 0)) || isFactor(formula.input(node, 1));
      case DIVIDE -> isFactor(formula.input(node, 1)) && atZero[formula.input(node, 1)] != 0;
      case WHERE -> fixed[formula.input(node, 0)];
      default -> false;
    };
  }

  private boolean isFactor(int node) {
    return fixed[node] && Double.isFinite(atZero[node]);
  }

  /** For a linear step: the number that multiplies its k-th input, or NaN if that is no term. */
  double slope(int node, int k) {
    return switch (formula.op(node)) {
      case SUM -> formula.weights[formula.starts[node] + k];
      case ADD -> 1;
      case SUBTRACT -> k == 0 ? 1 : -1;
      case NEGATIVE -> -1;
      case MULTIPLY ->
          isFactor(formula.input(node, 1 - k)) ? atZero[formula.input(node, 1 - k)] : Double.NaN;
      case DIVIDE -> k == 0 ? 1 / atZero[formula.input(node, 1)] : Double.NaN;
      default -> k == (atZero[formula.input(node, 0)] != 0 ? 1 : 2) ? 1 : Double.NaN;
    };
  }
}
