package org.sojourn.formats.data;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.CsvRows;
import org.sojourn.formats.text.Numbers;
import org.sojourn.formats.text.Rows;
import org.sojourn.learn.Learning;

/** A table's cells as they were written, with its header and row names told apart from its data. */
final class TextTable {
  static final long MAX_CELLS = 200_000_000;
  private static final int MOST_TEXTS = 5_000_000;

  /** Beside the units, a table may hold this many columns that are not fitted. */
  private static final int SPARE_COLUMNS = 64;

  private static final int SHORTEST_INDEX = 8;
  private static final Pattern INDEX_NAME =
      Pattern.compile("(?i)|unnamed: 0|\\.\\.\\.1|x|id|index|row|row\\.?names?|bin|trial|time");

  final String origin;
  final boolean decimalComma;

  /** The distinct texts of the data cells. Each cell is stored as its place here. */
  final List<String> texts = new ArrayList<>();

  final List<int[]> rows = new ArrayList<>();
  final LongArrayList lines = new LongArrayList();
  final List<String> labels;
  final boolean hasHeader;

  /** Empty if the table has none. */
  final List<String> rowNames = new ArrayList<>();

  final String rowNamesTitle;
  private final Map<String, Integer> placeOf = new HashMap<>();

  /** The names of rows that sum the others up, which are left out. */
  final List<String> summaries = new ArrayList<>();

  TextTable(Rows csv, @Nullable Boolean header) {
    origin = csv.describe();
    decimalComma = csv.hasDecimalComma();
    CsvRows.Row top = csv.nextFilled();
    if (top == null) {
      throw new InputException("it holds no table");
    }
    readBody(csv, top);
    int width = rows.isEmpty() ? top.size() : rows.get(0).length;
    hasHeader = header != null ? header : top.size() < width || looksLikeHeader(top);
    if (!hasHeader) {
      add(0, top, width);
    }
    boolean named =
        top.size() < width || (width > 1 && looksLikeRowNames(hasHeader ? top.get(0) : null));
    rowNamesTitle = named && hasHeader && top.size() == width ? top.get(0) : "";
    dropEmptyRows(named);
    for (int r = 0; r < rows.size(); r++) {
      if (named) {
        rows.set(r, Arrays.copyOfRange(rows.get(r), 1, width));
      } else {
        rows.get(r)[0] = place(rowNames.get(r), lines.getLong(r));
      }
    }
    int columns = named ? width - 1 : width;
    labels =
        hasHeader
            ? top.cells().subList(top.size() - columns, top.size())
            : IntStream.rangeClosed(1, columns).mapToObj(k -> "V" + k).toList();
    if (!named) {
      rowNames.clear();
    }
  }

  /** Until the first column is understood, its texts wait in {@link #rowNames}. */
  private void readBody(Rows csv, CsvRows.Row top) {
    int width = 0;
    for (CsvRows.Row row = csv.next(); row != null; row = csv.next()) {
      if (row.isEmpty() && (row.size() == 1 || row.size() != (width == 0 ? top.size() : width))) {
        continue;
      }
      if (width > 0 && Cells.isSummary(row.get(0))) {
        summaries.add(row.get(0));
        continue;
      }
      if (width == 0) {
        // R's write.table gives the row names no heading.
        width =
            row.size() == top.size() + 1 && !row.get(top.size()).isEmpty()
                ? row.size()
                : top.size();
      }
      if (width > Learning.MAX_UNITS + SPARE_COLUMNS || (long) width * rows.size() > MAX_CELLS) {
        throw new InputException(
            "line %d: the table passes the limit of %d columns or %,d cells",
            row.line(), Learning.MAX_UNITS, MAX_CELLS);
      }
      add(rows.size(), row, width);
    }
  }

  private void add(int at, CsvRows.Row row, int width) {
    if (row.size() < width || row.cells().stream().skip(width).anyMatch(cell -> !cell.isEmpty())) {
      throw new InputException(
          "line %d has %d cells, but the table has %d columns", row.line(), row.size(), width);
    }
    int[] cells = new int[width];
    for (int k = 1; k < width; k++) {
      cells[k] = place(row.get(k), row.line());
    }
    rows.add(at, cells);
    lines.add(at, row.line());
    rowNames.add(at, row.get(0));
  }

