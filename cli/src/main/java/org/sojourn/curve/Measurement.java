package org.sojourn.curve;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sojourn.run.Result;

/**
 * What one run of a curve found: the content of its file.
 *
 * @param curve a digest of the settings that it ran under
 */
public record Measurement(
    String curve, String sampler, Map<String, Figure> observables, List<String> warnings) {
  /** A mean, and its standard error if it has one. */
  public record Figure(double mean, @Nullable Double mcse) {
    double error() {
      return Objects.requireNonNullElse(mcse, 0.0);
    }
  }

  public static Measurement of(String curve, Result result) {
    Map<String, Figure> figures = new LinkedHashMap<>();
    result
        .observables()
        .forEach((name, figure) -> figures.put(name, new Figure(figure.mean(), figure.mcse())));
    if (result.logZ() != null) {
      figures.put("log_z", new Figure(result.logZ(), result.logZMcse()));
    }
    return new Measurement(curve, result.sampler().label(), figures, result.warnings());
  }
}
