package org.sojourn.formats.state;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.CountLine;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;

/** A file of one number for each variable: in their order, or each after its label. */
public final class LabelledValues {
  private static final Pattern LABEL_COLUMN =
      Pattern.compile("(?i)labels?|names?|var(iable)?s?|nodes?|sites?|units?|index|id");
  private static final Pattern VALUE_COLUMN =
      Pattern.compile("(?i)w|weights?|values?|states?|coef(f|fs|ficients?)?");
  private static final Pattern LABEL_IF_FIRST = Pattern.compile("(?i)[ijkv]|spins?|qubits?|vertex");

  /** What a file's lines hold, where that cannot be told from them. */
  public enum Reading {
    UNKNOWN,
    /** Values alone, in the variables' order. A lone comma in a line may be a decimal mark. */
    VALUES,
    LABELLED
  }

  /**
   * A line of the file.
   *
   * @param width its cells, with any empty ones at the end
   */
  private record Row(
      long line,
      String text,
      List<String> cells,
      int width,
      boolean hasEquals,
      boolean decimalComma) {
    double[] numbers() {
      return cells.stream().mapToDouble(cell -> Numbers.parse(cell, decimalComma)).toArray();
    }
  }

  /** The text of one variable's value. */
  private record Entry(Row row, String label, String value, boolean decimalComma) {}

  private final List<String> labels;
  private final List<List<String>> stateNames;
  private final boolean areWeights;
  private final Map<String, Integer> indexOf = new HashMap<>();
  private final List<Row> rows = new ArrayList<>();
  private List<String> header = List.of();
  private boolean headerIsParted;

  private LabelledValues(List<String> labels, List<List<String>> stateNames, boolean areWeights) {
    this.labels = labels;
    this.stateNames = stateNames;
    this.areWeights = areWeights;
    IntStream.range(0, labels.size()).forEach(v -> indexOf.put(labels.get(v), v));
  }

  /** Any numbers. A variable that a list of labels leaves out gets 0. */
  public static double[] weights(Path file, List<String> labels, Reading reading) {
    return Input.reading(
        file, () -> new LabelledValues(labels, List.of(), true).read(file, reading));
  }

  /** A value, or the name of a state, for every variable. */
  static double[] state(Path file, List<String> labels, List<List<String>> stateNames) {
    return Input.reading(
        file, () -> new LabelledValues(labels, stateNames, false).read(file, Reading.UNKNOWN));
  }

  private double[] read(Path file, Reading reading) throws IOException {
    try (Fields lines = new Fields(file)) {
      while (lines.next()) {
        Row row = rowOf(lines);
        boolean isKnown = !row.cells.isEmpty() && indexOf.containsKey(row.cells.get(0));
        if (row.cells.isEmpty() || (lines.isComment() && !isKnown)) {
          continue;
        }
        if (rows.isEmpty()
            && !isKnown
            && !row.hasEquals
            && !isFirstState(row.cells.get(0))
            && lines.isTitle(Fields.ANY_WIDTH)) {
          skipTitle();
          header = row.cells;
          headerIsParted = row.text.matches("[^ ]*[,;\t|].*");
        } else {
          rows.add(row);
        }
      }
    }
    if (rows.isEmpty()) {
      throw new InputException("it holds no values");
    }
    return values(entries(reading));
  }

  private void skipTitle() {
    if (!header.isEmpty()) {
      Input.skippedTitle(String.join(" ", header));
    }
  }

  private boolean isFirstState(String cell) {
    return !stateNames.isEmpty() && stateNames.get(0).contains(cell);
  }

  private Row rowOf(Fields lines) {
    String text = lines.text().strip();
    int split = text.indexOf('=');
    // A label may hold an equals sign, and so may the name of a state.
    for (int at = split; at > 0; at = text.indexOf('=', at + 1)) {
      split = indexOf.containsKey(text.substring(0, at).strip()) ? at : split;
    }
    List<String> names =
        lines.names().stream()
            .takeWhile(name -> !name.equals("#") || indexOf.containsKey(name))
            .toList();
    if (split <= 0
        || (!names.isEmpty() && names.get(0).contains("=") && indexOf.containsKey(names.get(0)))) {
      return new Row(
          lines.line(), text, names, lines.cells().length(), false, lines.hasDecimalComma());
    }
    String value = text.substring(split + 1).replaceFirst("[\\s,;]+$", "").strip();
    return new Row(
        lines.line(),
        text,
        List.of(text.substring(0, split).strip(), value),
        2,
        true,
        !Numbers.mayPartThousands(value));
  }

