package org.sojourn.own.formula;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.sojourn.InputException;

/**
 * A function of whole numbers, as a graph. Each node holds one number and comes after its inputs,
 * and the first nodes are the variables. It is immutable and shared.
 */
public final class Formula {
  /** The most nodes, inputs and entries of tables, all together. */
  public static final int MAX_SIZE = 30_000_000;

  private static final Op[] OPS = Op.values();

  public final int variables;
  public final int size;

  /** Node n has the inputs from {@code starts[n]} to {@code starts[n + 1]} − 1. */
  public final int[] starts;

  public final int[] inputs;

  /** By input, for a sum. */
  public final double[] weights;

  private final byte[] ops;

  /** By node: a constant's value, or the number of a lookup's table. */
  private final double[] numbers;

  private final double[][] tables;

  private Formula(Builder built) {
    variables = built.variables;
    size = built.ops.size();
    starts = built.starts.toIntArray();
    inputs = built.inputs.toIntArray();
    weights = built.weights.toDoubleArray();
    numbers = built.numbers.toDoubleArray();
    tables = built.tables.toArray(double[][]::new);
    ops = new byte[size];
    for (int node = 0; node < size; node++) {
      ops[node] = (byte) built.ops.getInt(node);
    }
  }

  public static void requireSize(long size) {
    if (size > MAX_SIZE) {
      throw new InputException(
          "the formula passes the limit of %,d operations and terms in all", MAX_SIZE);
    }
  }

  public Op op(int node) {
    return OPS[ops[node]];
  }

  /** A node's k-th input. */
  public int input(int node, int k) {
    return inputs[starts[node] + k];
  }

  double[] tableOf(int lookup) {
    return tables[(int) numbers[lookup]];
  }

  /** Works out a node from the values of those before it. */
  public double valueOf(int node, double[] values) {
    Op op = op(node);
    int first = starts[node];
    int end = starts[node + 1];
    if (op.arity > 0) {
      return op.apply(values[inputs[first]], values[inputs[end - 1]]);
    }
    if (op == Op.SUM) {
      double sum = 0;
      for (int k = first; k < end; k++) {
        sum += weights[k] * values[inputs[k]];
      }
      return sum;
    }
    if (first == end) {
      return op == Op.CONSTANT ? numbers[node] : values[node];
    }
    double key = values[inputs[first]];
    if (op == Op.WHERE) {
      return values[inputs[key != 0 ? first + 1 : first + 2]];
    }
    if (op == Op.LOOKUP) {
      return key >= 0 && key < tableOf(node).length ? tableOf(node)[(int) key] : Double.NaN;
    }
    return key >= 0 && key < end - first - 1 ? values[inputs[first + 1 + (int) key]] : Double.NaN;
  }

  /** Every node's value at a state. */
  public double[] evaluate(int[] state) {
    double[] values = new double[size];
    for (int node = 0; node < size; node++) {
      values[node] = node < variables ? state[node] : valueOf(node, values);
    }
    return values;
  }

  /**
   * Each of these nodes as a function of the state. Threads may share them, and they do not
   * allocate.
   */
  public List<ToDoubleFunction<int[]>> functions(int[] outputs) {
    @SuppressWarnings("ThreadLocalUsage") // It must go when the formula does.
    ThreadLocal<double[]> scratch = ThreadLocal.withInitial(() -> new double[size]);
    Ancestors ancestors = new Ancestors(this);
    List<ToDoubleFunction<int[]>> functions = new ArrayList<>();
    for (int output : outputs) {
      int[] nodes = ancestors.of(new int[] {output}, node -> false);
      functions.add(
          state -> {
            double[] values = scratch.get();
            for (int node : nodes) {
              values[node] = node < variables ? state[node] : valueOf(node, values);
            }
            return values[output];
          });
    }
    return functions;
  }

  /** Adds nodes one at a time. Each method returns the number of the new one. */
  public static final class Builder {
    private final int variables;
    private final IntArrayList ops = new IntArrayList();
    private final IntArrayList starts = IntArrayList.of(0);
    private final IntArrayList inputs = new IntArrayList();
    private final DoubleArrayList weights = new DoubleArrayList();
    private final DoubleArrayList numbers = new DoubleArrayList();
    private final List<double[]> tables = new ArrayList<>();
    private long entries;

    public Builder(int variables) {
      this.variables = variables;
      for (int v = 0; v < variables; v++) {
        end(Op.VARIABLE, 0);
      }
    }

    public int constant(double value) {
      return end(Op.CONSTANT, value);
    }

    /** A function, a {@link Op#WHERE} or a {@link Op#PICK}. */
    public int apply(Op op, int... arguments) {
      boolean fits =
          op == Op.PICK
              ? arguments.length > 1
              : arguments.length > 0 && arguments.length == (op == Op.WHERE ? 3 : op.arity);
      if (!fits) {
        throw new InputException(
            "%s cannot take %d inputs", op.name().toLowerCase(Locale.ROOT), arguments.length);
      }
      for (int argument : arguments) {
        take(argument, 1);
      }
      return end(op, 0);
    }

    public int sum(int[] terms, double[] factors) {
      for (int k = 0; k < terms.length; k++) {
        take(terms[k], factors[k]);
      }
      return end(Op.SUM, 0);
    }

    /** Lookups in a row that give the same array share it. */
    public int lookup(double[] table, int index) {
      if (tables.isEmpty() || tables.get(tables.size() - 1) != table) {
        tables.add(table);
        entries += table.length;
      }
      take(index, 1);
      return end(Op.LOOKUP, tables.size() - 1);
    }

    private void take(int input, double weight) {
      if (input < 0 || input >= ops.size()) {
        throw new InputException(
            "node %d has the input %d, which does not come before it", ops.size(), input);
      }
      inputs.add(input);
      weights.add(weight);
    }

    @SuppressWarnings("EnumOrdinal") // A byte for each node, which is never stored.
    private int end(Op op, double number) {
      requireSize(entries + ops.size() + inputs.size());
      ops.add(op.ordinal());
      starts.add(inputs.size());
      numbers.add(number);
      return ops.size() - 1;
    }

    public Formula build() {
      return new Formula(this);
    }
  }
}