  private int place(String text, long line) {
    Integer known = placeOf.get(text);
    if (known != null) {
      return known;
    }
    if (texts.size() > MOST_TEXTS) {
      throw new InputException(
          "line %d: the cells hold too many different values for counts, such as %s",
          line, Numbers.quoted(text));
    }
    placeOf.put(text, texts.size());
    texts.add(text);
    return texts.size() - 1;
  }

  /**
   * Names, or numbers that cannot be data: pandas' 0, 1, 2, … or different ones above all the
   * cells.
   */
  private boolean looksLikeHeader(CsvRows.Row top) {
    if (top.cells().stream().skip(1).anyMatch(cell -> !Cells.isValue(cell))) {
      return true;
    }
    if (!Cells.isValue(top.get(0))) {
      return rowNames.stream().allMatch(Cells::isValue) || INDEX_NAME.matcher(top.get(0)).matches();
    }
    double[] numbers =
        top.cells().stream()
            .skip(top.get(0).isEmpty() ? 1 : 0)
            .mapToDouble(cell -> Numbers.parse(cell, false))
            .toArray();
    if (Arrays.stream(numbers).filter(n -> n >= 0).distinct().count() < numbers.length) {
      return false;
    }
    double largest =
        texts.stream()
            .mapToDouble(text -> Cells.number(text, decimalComma))
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    boolean countsUp =
        IntStream.range(0, numbers.length).allMatch(k -> numbers[k] == numbers[0] + k)
            && numbers[0] <= 1;
    return (top.get(0).isEmpty() && looksLikeRowNames(""))
        || (countsUp && numbers.length >= 4)
        || (numbers.length > 1
            && Arrays.stream(numbers).max().orElse(0) > largest
            && (largest <= 1 || numbers[0] > 2 * largest));
  }

  private boolean looksLikeRowNames(@Nullable String heading) {
    List<String> names = rowNames.stream().filter(name -> !name.isEmpty()).toList();
    if (names.isEmpty() || names.stream().noneMatch(Cells::isValue)) {
      return !names.isEmpty() && ("".equals(heading) || Set.copyOf(names).size() == names.size());
    }
    boolean distinct = Set.copyOf(names).size() == names.size();
    if (heading != null && INDEX_NAME.matcher(heading).matches()) {
      return heading.isEmpty() ? distinct || hasHeader : distinct && names.size() > 2;
    }
    double first = Numbers.parse(names.get(0), false);
    return names.size() >= SHORTEST_INDEX
        && IntStream.range(0, names.size())
            .allMatch(r -> Numbers.parse(names.get(r), false) == first + r);
  }

  /** A row of separators alone is data only where empty cells mark missing values elsewhere too. */
  private void dropEmptyRows(boolean named) {
    IntPredicate anyEmpty = r -> emptyCells(r) > 0;
    IntPredicate allEmpty = r -> emptyCells(r) == rows.get(r).length;
    if (!placeOf.containsKey("")
        || (!named && IntStream.range(0, rows.size()).anyMatch(anyEmpty.and(allEmpty.negate())))) {
      return;
    }
    int kept = 0;
    for (int r = 0; r < rows.size(); r++) {
      if (!allEmpty.test(r)) {
        rows.set(kept, rows.get(r));
        lines.set(kept, lines.getLong(r));
        rowNames.set(kept++, rowNames.get(r));
      }
    }
    rows.subList(kept, rows.size()).clear();
    rowNames.subList(kept, rowNames.size()).clear();
  }

  private int emptyCells(int r) {
    int[] row = rows.get(r);
    return (rowNames.get(r).isEmpty() ? 1 : 0)
        + (int) IntStream.range(1, row.length).filter(k -> texts.get(row[k]).isEmpty()).count();
  }
}
