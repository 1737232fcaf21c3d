package org.sojourn.formats.formula;

import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Json;
import org.sojourn.run.Options;

/**
 * The functions that Python asks a run to average. It is no stored format, since it lasts for one
 * call.
 */
public final class AveragesFile {
  /** Rough nanoseconds for a node of a formula, and for each of its inputs. */
  private static final double NODE_COST = 6;

  private static final double INPUT_COST = 1;

  private AveragesFile() {}

  /**
   * Adds the file's functions to the options. Each has a list of names, and a formula or a host's
   * function for each name.
   */
  public static void addTo(Options options, Path file, int variables) {
    double cost = 0;
    for (Json average : Input.reading(file, () -> Json.read(file)).items().toList()) {
      List<String> names = average.get("names").items().map(Json::label).toList();
      List<ToDoubleFunction<int[]>> functions;
      if (average.has("functions")) {
        functions = average.get("functions").items().map(Host::function).toList();
        cost += names.size() * Host.cost(variables);
      } else {
        Nodes.Graph graph = Nodes.read(average, variables);
        functions = graph.formula().functions(graph.outputs());
        cost += NODE_COST * graph.formula().size + INPUT_COST * graph.formula().inputs.length;
      }
      IntStream.range(0, names.size())
          .forEach(k -> options.average(names.get(k), functions.get(k)));
    }
    options.averagesCost(cost);
  }
}
