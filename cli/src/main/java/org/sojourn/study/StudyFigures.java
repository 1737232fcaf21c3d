package org.sojourn.study;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sojourn.report.Figure;
import org.sojourn.report.Panel;
import org.sojourn.sampler.SamplerKind;

/** The study's figures: one column for each model. */
record StudyFigures(Design design, Map<Cell, CellSummary> cells) {
  private static final Map<String, String> TITLES =
      Map.of(
          "poisson",
          "Poisson",
          "ising",
          "Sherrington-Kirkpatrick",
          "neural",
          "Stochastic neural network");
  private static final Map<String, String> SCALES =
      Map.of("poisson", "rate Λ", "ising", "inverse temperature β", "neural", "weight strength α");

  /** The paper's figure, with any published means as rings. */
  Figure paper() {
    return grid(
        model ->
            panel(model, "ESS per 1,000 jumps", CellSummary::perThousand, false)
                .add(
                    "published",
                    0,
                    Panel.Style.RINGS,
                    points(of(model, false), CellSummary::published, false)),
        model -> panel(model, "ESS per CPU second", CellSummary::perSecond, true));
  }

  Figure mixing() {
    return grid(
        model ->
            marked(
                model, "worst-component ESS per 1,000 jumps", CellSummary::worstComponent, false),
        model -> marked(model, "worst ESS per CPU second", CellSummary::worstPerSecond, true));
  }

  private Panel marked(
      String model, String label, Function<CellSummary, Mean> measure, boolean withSweeps) {
    return panel(model, label, measure, withSweeps)
        .add(
            "did not mix",
            0,
            Panel.Style.LARGE_SQUARES,
            points(of(model, withSweeps).filter(cell -> !cell.mixed()), measure, false));
  }

  Figure conjectures() {
    Panel shapes =
        new Panel(
            "Gamma service times",
            "shape K (1 is birth-death)",
            true,
            "ESS relative to the point sampler",
            false);
    Panel redraws =
        new Panel(
            "Redrawn service times",
            "redraw interval in windows",
            true,
            "ESS relative to the point sampler",
            false);
    for (String model : design.models) {
      for (Panel panel : List.of(shapes, redraws)) {
        panel.add(
            TITLES.getOrDefault(model, model),
            Design.MODELS.indexOf(model),
            Panel.Style.MARKED_LINE,
            conjectureLine(cells, model, panel.equals(shapes)).stream()
                .map(
                    summary -> {
                      double point =
                          requireNonNull(cells.get(summary.cell().with(SamplerKind.POINT)))
                              .perThousand()
                              .value();
                      return new Panel.Point(
                          summary.cell().shape() + summary.cell().redraw(),
                          summary.perThousand().value() / point,
                          summary.perThousand().halfWidth() / point);
                    })
                .toList());
      }
    }
    return Figure.of(shapes, redraws);
  }

  static List<CellSummary> conjectureLine(
      Map<Cell, CellSummary> cells, String model, boolean shapes) {
    return cells.values().stream()
        .filter(
            summary ->
                summary.cell().model().equals(model)
                    && (shapes ? summary.cell().shape() : summary.cell().redraw()) > 0)
        .toList();
  }

  private Figure grid(Function<String, Panel> top, Function<String, Panel> bottom) {
    return new Figure(
        Stream.of(top, bottom).flatMap(row -> design.models.stream().map(row)).toList(),
        design.models.size(),
        design.models.size() == 1 ? 600 : 400,
        350);
  }

  private Panel panel(
      String model, String label, Function<CellSummary, Mean> measure, boolean withSweeps) {
    Panel panel =
        new Panel(
            TITLES.getOrDefault(model, model),
            SCALES.getOrDefault(model, ""),
            model.equals("poisson"),
            label,
            true);
    List<SamplerKind> all = List.of(SamplerKind.values());
    for (SamplerKind sampler : design.samplers) {
      panel.add(
          sampler.label(),
          all.indexOf(sampler) - 1,
          Panel.Style.MARKED_LINE,
          points(
              of(model, withSweeps).filter(cell -> cell.cell().sampler() == sampler),
              measure,
              true));
    }
    return panel;
  }

  private Stream<CellSummary> of(String model, boolean withSweeps) {
    return cells.values().stream()
        .filter(
            summary ->
                summary.cell().model().equals(model)
                    && !summary.cell().isConjecture()
                    && (withSweeps || !summary.cell().sampler().sweeps()));
  }

  private static List<Panel.Point> points(
      Stream<CellSummary> summaries, Function<CellSummary, Mean> measure, boolean bars) {
    return summaries
        .map(
            summary ->
                new Panel.Point(
                    summary.cell().scale(),
                    measure.apply(summary).value(),
                    bars ? measure.apply(summary).halfWidth() : 0))
        .toList();
  }
}
