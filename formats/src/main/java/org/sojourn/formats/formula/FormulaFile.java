package org.sojourn.formats.formula;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sojourn.density.Checks;
import org.sojourn.formats.text.Json;
import org.sojourn.own.Move;
import org.sojourn.own.moves.Equality;
import org.sojourn.target.CustomModel;
import org.sojourn.target.Target;

/** A user's own model, as Python saves it. docs/own.md describes the format. */
public final class FormulaFile {
  public static final String TYPE = "formula";
  static final int FORMAT_VERSION = 1;

  private FormulaFile() {}

  public static Target parse(Json json) {
    json.requireVersion(FORMAT_VERSION);
    json.allowOnly(
        "format_version",
        "type",
        "comment",
        "size",
        "low",
        "high",
        "start",
        "equalities",
        "moves",
        "nodes",
        "outputs",
        "checks",
        "function");
    int size = json.get("size").whole();
    Checks.size(size, Target.MAX_VARIABLES);
    json.require(json.node().has("high"), "a model with \"high\", which is null for no bound");
    CustomModel model =
        new CustomModel(
            bounds(json.get("low"), size),
            json.has("high")
                ? bounds(json.get("high"), size)
                : IntStream.range(0, size).map(v -> CustomModel.UNBOUNDED).toArray());
    if (json.has("start")) {
      model.start(json.get("start").wholes());
    }
    for (Json row :
        json.has("equalities") ? json.get("equalities").items().toList() : List.<Json>of()) {
      row.allowOnly("variables", "coefficients", "total");
      Move terms = sparse(row, "coefficients", size);
      double total = row.get("total").number();
      row.get("total")
          .require(
              total == Math.rint(total) && Math.abs(total) <= 0x1p53, "a whole number below 2^53");
      model.addEquality(new Equality(terms.components, terms.steps, (long) total));
    }
    for (Json move : json.has("moves") ? json.get("moves").items().toList() : List.<Json>of()) {
      move.allowOnly("variables", "steps");
      model.addMove(sparse(move, "steps", size));
    }
    if (json.has("function")) {
      return model.target(Host.function(json.get("function")), Host.cost(size));
    }
    Nodes.Graph graph = Nodes.read(json, size);
    json.get("outputs").require(graph.outputs().length == 1, "a list of one node");
    return model.target(graph.formula(), graph.outputs()[0]);
  }

  /** One bound for all variables, or a list in which null means none. */
  private static int[] bounds(Json json, int size) {
    int[] bounds =
        json.node().isArray()
            ? json.items()
                .mapToInt(bound -> bound.node().isNull() ? CustomModel.UNBOUNDED : bound.whole())
                .toArray()
            : IntStream.generate(json::whole).limit(size).toArray();
    json.require(bounds.length == size, "one number, or one for each variable");
    return bounds;
  }

  private static Move sparse(Json row, String key, int size) {
    int[] variables = row.get("variables").wholes();
    int[] numbers = row.get(key).wholes();
    row.get("variables")
        .require(
            IntStream.range(0, variables.length)
                .allMatch(
                    k -> variables[k] > (k == 0 ? -1 : variables[k - 1]) && variables[k] < size),
            "a rising list of variables");
    row.get(key)
        .require(
            numbers.length == variables.length
                && Arrays.stream(numbers).allMatch(number -> number != 0),
            "a number other than 0 for each variable");
    Move move = new Move(variables.length);
    IntStream.range(0, variables.length).forEach(k -> move.and(variables[k], numbers[k]));
    return move;
  }
}
