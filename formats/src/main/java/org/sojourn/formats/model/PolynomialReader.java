package org.sojourn.formats.model;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.density.Layout;
import org.sojourn.formats.text.CountLine;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.Polynomial;
import org.sojourn.target.QuadraticModel;

/** A polynomial with a term on each line: any number of variables, and then a coefficient. */
final class PolynomialReader {
  /** A table with more columns than this is no list of terms. */
  private static final int WIDEST_GUESS = 12;

  private static final Pattern GROUPED_LAST_CELL =
      Pattern.compile(
          "\\d[,;\\t]++(\"[-+]?\\d{1,3},|\"?[-+]?\\d{1,3}[ \u00a0])\\d{3}([.,"
              + " \u00a0]\\d++)*+[\",;\\s]*+$");

  /** What a first line of one or two whole numbers is. */
  enum FirstLine {
    UNKNOWN,
    COUNT,
    TERM
  }

  private final List<int[]> terms = new ArrayList<>();
  private final DoubleArrayList coefficients = new DoubleArrayList();
  private @Nullable TermColumns columns;
  private Consumer<Fields> belowTitle = data -> {};
  private double[] firstLine = {};
  private long numbers;

  /** The first line whose last filled cell could be a variable, for each length of such a line. */
  private final Map<Integer, Long> paddedAfterIndex = new TreeMap<>();

  private boolean paddedAfterCoefficient;
  private int widest;

  private PolynomialReader() {}

  static Model read(Path file, @Nullable Vartype given, FirstLine first) throws IOException {
    PolynomialReader reader = new PolynomialReader();
    Vartype vartype = EdgeListReader.readLines(file, given, lines -> reader.take(lines, first));
    if (reader.terms.isEmpty()) {
      throw new InputException("it holds no terms");
    }
    if (first == FirstLine.UNKNOWN) {
      reader.refuseMissingCoefficient();
    }
    return reader.build(Vartype.settle(vartype, null), first);
  }

  private void take(Fields lines, FirstLine first) {
    if (terms.isEmpty() && lines.isTitle(Fields.ANY_WIDTH)) {
      columns = TermColumns.of(lines);
      if (columns == null) {
        belowTitle = TermColumns.skipTitle(lines);
      } else {
        columns.refuseUnknownColumn(lines);
      }
      return;
    }
    refuseWhatIsNoTerm(lines);
    int size = lines.sizeBeforeComment();
    numbers += size;
    if (numbers > QuadraticModel.MAX_PAIRS) {
      throw lines.problem("the terms pass the limit of " + QuadraticModel.MAX_PAIRS + " numbers");
    }
    int[] variables = IntStream.range(0, size - 1).toArray();
    int weight = size - 1;
    // Below a plain header, a short line without empty cells is a term of lower order.
    if (columns == null) {
      belowTitle.accept(lines);
      notePadding(lines);
    } else if (!columns.isPlain()
        || (lines.cells().contains("_") && lines.cells().length() == columns.names().size())) {
      int[] fields = columns.fieldsOf(lines);
      variables =
          Arrays.stream(columns.variables()).map(k -> fields[k]).filter(k -> k >= 0).toArray();
      weight = fields[columns.weight()];
    } else if (size > columns.names().size()
        && !columns.listsVariables()
        && first != FirstLine.TERM) {
      throw lines.problem(
          "it has more cells than the header has names; write a decimal mark as a point, or give"
              + " --format poly:terms if the last number of each line is its coefficient");
    }
    if (terms.isEmpty() && !IntStream.of(variables).allMatch(lines::isNumber)) {
      throw lines.problem(
          Numbers.quoted(lines.text())
              + " could be a term, but a term is whole numbers and then a coefficient; if it is a"
              + " title, put # before it");
    }
    firstLine = terms.isEmpty() && columns == null ? lines.values() : firstLine;
    terms.add(
        Arrays.stream(variables)
            .map(k -> lines.whole(k, "a variable", 0, Integer.MAX_VALUE))
            .toArray());
    coefficients.add(lines.number(weight));
  }

  /** Lines that would read as terms, but were not meant so. */
  private void refuseWhatIsNoTerm(Fields lines) {
    if (terms.isEmpty()
        && lines.cells().matches("_xxx+")
        && lines.is(0, "0")
        && Numbers.countUp(lines.values())) {
      throw lines.problem(
          "it numbers the columns, as pandas does; save the table with header=False and"
              + " index=False");
    }
    if (GROUPED_LAST_CELL.matcher(lines.text()).find()) {
      throw lines.problem(
          "its last cell could be one number with its thousands set apart, or a variable and a"
              + " coefficient; write the number without separators");
    }
  }

