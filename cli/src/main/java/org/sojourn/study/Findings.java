package org.sojourn.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sojourn.formats.output.Output;
import org.sojourn.report.Text;
import org.sojourn.sampler.SamplerKind;

/** Tests the paper's claims and conjectures on a study's cells, in sentences. */
record Findings(Design design, Map<Cell, CellSummary> cells) {
  private static final List<SamplerKind> ZANELLA =
      List.of(SamplerKind.ZANELLA_SQRT, SamplerKind.ZANELLA_MIN, SamplerKind.ZANELLA_BARKER);

  List<String> agreement() {
    List<CellSummary> scored =
        cells.values().stream().filter(cell -> Double.isFinite(cell.score())).toList();
    if (scored.isEmpty()) {
      return List.of();
    }
    List<String> far =
        scored.stream()
            .filter(cell -> Math.abs(cell.score()) > 3)
            .map(
                cell ->
                    Text.format(
                        "%s (z = %.1f)", cell.cell().name().replace('_', ' '), cell.score()))
            .toList();
    String others =
        far.isEmpty()
            ? ""
            : " The others: "
                + String.join(", ", far.subList(0, Math.min(16, far.size())))
                + (far.size() > 16 ? ", and more." : ".");
    return List.of(
        Text.format(
            "%d of %d cells lie within 3 combined standard errors of the published mean.%s Only the"
                + " published weights, steps and batch can be expected to agree.",
            scored.size() - far.size(), scored.size(), others));
  }

  List<String> claims() {
    List<String> claims = new ArrayList<>();
    addRatio(claims, "ESS", CellSummary::perThousand, "1.4 to 2.0");
    addRatio(claims, "ESS per second", CellSummary::perSecond, "1.9 to 3.6");
    for (String model : design.models) {
      List<Cell> targets = targets(model);
      if (design.samplers.contains(SamplerKind.POINT)
          && design.samplers.stream().anyMatch(ZANELLA::contains)) {
        String behind =
            targets.stream()
                .filter(
                    target ->
                        best(target, ZANELLA, CellSummary::perThousand)
                            > figure(target.with(SamplerKind.POINT), CellSummary::perThousand))
                .findFirst()
                .map(
                    target ->
                        "first overtakes the point sampler in ESS at scale "
                            + Output.number(target.scale()))
                .orElse("never overtakes the point sampler in ESS");
        long fastest =
            targets.stream()
                .filter(
                    target ->
                        figure(target.with(SamplerKind.POINT), CellSummary::perSecond)
                            >= best(target, Design.PAPER_SAMPLERS, CellSummary::perSecond))
                .count();
        String paper = model.equals("ising") ? " (the paper: around 1)" : "";
        claims.add(
            Text.format(
                "%s: a Zanella process %s%s. Of the paper's samplers, the point sampler has the"
                    + " most ESS per second on %d of %d targets%s.",
                model,
                behind,
                paper,
                fastest,
                targets.size(),
                model.equals("neural") ? " (the paper: about 80%)" : ""));
      }
    }
    return claims;
  }

  private void addRatio(
      List<String> claims, String name, Function<CellSummary, Mean> measure, String paper) {
    double[] ratios =
        design.models.stream()
            .flatMap(model -> targets(model).stream())
            .mapToDouble(
                target ->
                    figure(target.with(SamplerKind.POINT), measure)
                        / figure(target.with(SamplerKind.BIRTH_DEATH), measure))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (ratios.length > 0) {
      claims.add(
          Text.format(
              "The point sampler has %.2f to %.2f times the %s of birth-death (the paper: %s), and"
                  + " is ahead on %d of %d targets.",
              ratios[0],
              ratios[ratios.length - 1],
              name,
              paper,
              Arrays.stream(ratios).filter(ratio -> ratio > 1).count(),
              ratios.length));
    }
  }

  List<String> mixing() {
    List<String> findings = new ArrayList<>();
    for (String model : design.models) {
      List<Cell> unmixed =
          cells.values().stream()
              .filter(cell -> cell.runs() > 0 && !cell.mixed())
              .map(CellSummary::cell)
              .filter(cell -> cell.model().equals(model) && !cell.isConjecture())
              .toList();
      Map<String, Long> wins =
          targets(model).stream()
              .map(
                  target ->
                      Collections.max(
                          design.samplers,
                          Comparator.comparingDouble(
                              sampler ->
                                  best(target, List.of(sampler), CellSummary::worstPerSecond))))
              .collect(
                  Collectors.groupingBy(SamplerKind::label, TreeMap::new, Collectors.counting()));
      findings.add(
          Text.format(
              "%s: %s. By the worst of the three ESS per second, the best sampler is %s.",
              model,
              unmixed.isEmpty()
                  ? "every cell mixed"
                  : unmixed.size()
                      + " cells did not mix (worst-component ESS below 100, or R-hat between runs"
                      + " above 1.05), the first at scale "
                      + Output.number(unmixed.get(0).scale()),
              wins.entrySet().stream()
                  .map(win -> win.getKey() + " on " + win.getValue() + " targets")
                  .collect(Collectors.joining(", "))));
    }
    return findings;
  }

  List<String> conjectures() {
    List<String> findings = new ArrayList<>();
    for (String model : design.models) {
      for (boolean shapes : new boolean[] {true, false}) {
        List<CellSummary> line = StudyFigures.conjectureLine(cells, model, shapes);
        boolean rises =
            IntStream.range(1, line.size())
                .noneMatch(
                    k ->
                        line.get(k).perThousand().scoreAgainst(line.get(k - 1).perThousand()) < -3);
        findings.add(
            Text.format(
                "%s: ESS per 1,000 jumps goes from %s to %s as %s grows, and %s by more than 3"
                    + " standard errors on the way.",
                model,
                Text.figure(line.get(0).perThousand().value()),
                Text.figure(line.get(line.size() - 1).perThousand().value()),
                shapes ? "K" : "the redraw interval",
                rises ? "never falls" : "falls"));
      }
    }
    return findings;
  }

  private List<Cell> targets(String model) {
    return design.cells.stream()
        .filter(cell -> cell.model().equals(model))
        .map(cell -> cell.with(SamplerKind.AUTO))
        .distinct()
        .toList();
  }

  private double figure(Cell cell, Function<CellSummary, Mean> measure) {
    CellSummary summary = cells.get(cell);
    return summary == null ? Double.NaN : measure.apply(summary).value();
  }

  private double best(
      Cell target, List<SamplerKind> samplers, Function<CellSummary, Mean> measure) {
    return samplers.stream()
        .mapToDouble(sampler -> figure(target.with(sampler), measure))
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }
}
