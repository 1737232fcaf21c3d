package org.sojourn.curve;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.sojourn.formats.output.Output;
import org.sojourn.report.Page;
import org.sojourn.report.Panel;
import org.sojourn.report.Text;

/** Writes a curve's table and its page. */
public record CurveReport(CurveTable table, String model) {
  /** Returns what to print. */
  public List<String> write(Path folder) {
    Output.csv(
        folder.resolve("curve.csv"),
        csv -> {
          csv.writeRecord(
              Stream.of(
                      Stream.of("lattice", "beta"),
                      table.names.stream()
                          .flatMap(name -> Stream.of(name, name + "_mcse"))
                          .map(Output::asText),
                      Stream.of("warnings", "draws"))
                  .flatMap(cells -> cells)
                  .toList());
          table.rows.forEach(row -> csv.writeRecord(cells(row)));
        });
    List<String> warned =
        table.rows.stream()
            .filter(row -> !row.warnings().isEmpty())
            .map(
                row ->
                    (row.lattice() + " at beta " + row.beta()).strip()
                        + ": "
                        + String.join(" ", row.warnings()))
            .toList();
    String verdict =
        (warned.isEmpty()
                ? "None of the " + table.rows.size() + " points has a warning."
                : warned.size()
                    + " of the "
                    + table.rows.size()
                    + " points have warnings, and should not be trusted yet.")
            + (table.missing == 0 ? "" : " " + table.missing + " runs are missing.");
    Page page =
        new Page("Sojourn curve")
            .verdict(warned.isEmpty() && table.missing == 0, verdict, warned)
            .paragraph(model + ".");
    List<String> crossings = crossings();
    crossings.forEach(page::paragraph);
    page.paragraph(
        "Bars show two standard errors either side"
            + (table.disorders > 1
                ? (table.missing == 0 ? ", over " : ", over at most ")
                    + table.disorders
                    + " draws of the couplings"
                : "")
            + ". A ring marks a point that has a warning. The file curve.csv has every figure.");
    page.panels(
        table.names.stream()
            .sorted(Comparator.comparing(name -> !name.endsWith("binder")))
            .map(this::panel)
            .toList());
    page.write(folder.resolve("report.html"));
    return Stream.concat(
            crossings.stream(),
            Stream.of(
                (warned.isEmpty() ? "" : "WARNING: ") + verdict,
                "The table is "
                    + folder.resolve("curve.csv")
                    + ", and the plots are in "
                    + folder.resolve("report.html")
                    + "."))
        .map(Text::printable)
        .toList();
  }

  private List<String> cells(CurveTable.Row row) {
    List<String> cells = new ArrayList<>(List.of(row.lattice(), Double.toString(row.beta())));
    for (String name : table.names) {
      Measurement.Figure figure = row.figures().get(name);
      cells.add(figure == null ? "" : Double.toString(figure.mean()));
      cells.add(figure == null || figure.mcse() == null ? "" : Output.number(figure.error()));
    }
    cells.add(Output.asText(String.join(" ", row.warnings())));
    cells.add(Integer.toString(row.draws()));
    return cells;
  }

  private List<String> crossings() {
    List<String> found = new ArrayList<>();
    for (String name : table.names) {
      for (int k = 1; name.endsWith("binder") && k < table.lattices.size(); k++) {
        Measurement.Figure at =
            table.crossing(name, table.lattices.get(k - 1), table.lattices.get(k));
        if (at != null) {
          found.add(
              Text.format(
                  "The %s curves of %s and %s cross at beta = %s.",
                  name,
                  table.lattices.get(k - 1),
                  table.lattices.get(k),
                  Text.withError(at.mean(), at.mcse())));
        }
      }
    }
    return found;
  }

  private Panel panel(String name) {
    Panel panel = new Panel(name.replace('_', ' '), "beta", "");
    for (int k = 0; k < table.lattices.size(); k++) {
      List<CurveTable.Row> rows = table.of(table.lattices.get(k), name);
      panel.add(
          table.lattices.get(k),
          k,
          Panel.Style.MARKED_LINE,
          rows.stream().map(row -> point(row, name, 2)).toList());
      panel.add(
          "",
          k,
          Panel.Style.RINGS,
          rows.stream()
              .filter(row -> !row.warnings().isEmpty())
              .map(row -> point(row, name, 0))
              .toList());
    }
    return panel;
  }

  private static Panel.Point point(CurveTable.Row row, String name, int errors) {
    Measurement.Figure figure = requireNonNull(row.figures().get(name));
    return new Panel.Point(row.beta(), figure.mean(), errors * figure.error());
  }
}
