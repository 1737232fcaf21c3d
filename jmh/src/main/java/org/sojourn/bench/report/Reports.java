package org.sojourn.bench.report;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sojourn.bench.measure.Harness;
import org.sojourn.bench.measure.Recorder;
import org.sojourn.formats.output.Output;
import org.sojourn.report.Page;

/** Writes the page, the summary for a hosted CI, and JMH's JSON. */
public final class Reports {
  public static final Path PAGE = Path.of("jmh", "target", "report.html");

  private Reports() {}

  /** A part that was not run is null. */
  public static void write(
      Origin origin, @Nullable VersusReport versus, @Nullable GateReport gate, String headline) {
    Page page = new Page("Sojourn benchmarks").paragraph(headline + origin.sentence());
    StringBuilder summary = new StringBuilder(headline + origin.sentence() + "\n\n");
    if (versus != null) {
      versus.addTo(page);
      summary.append("## " + VersusReport.TITLE + "\n\n");
      summary.append(String.join(" ", versus.sentences())).append("\n\n");
      versus.contests().forEach(contest -> summary.append(markdown(VersusReport.table(contest))));
      summary.append(VersusReport.KEY + "\n\n");
      versus.selections().forEach(contest -> summary.append(markdown(SelectionTables.of(contest))));
      summary.append(SelectionTables.KEY + "\n\n");
    }
    if (gate != null) {
      gate.addTo(page);
      page.paragraph("The stacks were sampled by " + Recorder.sampler() + ".");
      summary.append("## ").append(gate.headline()).append("\n\n");
      gate.reasons().forEach(reason -> summary.append(escape(reason)).append("\n\n"));
      summary.append(markdown(gate.table()));
      Harness.writeJson(
          PAGE.resolveSibling("jmh-result.json"),
          gate.figures().stream().map(Figures::timings).toList());
    }
    page.write(PAGE);
    Output.text(PAGE.resolveSibling("summary.md"), summary.toString());
  }

  private static String markdown(List<List<String>> rows) {
    List<String> lines =
        rows.stream()
            .map(row -> row.stream().map(Reports::escape).collect(Collectors.joining(" | ")))
            .map(row -> "| " + row + " |\n")
            .collect(Collectors.toList());
    lines.add(1, "|---|" + "---:|".repeat(rows.get(0).size() - 1) + "\n");
    return String.join("", lines) + "\n";
  }

  /** A method's name may hold "$" or "<init>". */
  private static String escape(String text) {
    return text.replaceAll("[\\\\`*_<>|$\\[\\]]", "\\\\$0");
  }
}
