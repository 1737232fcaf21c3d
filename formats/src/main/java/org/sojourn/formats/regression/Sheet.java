package org.sojourn.formats.regression;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.CsvRows;
import org.sojourn.formats.text.Numbers;

/**
 * A table of measurements, by columns. Unlike a table of counts, most of its cells differ.
 *
 * @param columns which are V1, V2 and so on if there is no header
 * @param remarks on the rows that were left out
 */
record Sheet(List<Column> columns, boolean hasHeader, List<String> remarks) {
  /** Refuses a table that has grown too large. */
  interface Limit {
    void check(long rows, long columns);
  }

  /** A first row that holds the given heading is a header, whatever else it holds. */
  static Sheet read(Path file, String heading, Limit limit) throws IOException {
    try (CsvRows csv = new CsvRows(file)) {
      CsvRows.Row top = csv.nextFilled();
      if (top == null) {
        throw new InputException("it holds no table");
      }
      CsvRows.Row row = csv.nextFilled();
      List<String> names = new ArrayList<>(top.cells());
      // R's write.table gives the row names no heading.
      if (row != null
          && (row.filled() == top.filled() + 1 || row.size() == top.size() + 1)
          && !isNumbers(top)) {
        names = new ArrayList<>(top.cells().subList(0, top.filled()));
        names.add(0, "");
      }
      boolean hasHeader =
          isHeader(top, row)
              || (!Cells.isNumeric(heading)
                  && top.cells().stream().anyMatch(heading::equalsIgnoreCase));
      Sheet sheet = new Sheet(columnsOf(names, hasHeader), hasHeader, new ArrayList<>());
      if (!hasHeader) {
        sheet.add(top, csv.hasDecimalComma());
      }
      // Only the last rows can sum the others up. Elsewhere "average" is a word like any other.
      List<CsvRows.Row> waiting = new ArrayList<>();
      for (; row != null; row = csv.nextFilled()) {
        limit.check(sheet.rows() + waiting.size() + 1L, names.size());
        waiting.add(row);
        if (!sheet.maySum(row, waiting)) {
          waiting.forEach(kept -> sheet.add(kept, csv.hasDecimalComma()));
          waiting.clear();
        }
      }
      waiting.forEach(
          last -> sheet.remarks.add("The row " + Numbers.quoted(last.get(0)) + " was left out."));
      if (sheet.rows() == 0) {
        throw new InputException("it has a header but no rows");
      }
      sheet.columns.removeIf(c -> c.name.isEmpty() && !c.hasNumbers() && !c.hasWords());
      return sheet;
    }
  }

  private static boolean isNumbers(CsvRows.Row row) {
    return row.cells().stream().allMatch(cell -> Cells.isNumeric(cell) || Cells.isMissing(cell));
  }

  /**
   * A word above a number is a heading, and so are numbers that rise evenly, as pandas' or
   * wavelengths do.
   */
  private static boolean isHeader(CsvRows.Row top, CsvRows.@Nullable Row next) {
    if (isNumbers(top)) {
      double[] numbers =
          top.cells().stream()
              .limit(top.filled())
              .skip(top.get(0).isEmpty() ? 1 : 0)
              .mapToDouble(cell -> Numbers.parse(cell, false))
              .toArray();
      return numbers.length > 3
          && numbers[1] > numbers[0]
          && IntStream.range(2, numbers.length)
              .allMatch(
                  k ->
                      Math.abs((numbers[k] - numbers[k - 1]) / (numbers[1] - numbers[0]) - 1)
                          < 1e-6);
    }
    return next == null
        || top.cells().stream().noneMatch(Cells::isNumeric)
        || IntStream.range(0, Math.min(top.size(), next.size()))
            .anyMatch(
                k ->
                    !Cells.isNumeric(top.get(k))
                        && !Cells.isMissing(top.get(k))
                        && Cells.isNumeric(next.get(k)));
  }

  private static List<Column> columnsOf(List<String> names, boolean hasHeader) {
    List<Column> columns = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (int k = 0; k < names.size(); k++) {
      String name = hasHeader ? names.get(k) : "V" + (k + 1);
      if (!name.isEmpty() && !seen.add(name)) {
        throw new InputException("column %d repeats the name %s", k + 1, Numbers.quoted(name));
      }
      columns.add(new Column(name));
    }
    return columns;
  }

  /** Its name says so, and no other row has that name. */
  private boolean maySum(CsvRows.Row row, List<CsvRows.Row> waiting) {
    return Cells.isSummary(row.get(0))
        && !columns.get(0).holds(row.get(0))
        && waiting.stream().filter(other -> other.get(0).equals(row.get(0))).count() == 1;
  }

  private void add(CsvRows.Row row, boolean decimalComma) {
    int named = columns.size();
    while (named > 0 && columns.get(named - 1).name.isEmpty()) {
      named--;
    }
    if (row.size() < named || row.filled() > columns.size()) {
      throw new InputException(
          "line %d has %d cells, but the table has %d columns", row.line(), row.size(), named);
    }
    for (int k = 0; k < columns.size(); k++) {
      columns.get(k).add(k < row.size() ? row.get(k) : "", decimalComma, row.line());
    }
  }

  int rows() {
    return columns.get(0).size();
  }

  List<String> names() {
    return columns.stream().map(column -> column.name).toList();
  }
}
