package org.sojourn.report;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sojourn.run.Result;
import org.sojourn.run.Rung;

/** The part of a run's page that shows its ladder. */
final class LadderPlots {
  private LadderPlots() {}

  static void addTo(Page page, Result result) {
    Panel paths = new Panel("Replicas on the ladder", "time", "rung");
    for (int replica = 0; replica < result.replicaPaths().size(); replica++) {
      double[] path = result.replicaPaths().get(replica);
      paths.add(
          "replica " + (replica + 1),
          replica,
          Panel.Style.LINE,
          IntStream.range(0, path.length).mapToObj(k -> new Panel.Point(k, path[k], 0)).toList());
    }
    page.heading("Ladder")
        .panels(
            List.of(
                againstBeta("Energy", result, Rung::energy),
                againstBeta("Specific heat", result, Rung::specificHeat),
                againstBeta(
                    "Swap rate",
                    result,
                    rung -> Objects.requireNonNullElse(rung.swapRate(), Double.NaN))))
        .paragraph(
            "Each point is a rung. A step in the energy, with a sharp peak in the specific heat, is"
                + " a transition that replicas cross slowly.")
        .panels(List.of(paths))
        .paragraph(
            "A few replicas of the first chain, at the start of the run. Each should travel between"
                + " the reference, at rung 0, and the target.");
  }

  private static Panel againstBeta(String title, Result result, ToDoubleFunction<Rung> figure) {
    return new Panel(title, "beta", title.toLowerCase(Locale.ROOT))
        .add(
            "",
            0,
            Panel.Style.MARKED_LINE,
            result.ladder().stream()
                .map(rung -> new Panel.Point(rung.beta(), figure.applyAsDouble(rung), 0))
                .toList());
  }
}
