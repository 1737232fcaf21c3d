package org.sojourn.own.terms;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.kernel.arrays.Padded;
import org.sojourn.own.Change;
import org.sojourn.own.Move;
import org.sojourn.own.formula.Ancestors;
import org.sojourn.own.formula.Formula;
import org.sojourn.own.formula.Op;
import org.sojourn.own.formula.Ranges;
import org.sojourn.own.formula.Slopes;
import org.sojourn.own.formula.Structure;
import org.sojourn.own.formula.Terms;

/**
 * Terms that apply the same smooth function to the rows of a dense product with the counts, as a
 * regression's do. A step adds one column to the product, and the function then runs over all rows
 * at once, in vectors. It is immutable and shared.
 */
final class Columns {
  private static final int FEWEST_ROWS = 16;

  /** A row costs about a tenth here of what it costs alone, so this share must be filled. */
  private static final double SPARSEST = 0.1;

  /** With larger slopes, rounding in the running products could matter. */
  private static final double LARGEST_SLOPE = 1e3;

  /**
   * The function must stay finite when rounding moves a product by this share of its largest slope.
   */
  private static final double MARGIN = 1e-6;

  /**
   * The products are worked out afresh after so many steps, and as many again as they have columns.
   */
  private static final int MOST_STEPS = 4096;

  /**
   * An input of an instruction: the product, or a row of constants. Any other is an earlier result.
   */
  private static final int PRODUCT = -1;

  private static final int CONSTANT = -2;

  private record Row(Piece piece, int source, Slopes.Form form) {}

  private final int rows;
  private final int[] components;

  /** By component. They are empty where it has no part in the product. */
  private final double[][] columns;

  private final double[] productAtZero;
  private final Op[] ops;

  /** Two for each instruction. */
  private final int[] inputs;

  private final double[][] constants;

  /** By term: the instruction that gives it, and its weight in each row. */
  private final int[] outputs;

  private final double[][] weights;

  /** Takes the terms that suit it, and marks them as taken. */
  static List<Columns> find(Terms terms, boolean[] taken) {
    Structure structure = terms.structure;
    Ancestors ancestors = new Ancestors(structure.formula);
    Slopes slopes = new Slopes(structure);
    Ranges widened = new Ranges(structure.formula);
    Map<IntList, List<Row>> byProgram = new LinkedHashMap<>();
    for (Terms.Keyed group :
        terms.byKey(
            term -> {
              int source = structure.source[terms.nodes[term]];
              return taken[term] || source < structure.formula.variables
                  ? null
                  : new int[] {source};
            })) {
      if (slopes.work() > 1e6 + 4.0 * structure.formula.inputs.length) {
        break;
      }
      int source = group.key()[0];
      Row row =
          new Row(Piece.of(terms, group.terms(), source, ancestors), source, slopes.of(source));
      if (isSmooth(row, widened)) {
        byProgram.computeIfAbsent(programOf(row), any -> new ArrayList<>()).add(row);
      }
    }
    List<Columns> found = new ArrayList<>();
    byProgram.forEach(
        (program, alike) -> {
          int[] entries =
              alike.stream().flatMapToInt(row -> Arrays.stream(row.form.components())).toArray();
          int[] used = Arrays.stream(entries).sorted().distinct().toArray();
          if (alike.size() >= FEWEST_ROWS
              && entries.length >= SPARSEST * alike.size() * used.length) {
            found.add(new Columns(structure, program, alike, used));
            alike.forEach(
                row -> Arrays.stream(row.piece.terms()).forEach(term -> taken[term] = true));
          }
        });
    return found;
  }

  private static boolean isSmooth(Row row, Ranges widened) {
    Structure structure = row.piece.all().structure;
    double largest = Arrays.stream(row.form.slopes()).map(Math::abs).max().orElse(0);
    widened.set(
        row.source,
        structure.ranges.lowest[row.source] - MARGIN * largest,
        structure.ranges.highest[row.source] + MARGIN * largest);
    for (int node : row.piece.nodes()) {
      Op op = structure.formula.op(node);
      if (op.arity == 0 || op.jumps()) {
        return false;
      }
      for (int k = 0; k < op.arity; k++) {
        int input = structure.formula.input(node, k);
        if (structure.fixed[input]) {
          widened.set(input, structure.atZero[input], structure.atZero[input]);
        }
      }
      widened.derive(node);
      if (!widened.isFinite(node)) {
        return false;
      }
    }
    return largest <= LARGEST_SLOPE
        && Arrays.stream(row.piece.terms())
            .allMatch(term -> Math.abs(row.piece.all().weights[term]) < Terms.HUGE);
  }

  /** Each node's function and its two inputs, and then the nodes that are terms. */
  @SuppressWarnings("EnumOrdinal") // It is only a key.
  private static IntList programOf(Row row) {
    Terms terms = row.piece.all();
    Formula formula = terms.structure.formula;
    int[] nodes = row.piece.nodes();
    IntArrayList program = new IntArrayList();
    for (int node : nodes) {
      program.add(formula.op(node).ordinal());
      for (int side = 0; side < 2; side++) {
        int input = inputOf(formula, node, side);
        program.add(
            input == row.source
                ? PRODUCT
                : terms.structure.fixed[input] ? CONSTANT : Arrays.binarySearch(nodes, input));
      }
    }
    program.add(Integer.MIN_VALUE);
    Arrays.stream(row.piece.terms())
        .forEach(term -> program.add(Arrays.binarySearch(nodes, terms.nodes[term])));
    return program;
  }

