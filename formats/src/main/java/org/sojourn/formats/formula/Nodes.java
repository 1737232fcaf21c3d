package org.sojourn.formats.formula;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.formats.text.Json;
import org.sojourn.own.formula.Formula;
import org.sojourn.own.formula.Op;

/** Reads a formula's nodes, which come in blocks that each apply one operation to many inputs. */
final class Nodes {
  private static final Map<String, Op> OPS =
      Arrays.stream(Op.values())
          .filter(op -> op != Op.VARIABLE)
          .collect(Collectors.toMap(op -> op.name().toLowerCase(Locale.ROOT), op -> op));

  private final Formula.Builder builder;

  private Nodes(int variables) {
    builder = new Formula.Builder(variables);
  }

  /** A formula with the nodes that are its outputs. */
  record Graph(Formula formula, int[] outputs) {}

  /**
   * Reads the keys nodes, outputs and checks. The formula must give each check's values at its
   * state.
   */
  static Graph read(Json json, int variables) {
    Nodes nodes = new Nodes(variables);
    json.get("nodes").items().forEach(nodes::add);
    Formula formula = nodes.builder.build();
    int[] outputs = json.get("outputs").wholes();
    json.get("outputs")
        .require(
            Arrays.stream(outputs).allMatch(node -> node >= 0 && node < formula.size),
            "a list of nodes");
    json.get("checks").items().forEach(check -> verify(check, formula, outputs));
    return new Graph(formula, outputs);
  }

  private static void verify(Json check, Formula formula, int[] outputs) {
    check.allowOnly("state", "values", "tolerance");
    int[] state = check.get("state").wholes();
    double[] expected = reals(check.get("values"));
    check.require(
        state.length == formula.variables && expected.length == outputs.length,
        "a whole state, with a value for each output");
    double[] values = formula.evaluate(state);
    for (int k = 0; k < outputs.length; k++) {
      double found = values[outputs[k]];
      if (found != expected[k]
          && !(Math.abs(found - expected[k]) <= check.get("tolerance").number())) {
        throw new InputException(
            "its formula gives %s at the state of \"%s\", where the function that it was traced"
                + " from gave %s",
            found, check.place(), expected[k]);
      }
    }
  }

  private void add(Json block) {
    Op op = OPS.get(block.get("op").label());
    block.get("op").require(op != null, "an operation that this Sojourn knows");
    switch (requireNonNull(op)) {
      case CONSTANT -> {
        block.allowOnly("op", "values");
        Arrays.stream(reals(block.get("values"))).forEach(builder::constant);
      }
      case SUM -> addSums(block);
      default -> addEach(op, block);
    }
  }

  private void addSums(Json block) {
    block.allowOnly("op", "starts", "inputs", "weights");
    int[] starts = block.get("starts").wholes();
    block
        .get("starts")
        .require(
            starts.length > 0
                && starts[0] == 0
                && starts[starts.length - 1] <= Formula.MAX_SIZE
                && IntStream.range(1, starts.length).allMatch(k -> starts[k - 1] <= starts[k]),
            "a list that rises from 0");
    int length = starts[starts.length - 1];
    IntUnaryOperator inputs = inputs(block.get("inputs"), length);
    double[] weights =
        block.has("weights")
            ? block.get("weights").numbers()
            : DoubleStream.generate(() -> 1).limit(length).toArray();
    block.require(weights.length == length, "a sum with a weight for each input");
    for (int k = 1; k < starts.length; k++) {
      int first = starts[k - 1];
      int[] terms = new int[starts[k] - first];
      Arrays.setAll(terms, term -> inputs.applyAsInt(first + term));
      builder.sum(terms, Arrays.copyOfRange(weights, first, starts[k]));
    }
  }

  private void addEach(Op op, Json block) {
    block.allowOnly("op", "count", "inputs", op == Op.LOOKUP ? "table" : "op");
    int count = block.get("count").whole();
    Formula.requireSize(count);
    IntUnaryOperator[] inputs =
        block
            .get("inputs")
            .items()
            .map(input -> inputs(input, count))
            .toArray(IntUnaryOperator[]::new);
    double[] table = op == Op.LOOKUP ? reals(block.get("table")) : new double[0];
    block.require(
        count >= 0 && (op != Op.LOOKUP || (inputs.length == 1 && table.length > 0)),
        "a block with a count, and a lookup needs one input and a table");
    int[] arguments = new int[inputs.length];
    for (int k = 0; k < count; k++) {
      for (int input = 0; input < inputs.length; input++) {
        arguments[input] = inputs[input].applyAsInt(k);
      }
      if (op == Op.LOOKUP) {
        builder.lookup(table, arguments[0]);
      } else {
        builder.apply(op, arguments);
      }
    }
  }

  /** So many nodes: as a list, as one that is repeated, or as the first of a run. */
  private static IntUnaryOperator inputs(Json json, int count) {
    if (json.node().isArray()) {
      int[] nodes = json.wholes();
      json.require(nodes.length == count, "a list of " + count + " nodes");
      return k -> nodes[k];
    }
    boolean runs = json.node().isObject();
    int first = (runs ? json.get("from") : json).whole();
    return k -> runs ? first + k : first;
  }

  /** JSON has no numbers for what is not finite, so those are words. */
  private static double[] reals(Json list) {
    return list.items()
        .mapToDouble(
            item ->
                switch (item.node().isTextual() ? item.label() : "") {
                  case "inf" -> Double.POSITIVE_INFINITY;
                  case "-inf" -> Double.NEGATIVE_INFINITY;
                  case "nan" -> Double.NaN;
                  default -> item.number();
                })
        .toArray();
  }
}
