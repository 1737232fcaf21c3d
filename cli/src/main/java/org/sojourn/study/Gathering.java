package org.sojourn.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.batch.BatchFolder;
import org.sojourn.formats.output.Output;
import org.sojourn.report.Figure;
import org.sojourn.report.Page;
import org.sojourn.report.Text;
import org.sojourn.sampler.SamplerKind;

/** Reads a folder's runs, and writes its tables, figures and report. */
public final class Gathering {
  private static final List<String> RUN_COLUMNS =
      List.of(
          "model",
          "scale",
          "sampler",
          "run",
          "ess",
          "cpu_seconds",
          "ess_min",
          "ess_energy",
          "steps",
          "refusal");
  private static final List<String> SUMMARY_COLUMNS =
      List.of(
          "model",
          "scale",
          "sampler",
          "runs",
          "ess_per_1000",
          "ess_per_1000_low",
          "ess_per_1000_high",
          "ess_per_second",
          "ess_per_second_low",
          "ess_per_second_high",
          "ess_min_per_1000",
          "worst_ess_per_second",
          "rhat_between_runs",
          "mixed",
          "published_per_1000",
          "z");

  private final Design design;
  private final BatchFolder folder;
  private final Map<Cell, CellSummary> cells = new LinkedHashMap<>();
  private final List<List<String>> runRows = new ArrayList<>(List.of(RUN_COLUMNS));
  private final List<List<String>> conjectureRows = new ArrayList<>(List.of(RUN_COLUMNS));

  public Gathering(Design design, BatchFolder folder, @Nullable Published published) {
    this.design = design;
    this.folder = folder;
    design.tasks.stream()
        .collect(Collectors.groupingBy(Task::cell, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (cell, tasks) -> {
              List<Outcome> outcomes = new ArrayList<>();
              for (Task task : tasks) {
                Outcome outcome = folder.load(task.name(), Outcome.class, Outcome::study);
                if (outcome != null) {
                  outcomes.add(outcome);
                  (cell.isConjecture() ? conjectureRows : runRows).add(runRow(task, outcome));
                }
              }
              cells.put(cell, CellSummary.of(cell, outcomes, published));
            });
  }

  /** Writes everything, and returns the findings. */
  public List<String> write() {
    List<List<String>> summary =
        Stream.concat(
                Stream.of(SUMMARY_COLUMNS),
                cells.values().stream()
                    .filter(cell -> !cell.cell().isConjecture())
                    .map(Gathering::summaryRow))
            .toList();
    Map.of("runs.csv", runRows, "conjectures.csv", conjectureRows, "summary.csv", summary)
        .forEach(
            (name, rows) ->
                Output.csv(folder.path.resolve(name), csv -> rows.forEach(csv::writeRecord)));
    Findings findings = new Findings(design, cells);
    StudyFigures figures = new StudyFigures(design, cells);
    int missing = design.tasks.size() - (runRows.size() + conjectureRows.size() - 2);
    List<String> status =
        new ArrayList<>(
            List.of(
                Text.format(
                    "%,d runs and %,d conjecture runs took %,.0f CPU seconds after burn-in.%s",
                    runRows.size() - 1,
                    conjectureRows.size() - 1,
                    cells.values().stream().mapToDouble(CellSummary::cpuSeconds).sum(),
                    missing == 0 ? "" : Text.format(" %,d are still missing.", missing))));
    status.addAll(findings.agreement());
    Page page =
        new Page("Sojourn study")
            .verdict(
                missing == 0,
                missing == 0 ? "The study is complete." : "The study is incomplete.",
                status)
            .paragraph(design.description());
    addFigure(
        page.heading("The paper's figure"),
        "figure",
        figures.paper(),
        "Multivariate ESS, with 95% t intervals. Sweeps are compared per second only.");
    page.heading("The paper's claims");
    findings.claims().forEach(page::paragraph);
    addFigure(
        page.heading("Did the chains mix?"),
        "mixing",
        figures.mixing(),
        "Multivariate ESS flatters a chain that is stuck in one mode. The top row is the worst"
            + " component; the bottom row is the worst of multivariate, worst-component and energy"
            + " ESS.");
    findings.mixing().forEach(page::paragraph);
    if (design.samplers.contains(SamplerKind.POINT)) {
      addFigure(
          page.heading("The paper's conjectures"),
          "conjectures",
          figures.conjectures(),
          "ESS per jump relative to the point sampler, as randomness is taken out of the service"
              + " times.");
      findings.conjectures().forEach(page::paragraph);
    }
    page.heading("Every cell")
        .table(
            summary.stream()
                .map(
                    row ->
                        IntStream.of(0, 1, 2, 4, 7, 10, 11, 12, 13, 14, 15)
                            .mapToObj(row::get)
                            .map(text -> text.replace('_', ' '))
                            .toList())
                .toList());
    page.write(folder.path.resolve("report.html"));
    return Stream.of(
            status,
            findings.claims(),
            findings.mixing(),
            List.of("The report is " + folder.path.resolve("report.html")))
        .flatMap(List::stream)
        .toList();
  }

  private void addFigure(Page page, String name, Figure figure, String description) {
    figure.writeSvg(folder.path.resolve(name + ".svg"));
    Output.write(folder.path.resolve(name + ".png"), out -> out.write(figure.png()));
    page.figure(figure, description);
  }

  private static List<String> runRow(Task task, Outcome outcome) {
    Cell cell = task.cell();
    return Stream.of(
            cell.model(),
            Output.number(cell.scale()),
            cell.samplerLabel(),
            task.run(),
            outcome.ess(),
            outcome.cpuSeconds(),
            outcome.essMin(),
            outcome.essEnergy(),
            outcome.steps(),
            outcome.refusal())
        .map(value -> Objects.toString(value, ""))
        .toList();
  }

  private static List<String> summaryRow(CellSummary summary) {
    List<Object> values =
        new ArrayList<>(
            List.of(
                summary.cell().model(),
                summary.cell().scale(),
                summary.cell().samplerLabel(),
                summary.runs()));
    Stream.of(summary.perThousand(), summary.perSecond())
        .forEach(
            mean ->
                values.addAll(
                    List.of(
                        mean.value(),
                        mean.value() - mean.halfWidth(),
                        mean.value() + mean.halfWidth())));
    values.addAll(
        List.of(
            summary.worstComponent().value(),
            summary.worstPerSecond().value(),
            summary.rhat(),
            summary.mixed(),
            summary.published().value(),
            summary.score()));
    return values.stream()
        .map(
            value ->
                value instanceof Double number
                    ? (Double.isFinite(number) ? Output.number(number) : "")
                    : value.toString())
        .toList();
  }
}