  private static int inputOf(Formula formula, int node, int side) {
    return formula.input(node, Math.min(side, formula.op(node).arity - 1));
  }

  private Columns(Structure structure, IntList program, List<Row> alike, int[] used) {
    rows = alike.size();
    components = used;
    Formula formula = structure.formula;
    int[] first = alike.get(0).piece.nodes();
    ops = Arrays.stream(first).mapToObj(formula::op).toArray(Op[]::new);
    inputs =
        IntStream.range(0, 2 * ops.length)
            .map(k -> program.getInt(k / 2 * 3 + 1 + k % 2))
            .toArray();
    outputs = program.subList(3 * ops.length + 1, program.size()).toIntArray();
    productAtZero = byRow(alike, row -> structure.atZero[row.source]);
    constants = new double[inputs.length][];
    Arrays.setAll(
        constants,
        k ->
            inputs[k] != CONSTANT
                ? new double[0]
                : byRow(
                    alike,
                    row -> structure.atZero[inputOf(formula, row.piece.nodes()[k / 2], k % 2)]));
    weights = new double[outputs.length][];
    Arrays.setAll(weights, k -> byRow(alike, row -> row.piece.all().weights[row.piece.terms()[k]]));
    columns = new double[structure.box.size()][];
    Arrays.fill(columns, new double[0]);
    Arrays.stream(used).forEach(component -> columns[component] = Padded.filled(rows, 0));
    for (int r = 0; r < rows; r++) {
      Slopes.Form form = alike.get(r).form;
      for (int k = 0; k < form.components().length; k++) {
        columns[form.components()[k]][Padded.FIRST + r] = form.slopes()[k];
      }
    }
  }

  /** The padding repeats the first row, so the function is finite there too. */
  private double[] byRow(List<Row> alike, ToDoubleFunction<Row> value) {
    double[] padded = Padded.filled(rows, value.applyAsDouble(alike.get(0)));
    IntStream.range(0, rows)
        .forEach(r -> padded[Padded.FIRST + r] = value.applyAsDouble(alike.get(r)));
    return padded;
  }

  /** As {@link Tables#cost}. */
  double cost() {
    return components.length * (30 + rows * (1 + 1.5 * ops.length));
  }

  /** As {@link Tables#neighbours}. */
  double neighbours() {
    return Math.pow(components.length, 2);
  }

  Part start(Kernel kernel, int[] counts) {
    return new Products(new RowFunctions(kernel, rows), counts);
  }

  /** One chain's product. */
  private final class Products implements Part {
    private final RowFunctions functions;
    private final int[] counts;
    private final double[][] results = new double[ops.length][];
    private double[] product = Padded.filled(rows, 0);
    private double[] trial = Padded.filled(rows, 0);
    private double sum;
    private double trialSum;

    /** The steps that the move last weighed takes in its columns. */
    private long trialSteps;

    private long steps;

    Products(RowFunctions functions, int[] counts) {
      this.functions = functions;
      this.counts = counts;
      Arrays.setAll(results, k -> Padded.filled(rows, 0));
    }

    @Override
    public void evaluate(int[] at, Change total) {
      rebuild(at);
      total.replace(0, sum);
    }

    private void rebuild(int[] at) {
      System.arraycopy(productAtZero, 0, product, 0, product.length);
      for (int component : components) {
        if (at[component] != 0) {
          Dense.addScaled(product, at[component], columns[component]);
        }
      }
      sum = sumAt(product);
      steps = 0;
    }

    private double sumAt(double[] sums) {
      for (int k = 0; k < ops.length; k++) {
        functions.apply(ops[k], input(2 * k, sums), input(2 * k + 1, sums), results[k]);
      }
      double total = 0;
      for (int k = 0; k < outputs.length; k++) {
        total += functions.dot(weights[k], results[outputs[k]]);
      }
      return total;
    }

    private double[] input(int k, double[] sums) {
      return inputs[k] == PRODUCT
          ? sums
          : inputs[k] == CONSTANT ? constants[k] : results[inputs[k]];
    }

    @Override
    public void weigh(Move move, int times, Change result) {
      trialSteps = 0;
      for (int k = 0; k < move.size; k++) {
        double[] column = columns[move.components[k]];
        if (column.length > 0) {
          if (trialSteps == 0) {
            System.arraycopy(product, 0, trial, 0, trial.length);
          }
          Dense.addScaled(trial, times * move.steps[k], column);
          trialSteps += Math.abs(times * move.steps[k]);
        }
      }
      if (trialSteps > 0) {
        trialSum = sumAt(trial);
        result.replace(sum, trialSum);
      }
    }

    @Override
    public void keep(Move move, int times) {
      steps += trialSteps;
      if (steps > MOST_STEPS + components.length) {
        rebuild(counts);
      } else if (trialSteps > 0) {
        double[] old = product;
        product = trial;
        trial = old;
        sum = trialSum;
      }
    }

    @Override
    public void touch(int component, Touched touched) {
      for (int k = 0; columns[component].length > 0 && k < components.length; k++) {
        touched.add(components[k]);
      }
    }
  }
}