  private List<Entry> entries(Reading reading) {
    dropCountLine();
    if (reading != Reading.VALUES && rows.stream().noneMatch(Row::hasEquals) && namesColumns()) {
      return byName(reading);
    }
    if (header.size() > 1 || column(VALUE_COLUMN) < 0) {
      skipTitle();
    }
    if (rows.stream().anyMatch(Row::hasEquals) || reading == Reading.LABELLED) {
      return labelled(0, 1, 2);
    }
    refuseIfLabelsCouldComeSecond(reading);
    if (rows.size() == 2
        && indexOf.keySet().containsAll(rows.get(0).cells)
        && rows.get(0).cells.size() == rows.get(1).cells.size()
        && rows.get(0).cells.size() > 1
        && (rows.get(0).cells.size() > 2 || rows.get(0).cells.stream().noneMatch(Cells::isNumeric))
        && cellCount() != labels.size()) {
      return belowLabels(rows.get(0), rows.get(1));
    }
    boolean decimals =
        areWeights
            && rows.size() == labels.size()
            && cellCount() > labels.size()
            && rows.stream().allMatch(row -> Cells.isNumeric(bare(row)));
    boolean inOrder = cellCount() == labels.size();
    boolean pairs =
        rows.stream().allMatch(row -> row.cells.size() == 2)
            && (rows.size() > 1 || !inOrder || !Cells.isNumeric(rows.get(0).cells.get(0)));
    if (reading == Reading.UNKNOWN && pairs && (decimals || inOrder) && holdsLabels(0, inOrder)) {
      if (rows.stream().allMatch(row -> row.cells.stream().allMatch(Cells::isNumeric))) {
        throw new InputException(
            "its lines could be labels with values, or %s; %s",
            decimals ? "numbers with decimal commas" : "the values of all the variables",
            areWeights
                ? "give FILE:labelled or FILE:values"
                : "write one value to a line, or LABEL=VALUE for every variable");
      }
      return labelled(0, 1, 2);
    }
    if (decimals) {
      boolean shown =
          reading == Reading.VALUES
              || rows.stream()
                  .map(LabelledValues::bare)
                  .anyMatch(text -> text.contains(",") && !Numbers.mayPartThousands(text));
      return IntStream.range(0, rows.size())
          .mapToObj(v -> new Entry(rows.get(v), labels.get(v), bare(rows.get(v)), shown))
          .toList();
    }
    return pairs && !inOrder && reading == Reading.UNKNOWN ? labelled(0, 1, 2) : inOrder();
  }

  /** Whether the words above the rows name their columns, even ones that were left empty. */
  private boolean namesColumns() {
    boolean hasLabels = column(LABEL_COLUMN) >= 0;
    boolean hasValues = column(VALUE_COLUMN) >= 0;
    boolean fits = rows.stream().allMatch(row -> row.cells.size() <= header.size());
    if (header.size() == 1) {
      return hasLabels && fits;
    }
    return (hasLabels || hasValues)
        && (rows.get(0).cells.size() == header.size()
            || (fits
                && hasLabels
                && (headerIsParted || rows.stream().anyMatch(row -> row.width >= header.size()))));
  }

  private List<Entry> byName(Reading reading) {
    int labelColumn = column(LABEL_COLUMN);
    int valueColumn = column(VALUE_COLUMN);
    if (header.size() == 2
        || (labelColumn >= 0
            && valueColumn >= 0
            && header.size() == 3
            && header.get(0).isEmpty())) {
      return labelled(
          labelColumn >= 0 ? labelColumn : 1 - valueColumn,
          valueColumn >= 0 ? valueColumn : 1 - labelColumn,
          header.size());
    }
    if (header.size() == 1) {
      throw new InputException(
          "line %d: the column %s holds labels, and no values stand beside them; if it holds the"
              + " values, name it value%s",
          rows.get(0).line,
          Numbers.quoted(header.get(0)),
          areWeights ? ", or give FILE:values" : "");
    }
    if (reading == Reading.LABELLED) {
      skipTitle();
      return labelled(0, 1, 2);
    }
    throw new InputException(
        "its header names the columns %s, but it may hold only a label and a value",
        Numbers.quoted(String.join(", ", header)));
  }

  /** Names that Sojourn does not know give no order, so only the cells can. */
  private void refuseIfLabelsCouldComeSecond(Reading reading) {
    if (reading == Reading.UNKNOWN
        && header.size() == 2
        && !LABEL_IF_FIRST.matcher(header.get(0)).matches()
        && rows.stream().allMatch(row -> row.cells.size() == 2)
        && holdsLabels(0, false)
        && holdsLabels(1, false)) {
      throw new InputException(
          "line %d: the labels could be under %s or under %s; name the columns label and value%s",
          rows.get(0).line,
          Numbers.quoted(header.get(0)),
          Numbers.quoted(header.get(1)),
          areWeights ? ", or give FILE:labelled if the labels come first" : "");
    }
  }

