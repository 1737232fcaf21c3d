package org.sojourn.formats.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.sojourn.InputException;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.CsvRows;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;

/**
 * A table of runs with the columns model, scale, sampler and ess, such as the paper's authors
 * published.
 */
public final class PublishedRuns {
  private static final List<String> COLUMNS = List.of("model", "scale", "sampler", "ess");

  /** One run, with its names in lower case. */
  public record Entry(String model, double scale, String sampler, double ess) {}

  private PublishedRuns() {}

  public static List<Entry> read(Path file) {
    return Input.reading(
        file,
        () -> {
          try (CsvRows csv = new CsvRows(file)) {
            CsvRows.Row top = csv.nextFilled();
            List<String> names =
                top == null ? List.of() : top.cells().stream().map(PublishedRuns::lower).toList();
            if (!names.containsAll(COLUMNS)) {
              throw new InputException("its header must name the columns %s", COLUMNS);
            }
            int[] at = COLUMNS.stream().mapToInt(names::indexOf).toArray();
            List<Entry> entries = new ArrayList<>();
            for (CsvRows.Row row = csv.nextFilled(); row != null; row = csv.nextFilled()) {
              if (row.size() != names.size()) {
                throw new InputException(
                    "line %d has %d cells, but the header has %d",
                    row.line(), row.size(), names.size());
              }
              if (!Cells.isMissing(row.get(at[3]))) {
                entries.add(
                    new Entry(
                        lower(row.get(at[0])),
                        Numbers.finite(row.get(at[1]), csv.hasDecimalComma(), row.line()),
                        lower(row.get(at[2])),
                        Numbers.finite(row.get(at[3]), csv.hasDecimalComma(), row.line())));
              }
            }
            return entries;
          }
        });
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
