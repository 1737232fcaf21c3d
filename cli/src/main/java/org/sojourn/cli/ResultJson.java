package org.sojourn.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sojourn.formats.text.Json;
import org.sojourn.report.Names;
import org.sojourn.run.Result;
import org.sojourn.run.Rung;
import org.sojourn.run.Selection;
import org.sojourn.stats.Estimate;

/** A result as one JSON object, streamed. Scripts depend on its keys. */
final class ResultJson {
  private ResultJson() {}

  static void write(Writer out, String model, Names names, Result result, boolean withCovariance) {
    Map<String, @Nullable Object> json = opening(model, result);
    json.put("mean", each(result.estimates(), Estimate::mean));
    json.put("mcse", each(result.estimates(), Estimate::mcse));
    json.put("component_ess", each(result.estimates(), Estimate::ess));
    json.put("component_rhat", each(result.estimates(), Estimate::rhat));
    if (!names.states().isEmpty()) {
      json.put("state_names", names.states());
    }
    if (!result.marginals().isEmpty()) {
      json.put("marginals", each(result.marginals(), states -> each(states, Estimate::mean)));
      json.put("marginals_mcse", each(result.marginals(), states -> each(states, Estimate::mcse)));
    }
    if (!result.blocking().isEmpty()) {
      List<@Nullable Estimate> routes = new ArrayList<>();
      result.labels().forEach(label -> routes.add(result.blocking().get(label)));
      json.put("blocking", each(routes, route -> route == null ? null : route.mean()));
      json.put("blocking_mcse", each(routes, route -> route == null ? null : route.mcse()));
    }
    if (withCovariance) {
      json.put("covariance", result.covariance());
    }
    if (!result.observables().isEmpty()) {
      json.put("observables", figures(result.observables()));
    }
    if (!result.averages().isEmpty()) {
      json.put("averages", figures(result.averages()));
    }
    json.put("energy", result.energy().mean());
    json.put("energy_mcse", result.energy().mcse());
    json.put("unseen_bound", result.unseenBound());
    json.put("exact", result.exact());
    json.put("log_z", result.logZ());
    json.put("log_z_mcse", result.logZMcse());
    json.put("best", result.best());
    json.put("ladder", result.ladder().isEmpty() ? null : each(result.ladder(), ResultJson::rung));
    json.put("round_trips", result.ladder().isEmpty() ? null : result.roundTrips());
    json.put("ess", result.ess());
    json.put("ess_reason", result.essReason());
    json.put("ess_min", result.essMin());
    json.put("ess_energy", result.energy().ess());
    end(out, json, result);
  }

  /** The same for a regression. */
  static void write(Writer out, String model, Result result, Selection selection) {
    Map<String, @Nullable Object> json = opening(model, result);
    json.put("inclusion", each(selection.inclusion(), Estimate::mean));
    json.put("inclusion_mcse", each(selection.inclusion(), Estimate::mcse));
    json.put("coefficients", each(selection.coefficients(), Estimate::mean));
    json.put("coefficients_sd", each(selection.coefficients(), b -> Math.sqrt(b.variance())));
    json.put("coefficients_mcse", each(selection.coefficients(), Estimate::mcse));
    json.put("sizes", each(selection.sizes(), Estimate::mean));
    json.put("sizes_mcse", each(selection.sizes(), Estimate::mcse));
    json.put("models", each(selection.models(), ResultJson::model));
    json.put("groups", selection.groups());
    json.put("exact", result.exact());
    json.put("log_z", result.logZ());
    json.put("log_z_mcse", result.logZMcse());
    json.put("ess_min", result.essMin());
    end(out, json, result);
  }

  private static Map<String, @Nullable Object> opening(String model, Result result) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("model", model);
    json.put("sampler", result.sampler().label());
    json.put("kernel", result.kernel());
    json.put("dimension", result.labels().size());
    json.put("steps", result.steps());
    json.put("burn_in", result.burnIn());
    json.put("chains", result.chains());
    json.put("walkers", result.walkers());
    json.put("seed", result.seed());
    json.put("labels", result.labels());
    return json;
  }

  private static void end(Writer out, Map<String, @Nullable Object> json, Result result) {
    json.put("rhat_max", result.rhatMax());
    json.put("cpu_seconds", result.cpuSeconds());
    json.put("warnings", result.warnings());
    json.put("notes", result.notes());
    json.put("findings", result.findings());
    print(out, json);
  }

  static void print(Writer out, Map<String, @Nullable Object> json) {
    try {
      Json.MAPPER.writer().without(JsonGenerator.Feature.AUTO_CLOSE_TARGET).writeValue(out, json);
      out.write("\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Map<String, Figures> figures(Map<String, Estimate> estimates) {
    Map<String, Figures> figures = new LinkedHashMap<>();
    estimates.forEach((name, figure) -> figures.put(name, Figures.of(figure)));
    return figures;
  }

  record Figures(double mean, @Nullable Double mcse, @Nullable Double ess, @Nullable Double rhat) {
    static Figures of(Estimate figure) {
      return new Figures(figure.mean(), figure.mcse(), figure.ess(), figure.rhat());
    }
  }

  private static Map<String, @Nullable Object> model(Selection.Model model) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("predictors", model.predictors());
    json.put("probability", model.probability());
    json.put("log_weight", model.logWeight());
    return json;
  }

  private static Map<String, @Nullable Object> rung(Rung rung) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("beta", rung.beta());
    json.put("energy", rung.energy());
    json.put("specific_heat", rung.specificHeat());
    json.put("swap_rate", rung.swapRate());
    return json;
  }

  /** Mapped as it is written, so that a million variables need no second copy. */
  private static <T extends @Nullable Object> Iterator<?> each(
      List<T> items, Function<T, @Nullable Object> figure) {
    return items.stream().map(figure).iterator();
  }
}