  /** A row as one number, without a spreadsheet's quotes and padding. */
  private static String bare(Row row) {
    return row.text.replaceAll("^\"|\"?[\\s,;]*$", "");
  }

  private long cellCount() {
    return rows.stream().mapToLong(row -> row.cells.size()).sum();
  }

  private int column(Pattern name) {
    return IntStream.range(0, header.size())
        .filter(k -> name.matcher(header.get(k)).matches())
        .findFirst()
        .orElse(-1);
  }

  /** A first line that counts the rest is left out, unless the file needs it as a value. */
  private void dropCountLine() {
    double[] first = rows.get(0).numbers();
    long below = cellCount() - 1;
    boolean overPairs =
        CountLine.counts(first, rows.size() - 1L)
            && rows.stream().skip(1).allMatch(row -> row.cells.size() == 2);
    if (first.length == 1
        && (overPairs || (CountLine.counts(first, below) && below == labels.size()))) {
      rows.remove(0);
    }
  }

  /** Different whole numbers look like labels even where one is a slip, and so no label. */
  private boolean holdsLabels(int column, boolean evenWithSlips) {
    return rows.stream()
            .map(row -> label(row.cells.get(column)))
            .filter(cell -> indexOf.containsKey(cell) || (evenWithSlips && cell.matches("\\d+")))
            .distinct()
            .count()
        == rows.size();
  }

  /** NumPy writes the label 3 as 3.0e+00. */
  private String label(String cell) {
    double number = Numbers.parse(cell, false);
    return !indexOf.containsKey(cell) && number == (int) number
        ? Integer.toString((int) number)
        : cell;
  }

  private List<Entry> labelled(int labelColumn, int valueColumn, int width) {
    List<Entry> entries = new ArrayList<>();
    for (Row row : rows) {
      if (row.cells.size() != width) {
        throw new InputException(
            "line %d: expected a label and a value, but found %s",
            row.line, Numbers.quoted(row.text));
      }
      entries.add(
          new Entry(
              row,
              label(row.cells.get(labelColumn)),
              row.cells.get(valueColumn),
              row.decimalComma));
    }
    return entries;
  }

  private static List<Entry> belowLabels(Row names, Row values) {
    return IntStream.range(0, names.cells.size())
        .mapToObj(
            k -> new Entry(values, names.cells.get(k), values.cells.get(k), values.decimalComma))
        .toList();
  }

  private List<Entry> inOrder() {
    int fullest = rows.stream().mapToInt(row -> row.cells.size()).max().orElse(0);
    for (Row row : rows) {
      if (row.cells.size() < fullest && row.width >= fullest) {
        throw Numbers.notFinite("", row.line);
      }
    }
    if (cellCount() != labels.size()) {
      throw new InputException(
          "it holds %,d values for %,d variables; give one for each, or a label and a value on each"
              + " line, and put # before a title that ends in a number",
          cellCount(), labels.size());
    }
    List<Entry> entries = new ArrayList<>();
    rows.forEach(
        row ->
            row.cells.forEach(
                cell ->
                    entries.add(
                        new Entry(row, labels.get(entries.size()), cell, row.decimalComma))));
    return entries;
  }

  private double[] values(List<Entry> entries) {
    double[] values = DoubleStream.generate(() -> Double.NaN).limit(labels.size()).toArray();
    for (Entry entry : entries) {
      Integer variable = indexOf.get(entry.label);
      if (variable == null || !Double.isNaN(values[variable])) {
        throw new InputException(
            "line %d: %s is %s",
            entry.row.line,
            Numbers.quoted(entry.label),
            variable == null ? "no variable of the model" : "listed twice");
      }
      int named = stateNames.isEmpty() ? -1 : stateNames.get(variable).indexOf(entry.value);
      values[variable] = named >= 0 ? named : Numbers.parse(entry.value, entry.decimalComma);
      if (!Double.isFinite(values[variable])) {
        throw new InputException(
            "line %d: the value of %s must be a number, but is %s",
            entry.row.line, Numbers.quoted(entry.label), Numbers.quoted(entry.value));
      }
    }
    for (int v = 0; v < values.length; v++) {
      if (Double.isNaN(values[v]) && !areWeights) {
        throw new InputException("it gives no value for %s", Numbers.quoted(labels.get(v)));
      }
      values[v] = Double.isNaN(values[v]) ? 0 : values[v];
    }
    return values;
  }
}