  private void notePadding(Fields lines) {
    String cells = lines.cells();
    int filled = cells.lastIndexOf('x') + 1;
    widest = Math.max(widest, filled);
    if (filled < cells.length() && lines.isNumber(lines.size() - 1)) {
      double last = lines.number(lines.size() - 1);
      if (last >= 0 && last == Math.rint(last)) {
        paddedAfterIndex.putIfAbsent(filled, lines.line());
      } else {
        paddedAfterCoefficient = true;
      }
    }
  }

  /**
   * A spreadsheet pads short terms with empty cells, which look just like a coefficient left out.
   */
  private void refuseMissingCoefficient() {
    paddedAfterIndex.forEach(
        (filled, line) -> {
          if (filled < widest && !paddedAfterCoefficient) {
            throw new InputException(
                "line %d: it ends in an empty cell, which could be a missing coefficient; fill it"
                    + " in, or give --format poly:terms if the last number of each line is its"
                    + " coefficient",
                line);
          }
        });
  }

  /** Whether the first line fits the number of terms below it, or the variables in them. */
  private boolean mayBeginWithCount() {
    if (!CountLine.hasShape(firstLine) || terms.size() < 2) {
      return false;
    }
    int[] used = variablesFrom(1);
    boolean countsTerms = CountLine.counts(firstLine, terms.size() - 1);
    boolean spansVariables =
        used.length > 0
            && (firstLine[0] == used[used.length - 1] + 1.0
                || (firstLine.length == 1 && firstLine[0] == used[used.length - 1] && used[0] > 0));
    return spansVariables
        || (countsTerms && (firstLine.length == 1 || firstLine[0] >= used.length));
  }

  private int[] variablesFrom(int term) {
    return terms.stream().skip(term).flatMapToInt(Arrays::stream).sorted().distinct().toArray();
  }

  private Model build(Vartype vartype, FirstLine first) {
    if (first == FirstLine.UNKNOWN && mayBeginWithCount()) {
      throw new InputException(
          "its first line could be a term, or count the variables and terms below it; give --format"
              + " poly:counted if it counts them, or --format poly:terms");
    }
    int from = first == FirstLine.COUNT ? 1 : 0;
    if (from == 1
        && !(CountLine.counts(firstLine, terms.size() - 1)
            || (CountLine.hasShape(firstLine) && firstLine.length == 1))) {
      throw new InputException(
          "its first line does not count the %,d terms below it; it may be truncated",
          terms.size() - 1);
    }
    int[] used = variablesFrom(from);
    Polynomial model =
        vartype == Vartype.SPIN ? Polynomial.ofSpins(used.length) : Polynomial.ofBits(used.length);
    for (int k = from; k < terms.size(); k++) {
      model.addTerm(
          coefficients.getDouble(k),
          Arrays.stream(terms.get(k)).map(number -> Arrays.binarySearch(used, number)).toArray());
    }
    return new Model(
        "Polynomial"
            + (from == 1 ? " below a count" : "")
            + (columns == null ? "" : columns.describe())
            + ": E = sum over the lines of the coefficient times the line's variables, "
            + vartype.values,
        beta ->
            model.at(beta).withLabels(Layout.labels(used.length, v -> Integer.toString(used[v]))));
  }

  /**
   * Whether every line could be a term, with different variables and then a number, and some have
   * three variables or more. A symmetric table is taken for a matrix all the same.
   */
  static boolean couldRead(Path file) throws IOException {
    List<double[]> last = new ArrayList<>();
    boolean hasLongTerm = false;
    try (Fields lines = new Fields(file)) {
      while (lines.nextData()) {
        if (last.isEmpty() && lines.isTitle(Fields.ANY_WIDTH)) {
          continue;
        }
        double[] row = lines.values();
        if (row.length > WIDEST_GUESS
            || Arrays.stream(row, 0, row.length - 1)
                    .filter(n -> n >= 0 && n == Math.rint(n))
                    .distinct()
                    .count()
                < row.length - 1) {
          return false;
        }
        hasLongTerm |= row.length > 3;
        last.add(row);
        if (last.size() > WIDEST_GUESS) {
          last.remove(0);
        }
      }
    }
    return hasLongTerm && !endsSymmetric(last);
  }

  private static boolean endsSymmetric(List<double[]> rows) {
    int size = rows.get(rows.size() - 1).length;
    List<double[]> square = rows.subList(Math.max(0, rows.size() - size), rows.size());
    return square.size() == size
        && square.stream().allMatch(row -> row.length == size)
        && IntStream.range(0, size * size)
            .allMatch(k -> square.get(k / size)[k % size] == square.get(k % size)[k / size]);
  }
}
