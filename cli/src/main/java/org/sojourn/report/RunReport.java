package org.sojourn.report;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.stats.Estimate;
import org.sojourn.target.Target;

/** The page for one run: the verdict first, then the evidence. */
public final class RunReport {
  private static final int SHOWN_VARIABLES = 1000;
  private static final int SHOWN_CHAINS = 8;
  private static final int TRACE_POINTS = 256;

  private RunReport() {}

  /** Writes the page. The options must be fresh ones that repeat the run's sampler. */
  public static void write(
      Path file,
      String model,
      Names names,
      Target target,
      Result result,
      Supplier<Options> options) {
    Page page =
        opening("Sojourn run", model, result).heading("Summary").table(ResultRows.summary(result));
    if (!result.exact()) {
      page.paragraph(
              "The effective sample size is the number of independent draws that would give the"
                  + " same error.")
          .table(ResultRows.diagnostics(result));
    }
    result.notes().forEach(page::paragraph);
    page.heading("Estimates")
        .panels(List.of(marginals(result)))
        .paragraph(
            "Each estimate with two standard errors either side, by the variable's place in the"
                + " table.")
        .table(ResultRows.estimates(result, names, SHOWN_VARIABLES));
    if (!result.exact()) {
      addMixing(page, result, new CloseUp(target, result, options));
    }
    page.write(file);
  }

  /** A page that begins with the verdict. */
  static Page opening(String title, String model, Result result) {
    boolean good = result.warnings().isEmpty();
    return new Page(title)
        .verdict(
            good,
            good && result.exact()
                ? ResultRows.headline(result)
                : good
                    ? "No warnings: the diagnostics found no reason to distrust this run."
                    : "Do not trust this run yet.",
            result.warnings())
        .paragraph(model);
  }

  private static void addMixing(Page page, Result result, CloseUp closeUp) {
    page.heading("How the chains moved")
        .panels(List.of(traces(result), closeUp.autocorrelation(), closeUp.raster()))
        .paragraph(
            "The first plot shows each chain's mean energy over successive stretches. Chains that"
                + " agree overlap, with no trend.")
        .paragraph(
            "The other two come from a short extra chain of the same sampler, with one walker and"
                + " no ladder. An autocorrelation that stays above zero means slow mixing. The"
                + " raster shows the first 100 variables.");
    if (!result.ladder().isEmpty()) {
      LadderPlots.addTo(page, result);
    }
  }

  private static Panel marginals(Result result) {
    boolean categorical = !result.marginals().isEmpty();
    Panel panel =
        new Panel(
            categorical ? "Marginal probabilities" : "Means",
            "variable",
            categorical ? "probability" : "mean");
    int size = Math.min(SHOWN_VARIABLES, result.labels().size());
    List<List<Estimate>> byVariable =
        IntStream.range(0, size)
            .mapToObj(
                v -> categorical ? result.marginals().get(v) : List.of(result.estimates().get(v)))
            .toList();
    int states = Math.min(16, byVariable.stream().mapToInt(List::size).max().orElse(0));
    IntStream.range(states == 2 ? 1 : 0, states)
        .forEach(
            state ->
                panel.add(
                    categorical ? "state " + state : "",
                    state,
                    Panel.Style.MARKERS,
                    IntStream.range(0, size)
                        .filter(v -> state < byVariable.get(v).size())
                        .mapToObj(
                            v ->
                                new Panel.Point(
                                    v,
                                    byVariable.get(v).get(state).mean(),
                                    2
                                        * Objects.requireNonNullElse(
                                            byVariable.get(v).get(state).mcse(), 0.0)))
                        .toList()));
    return panel;
  }

  static Panel traces(Result result) {
    Panel panel = new Panel("Energy", "step", "energy");
    for (int chain = 0; chain < Math.min(SHOWN_CHAINS, result.chains()); chain++) {
      double[] trace = result.energyTraces().get(chain);
      int merged = Math.max(1, trace.length / TRACE_POINTS);
      panel.add(
          "chain " + (chain + 1),
          chain,
          Panel.Style.LINE,
          IntStream.range(0, trace.length / merged)
              .mapToObj(
                  k ->
                      new Panel.Point(
                          (k + 0.5) * merged * result.steps() / trace.length,
                          Arrays.stream(trace, k * merged, (k + 1) * merged).sum() / merged,
                          0))
              .toList());
    }
    return panel;
  }
}
