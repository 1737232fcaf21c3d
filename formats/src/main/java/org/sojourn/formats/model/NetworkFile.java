package org.sojourn.formats.model;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.formats.output.Output;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Json;
import org.sojourn.learn.Family;
import org.sojourn.learn.Fit;
import org.sojourn.learn.Network;

/** A fitted network as versioned JSON. */
public final class NetworkFile {
  private static final int FORMAT_VERSION = 1;

  private NetworkFile() {}

  public static Network read(Path file) {
    return Input.reading(file, () -> parse(Json.read(file)));
  }

  static Network parse(Json json) {
    json.requireVersion(FORMAT_VERSION);
    String family = json.get("family").label().toUpperCase(Locale.ROOT);
    json.get("family")
        .require(family.equals("BINARY") || family.equals("COUNTS"), "binary or counts");
    return new Network(
        Family.valueOf(family),
        List.copyOf(json.get("labels").distinctLabels().keySet()),
        json.get("weights").items().map(Json::numbers).toArray(double[][]::new),
        json.get("biases").numbers(),
        json.has("hidden") ? json.get("hidden").whole() : 0,
        json.has("a0") ? json.get("a0").number() : 0,
        json.has("a1") ? json.get("a1").number() : 1);
  }

  public static void write(Path file, Fit fit, boolean asSpins) {
    Output.json(file, content(fit, asSpins));
  }

  /** On one line. */
  public static String json(Fit fit, boolean asSpins) {
    return Json.MAPPER.valueToTree(content(fit, asSpins)).toString();
  }

  private static Map<String, Object> content(Fit fit, boolean asSpins) {
    Network network = fit.network();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format_version", FORMAT_VERSION);
    json.put("family", network.family().label());
    json.put("labels", network.labels());
    json.put("hidden", network.hidden());
    if (network.family() == Family.COUNTS) {
      json.put("a0", network.a0());
      json.put("a1", network.a1());
    }
    json.put("converged", fit.converged());
    json.put("biases", network.biases());
    json.put("weights", network.weights());
    json.put("biases_se", orNull(fit.biasErrors()));
    json.put("weights_se", Arrays.stream(fit.weightErrors()).map(NetworkFile::orNull).toList());
    if (!Double.isNaN(fit.distance())) {
      json.put("epsilon", fit.distance());
    }
    if (asSpins) {
      // With s = 2y − 1, log f is a constant + Σ hᵢsᵢ + Σ Jᵢⱼsᵢsⱼ over the pairs.
      json.put(
          "spin_couplings", Arrays.stream(network.weights()).map(NetworkFile::quarters).toList());
      json.put(
          "spin_fields",
          IntStream.range(0, network.biases().length)
              .mapToDouble(
                  i -> network.biases()[i] / 2 + Arrays.stream(network.weights()[i]).sum() / 4)
              .toArray());
      json.put(
          "spin_couplings_se",
          Arrays.stream(fit.weightErrors()).map(row -> orNull(quarters(row))).toList());
      json.put("spin_fields_se", orNull(fit.spinFieldErrors()));
    }
    json.put("warnings", fit.warnings());
    json.put("findings", fit.findings());
    return json;
  }

  private static double[] quarters(double[] row) {
    return Arrays.stream(row).map(value -> value / 4).toArray();
  }

  private static List<@Nullable Double> orNull(double[] errors) {
    return Arrays.stream(errors)
        .<@Nullable Double>mapToObj(error -> Double.isFinite(error) ? error : null)
        .toList();
  }
}
