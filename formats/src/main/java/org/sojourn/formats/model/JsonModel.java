package org.sojourn.formats.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.formula.FormulaFile;
import org.sojourn.formats.text.Json;
import org.sojourn.learn.Family;
import org.sojourn.learn.Network;
import org.sojourn.target.LossNetwork;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;

/**
 * Models in JSON: dimod's, a fitted network, a loss network, a hard-core model, or a user's own.
 */
final class JsonModel {
  private static final int FORMAT_VERSION = 1;

  private JsonModel() {}

  static Model read(Path file, @Nullable Vartype given) throws IOException {
    Json json = Json.read(file);
    if (json.has("family")) {
      return network(NetworkFile.parse(json));
    }
    if (json.has("linear_biases")) {
      return dimod(json, given);
    }
    String type = json.get("type").label().toLowerCase(Locale.ROOT);
    if (type.equals(FormulaFile.TYPE)) {
      return Model.fixed("Your own model: the energy is -log p", FormulaFile.parse(json));
    }
    json.get("type")
        .require(
            type.equals("loss-network") || type.equals("hard-core"),
            "formula, loss-network, hard-core, or dimod's BinaryQuadraticModel with linear_biases");
    json.requireVersion(FORMAT_VERSION);
    return type.equals("hard-core") ? hardCore(json) : lossNetwork(json);
  }

  private static Model network(Network network) {
    if (network.family() == Family.COUNTS) {
      return Model.fixed(
          "Count network: the paper's neural model, and the energy is -log f", network.target());
    }
    return new Model(
        "Binary network: f = exp(beta (y'Wy/2 + b'y)) on 0/1, and the energy is -log f",
        beta ->
            Target.boltzmann(
                    Arrays.stream(network.weights())
                        .map(row -> scaled(row, beta))
                        .toArray(double[][]::new),
                    scaled(network.biases(), beta))
                .withLabels(network.labels()));
  }

  private static double[] scaled(double[] values, double scale) {
    return Arrays.stream(values).map(value -> scale * value).toArray();
  }

  /** BinaryQuadraticModel.to_serializable(), schema 3. */
  private static Model dimod(Json json, @Nullable Vartype given) {
    if (json.node().path("use_bytes").asBoolean()) {
      throw new InputException("it was saved with use_bytes=True; save it without");
    }
    Vartype vartype =
        Vartype.settle(
            json.has("variable_type") ? Vartype.named(json.get("variable_type").label()) : null,
            given);
    List<String> labels = List.copyOf(json.get("variable_labels").distinctLabels().keySet());
    double[] linear = json.get("linear_biases").numbers();
    double[] quadratic = json.get("quadratic_biases").numbers();
    int[] heads = json.get("quadratic_head").wholes();
    int[] tails = json.get("quadratic_tail").wholes();
    if (linear.length != labels.size()
        || heads.length != quadratic.length
        || tails.length != quadratic.length) {
      throw new InputException(
          "its lists differ in length: %d labels and %d linear biases; %d heads, %d tails and %d"
              + " quadratic biases",
          labels.size(), linear.length, heads.length, tails.length, quadratic.length);
    }
    for (var stated :
        Map.of("num_variables", linear.length, "num_interactions", quadratic.length).entrySet()) {
      if (json.has(stated.getKey())) {
        json.get(stated.getKey())
            .require(
                json.get(stated.getKey()).number() == stated.getValue(),
                stated.getValue() + ", the length of its lists");
      }
    }
    QuadraticModel model = vartype.model(linear.length).addOffset(json.get("offset").number());
    IntStream.range(0, linear.length).forEach(i -> model.addLinear(i, linear[i]));
    IntStream.range(0, quadratic.length)
        .forEach(k -> model.addPair(heads[k], tails[k], quadratic[k]));
    return new Model(
        "dimod JSON: E = offset + sum of h_i x_i + sum of J_ij x_i x_j, each listed pair counted"
            + " once, "
            + vartype.values,
        beta -> model.at(beta).withLabels(labels));
  }

  private static Model lossNetwork(Json json) {
    json.allowOnly("format_version", "type", "comment", "links", "routes");
    Map<String, Json> links = json.get("links").members();
    Map<String, Integer> linkOf = new HashMap<>();
    links.keySet().forEach(name -> linkOf.put(name, linkOf.size()));
    LossNetwork network = new LossNetwork(links.values().stream().mapToInt(Json::whole).toArray());
    Map<String, Json> routes = json.get("routes").members();
    for (Json route : routes.values()) {
      route.allowOnly("load", "links");
      network.addRoute(
          route.get("load").number(),
          route
              .get("links")
              .items()
              .mapToInt(link -> link.indexIn(linkOf, "the name of a link"))
              .toArray());
    }
    return Model.fixed(
        "Loss network: a variable is the calls in progress on a route, and the energy is -log f",
        network.target().withLabels(List.copyOf(routes.keySet())));
  }

  private static Model hardCore(Json json) {
    json.allowOnly("format_version", "type", "comment", "vertices", "edges", "fugacity");
    Map<String, Integer> vertexOf = json.get("vertices").distinctLabels();
    Json fugacity = json.get("fugacity");
    double[] fugacities =
        fugacity.node().isArray()
            ? fugacity.numbers()
            : DoubleStream.generate(fugacity::number).limit(vertexOf.size()).toArray();
    fugacity.require(fugacities.length == vertexOf.size(), "one number, or one for each vertex");
    int[][] edges =
        json.get("edges")
            .items()
            .map(
                edge ->
                    edge.items()
                        .mapToInt(end -> end.indexIn(vertexOf, "the name of a vertex"))
                        .toArray())
            .toArray(int[][]::new);
    return Model.fixed(
        "Hard-core model: a variable is 1 where its vertex is occupied, and the energy is -log f",
        Target.hardCore(fugacities, edges).withLabels(List.copyOf(vertexOf.keySet())));
  }
}
