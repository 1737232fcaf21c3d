package org.sojourn.bench.gate;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.sojourn.formats.output.Output;
import org.sojourn.report.Page;
import org.sojourn.report.Text;

/** What a run of the gate leaves: JMH's JSON, and one page. */
final class GateReport {
  static final Path PAGE = Path.of("jmh", "target", "report.html");

  private GateReport() {}

  static List<List<String>> comparison(List<Gate.Ruling> rulings, boolean hasBaseline) {
    return Stream.concat(
            Stream.of(
                List.of("benchmark", "time over the baseline's", "at least", "forks", "verdict")),
            rulings.stream()
                .map(
                    ruling -> {
                      Comparison forks = ruling.comparison();
                      return List.of(
                          forks.benchmark().name(),
                          Text.figure(forks.ratio()),
                          forks.ratioAtLeast() > 0 ? Text.figure(forks.ratioAtLeast()) : "-",
                          "" + forks.tree().size(),
                          !ruling.faults().isEmpty()
                              ? "FAILED"
                              : ruling.undecided()
                                  ? "UNDECIDED"
                                  : !hasBaseline
                                      ? "not compared"
                                      : forks.baseline().isEmpty() ? "new" : "passed");
                    }))
        .toList();
  }

  static String headline(List<Gate.Ruling> rulings, List<String> failures) {
    List<String> undecided =
        rulings.stream()
            .filter(Gate.Ruling::undecided)
            .map(ruling -> ruling.comparison().benchmark().name())
            .toList();
    if (!failures.isEmpty()) {
      return "The performance gate failed.";
    }
    return undecided.isEmpty()
        ? "The performance gate passed."
        : "The performance gate is undecided on "
            + String.join(", ", undecided)
            + ": slower than the margin, but too noisy to be sure. Run it again on a quiet"
            + " machine.";
  }

  static void write(
      String against,
      boolean hasBaseline,
      List<Gate.Ruling> rulings,
      List<Figures> figures,
      List<String> failures) {
    Output.json(
        PAGE.resolveSibling("jmh-result.json"),
        figures.stream().map(one -> one.best().json()).toList());
    Page page =
        new Page("Sojourn benchmarks")
            .verdict(
                failures.isEmpty()
                    && hasBaseline
                    && rulings.stream().noneMatch(Gate.Ruling::undecided),
                headline(rulings, failures),
                failures)
            .paragraph(against)
            .heading("Samplers")
            .paragraph(
                "Worst-case ESS per second on one core, at d = 100 and a coupling of 1. Ours are"
                    + " blue, and the birth-death, Zanella, Gibbs and Metropolis samplers are"
                    + " grey.");
    for (String target : List.of("sk", "neural")) {
      page.paragraph(target)
          .svg(
              bars(
                  figures.stream()
                      .filter(
                          one ->
                              one.best().benchmark().name().endsWith(target + " 100 1 est")
                                  && one.essPerSecond() > 0)
                      .sorted(Comparator.comparingDouble(one -> -one.essPerSecond()))
                      .toList()));
    }
    page.table(Figures.table(figures))
        .heading("Against the baseline")
        .table(comparison(rulings, hasBaseline))
        .heading("Flame graphs")
        .paragraph(
            "Widths are shares of the working tree's samples. Orange grew since the baseline, and"
                + " blue shrank.");
    rulings.stream()
        .sorted(Comparator.comparing(ruling -> ruling.faults().isEmpty()))
        .map(Gate.Ruling::comparison)
        .forEach(
            forks ->
                page.paragraph(forks.benchmark().name())
                    .svg(
                        FlameGraph.of(
                            Comparison.pooled(forks.tree()), Comparison.pooled(forks.baseline()))));
    page.write(PAGE);
  }

  private static String bars(List<Figures> fastestFirst) {
    StringBuilder svg =
        new StringBuilder(
            Text.format(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 1080 %d\""
                    + " font-size=\"14\">",
                24 * fastestFirst.size()));
    for (int k = 0; k < fastestFirst.size(); k++) {
      String sampler = fastestFirst.get(k).best().benchmark().subject();
      double length = 820 * fastestFirst.get(k).essPerSecond() / fastestFirst.get(0).essPerSecond();
      svg.append(
          Text.format(
              "<g transform=\"translate(140,%d)\"><text x=\"-8\" y=\"15\""
                  + " text-anchor=\"end\">%s</text><rect width=\"%.1f\" height=\"20\""
                  + " fill=\"%s\"/><text x=\"%.1f\" y=\"15\">%s</text></g>",
              24 * k,
              Page.escape(sampler),
              length,
              sampler.matches("point|scan|walkers.*") ? "#0072b2" : "#999",
              length + 6,
              Text.figure(fastestFirst.get(k).essPerSecond())));
    }
    return svg.append("</svg>").toString();
  }
}
