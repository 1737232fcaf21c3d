package org.sojourn.formats.model;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.sojourn.InputException;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Numbers;

/** Tells a Gset list, a COO list and a matrix apart by their first rows of numbers. */
final class TextShape {
  static final Set<String> FORMATS = Set.of("gset", "coo", "matrix");

  /** One more than a 3 by 3 matrix has with its header. */
  private static final int ROWS = 5;

  private static final Pattern INDEX = Pattern.compile("\\d+(\\.0*(e\\+\\d+)?)?");

  /**
   * What matters of a line.
   *
   * @param fields how many values it holds
   * @param indexed whether it begins with two whole numbers
   * @param cells as {@link Fields#cells} gives them
   */
  private record Row(long line, int fields, boolean indexed, String cells) {
    static Row of(Fields lines) {
      boolean indexed =
          lines.size() > 1
              && INDEX.matcher(lines.get(0)).matches()
              && INDEX.matcher(lines.get(1)).matches();
      return new Row(lines.line(), lines.size(), indexed, lines.cells());
    }

    boolean isTerm() {
      return fields == 3 && indexed;
    }

    /** Gset's first row is shorter than the rest by right, and a spreadsheet pads it. */
    boolean isGsetHeader() {
      return fields == 2 && indexed && cells.matches("_*xx_*");
    }
  }

  private TextShape() {}

  /** Reads on from the first row, and returns the name of a format. */
  static String format(Fields lines) throws IOException {
    if (lines.size() > 3) {
      return "matrix";
    }
    boolean named = !lines.isNumber(0);
    boolean numbersColumns = Numbers.countUp(lines.values());
    List<Row> rows = new ArrayList<>();
    do {
      rows.add(Row.of(lines));
    } while (rows.size() < ROWS && lines.nextData());
    Row top = rows.get(0);
    Row second = rows.get(Math.min(1, rows.size() - 1));
    Row last = rows.get(rows.size() - 1);
    if (!named && top.fields == 1 && rows.size() > 1 && last.fields == 3) {
      // A count stands above the terms, or OR-Library's count of problems above its header.
      return second.fields == 2 ? "orlib" : "coo";
    }
    if (top.cells.startsWith("_") && second.cells.startsWith("x") && top.fields < second.fields) {
      // An empty corner, above the names of the rows.
      return "matrix";
    }
    if (!named) {
      refuseGaps(top.isGsetHeader() ? rows.subList(1, rows.size()) : rows);
    }
    if (top.fields == 2 && !named && (second.fields == 3 || rows.size() == 1)) {
      return "gset";
    }
    if (top.fields != 3 || (named && rows.size() == 2)) {
      return "matrix";
    }
    boolean square =
        (rows.size() == 3 || (numbersColumns && rows.size() == 4))
            && rows.get(rows.size() - 1).fields == 3;
    if (square && rows.stream().allMatch(Row::isTerm)) {
      throw new InputException(
          "%s rows of three numbers could be a COO list or a matrix; give --format coo or"
              + " --format matrix",
          rows.size() == 3 ? "three" : "these four");
    }
    return square ? "matrix" : "coo";
  }

  /** An empty cell makes a row look shorter than it is, and so like another format's. */
  private static void refuseGaps(List<Row> rows) {
    if (rows.isEmpty()) {
      return;
    }
    Row fullest = Collections.max(rows, Comparator.comparingInt(Row::fields));
    for (Row row : rows) {
      if (row.cells.length() == fullest.cells.length() && row.fields < fullest.fields) {
        throw Numbers.notFinite("", row.line);
      }
    }
  }
}
