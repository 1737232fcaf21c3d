package org.sojourn.formats.model;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Numbers;

/** Edge lists as networkx and pandas write them: named nodes, a header, or a dict of attributes. */
final class GraphReader {
  private static final int SNIFFED_LINES = 12;
  private static final Pattern WEIGHT =
      Pattern.compile(
          "(?i)['\"]+weight['\"]+[\\s,;]*:[\\s,;]*(?:np\\.\\w+\\()?([^\\s,;)}]+(?:,\\d+)?)");
  private static final Pattern SOURCE = Pattern.compile("(?i)source|from|src|node[ _]?1");
  private static final Pattern TARGET = Pattern.compile("(?i)target|to|dst|node[ _]?2");

  private final Terms terms = new Terms();
  private final Map<String, Integer> indexOf = new LinkedHashMap<>();
  private final LongArrayList firstLines = new LongArrayList();
  private int source;
  private int target = 1;
  private int value = 2;
  private int width;
  private boolean hasHeader;
  private Consumer<Fields> belowTitle = data -> {};

  private final boolean wary;
  private final String weightColumn;
  private String columnsUsed = "";

  private GraphReader(boolean wary, String weightColumn) {
    this.wary = wary;
    this.weightColumn = weightColumn;
  }

  /** Whether its first lines are a graph's, and could be nothing else. */
  static boolean claims(Path file) throws IOException {
    List<List<String>> rows = new ArrayList<>();
    try (Fields lines = new Fields(file)) {
      while (rows.size() < SNIFFED_LINES && lines.nextData()) {
        List<String> cells = lines.names();
        TermColumns named = rows.isEmpty() && lines.isTitle(3) ? TermColumns.of(lines) : null;
        if (lines.text().contains("{")
            ? cells.size() == 2
            : endsIn(cells).length > 0
                || (named != null
                    && named.isRearrangedPair()
                    && cells.get(named.weight()).length() > 1)) {
          return true;
        }
        if (!rows.isEmpty() || !lines.isTitle(3)) {
          rows.add(cells);
        }
      }
    }
    return !rows.isEmpty()
        && rows.stream()
            .allMatch(
                row ->
                    row.size() == 3
                        && !Cells.isNumeric(row.get(0))
                        && !Cells.isNumeric(row.get(1))
                        && Cells.isNumeric(row.get(2)));
  }

  /** The columns of a header that hold the two ends, or none if it is no header of edges. */
  private static int[] endsIn(List<String> cells) {
    if (find(cells, SOURCE) >= 0 && find(cells, TARGET) >= 0) {
      return new int[] {find(cells, SOURCE), find(cells, TARGET)};
    }
    int[] others =
        IntStream.range(0, cells.size())
            .filter(k -> !TermColumns.NUMBERING.matcher(cells.get(k)).matches())
            .toArray();
    boolean ends =
        others.length >= 2
            && others.length < cells.size()
            && (cells.get(others[0]) + " " + cells.get(others[1]))
                .matches("(?i)u v|i j|head tail|node_?a node_?b|start end");
    return ends ? Arrays.copyOf(others, 2) : new int[0];
  }

  private static int find(List<String> cells, Pattern name) {
    return IntStream.range(0, cells.size())
        .filter(k -> name.matcher(cells.get(k)).matches())
        .findFirst()
        .orElse(-1);
  }

  static Model read(Path file, @Nullable Vartype given) throws IOException {
    return read(file, given, false, "");
  }

  /**
   * If it is wary, names that are nearly the same are refused, as two spellings of one node, and so
   * is a column that may or may not be the weights. The weights' column may be named, or be "none".
   */
  static Model read(Path file, @Nullable Vartype given, boolean wary, String weightColumn)
      throws IOException {
    GraphReader graph = new GraphReader(wary, weightColumn);
    Vartype vartype = EdgeListReader.readLines(file, given, graph::take);
    if (wary) {
      graph.refuseNearTwins();
    }
    return graph.build(Vartype.settle(vartype, null));
  }

  private void take(Fields lines) {
    List<String> cells = lines.names();
    int brace = lines.text().indexOf('{');
    if (width == 0 && brace < 0 && endsIn(cells).length > 0) {
      takeHeader(lines, cells, endsIn(cells));
      return;
    }
    if (width == 0 && brace < 0 && cells.size() != 2 && lines.isTitle(3)) {
      TermColumns named = TermColumns.of(lines);
      if (named != null && named.isRearrangedPair()) {
        takeHeader(lines, cells, named.variables());
      } else {
        belowTitle = TermColumns.skipTitle(lines);
      }
      return;
    }
    if (width == 0) {
      belowTitle.accept(lines);
      width = cells.size();
    }
    if (cells.size() != width
        || width < 2
        || (!hasHeader && width > (brace < 0 ? 3 : 2))
        || cells.get(source).isEmpty()
        || cells.get(target).isEmpty()) {
      throw lines.problem(
          "expected two nodes and a weight, as on the other lines, but found "
              + Numbers.quoted(lines.text()));
    }
    String weight =
        weightColumn.equals("none")
            ? "1"
            : brace >= 0
                ? weightIn(lines, lines.text().substring(brace))
                : value >= 0 && value < width ? cells.get(value) : "1";
    terms.add(
        node(cells.get(source), lines),
        node(cells.get(target), lines),
        Numbers.finite(weight, lines.hasDecimalComma(), lines.line()));
  }

  private void takeHeader(Fields lines, List<String> cells, int[] ends) {
    hasHeader = true;
    width = cells.size();
    source = ends[0];
    target = ends[1];
    int[] others = IntStream.range(0, width).filter(k -> k != source && k != target).toArray();
    int[] unknown =
        Arrays.stream(others)
            .filter(k -> !TermColumns.NUMBERING.matcher(cells.get(k)).matches())
            .toArray();
    int[] weights =
        Arrays.stream(others)
            .filter(
                k ->
                    weightColumn.isEmpty()
                        ? TermColumns.WEIGHT.matcher(cells.get(k)).matches()
                        : cells.get(k).equalsIgnoreCase(weightColumn))
            .toArray();
    value =
        weights.length == 1
            ? weights[0]
            : !wary && weightColumn.isEmpty() && unknown.length == 1 ? unknown[0] : -1;
    if (value < 0
        && !weightColumn.equals("none")
        && (unknown.length > 0 || !weightColumn.isEmpty())) {
      throw lines.problem(
          (weights.length > 1
                  ? "several of its columns could be the weight"
                  : "none of its columns is called "
                      + (weightColumn.isEmpty() ? "weight" : Numbers.quoted(weightColumn)))
              + "; give --format edges:COLUMN to name the weights, or --format edges:none if every"
              + " edge weighs 1");
    }
    List<String> left =
        Arrays.stream(others)
            .filter(k -> k != value)
            .mapToObj(k -> Numbers.quoted(cells.get(k)))
            .toList();
    columnsUsed =
        " from "
            + Numbers.quoted(cells.get(source))
            + " to "
            + Numbers.quoted(cells.get(target))
            + (value < 0
                ? ", each of weight 1"
                : ", weighted by " + Numbers.quoted(cells.get(value)))
            + (left.isEmpty() ? "" : " (" + String.join(", ", left) + " left out)");
  }

  private static String weightIn(Fields lines, String attributes) {
    Matcher weight = WEIGHT.matcher(attributes);
    if (attributes.contains("}") && weight.find()) {
      return weight.group(1);
    }
    if (attributes.matches("\\{\\s*}[\\s,;\"]*")) {
      return "1";
    }
    throw lines.problem(
        "the edge's attributes must hold a 'weight', or nothing, but are "
            + Numbers.quoted(attributes));
  }

  private int node(String name, Fields lines) {
    return indexOf.computeIfAbsent(
        name,
        unseen -> {
          firstLines.add(lines.line());
          return firstLines.size() - 1;
        });
  }

  private void refuseNearTwins() {
    Map<String, String> byLook = new HashMap<>();
    indexOf.forEach(
        (name, index) -> {
          String twin =
              name.length() < 3
                  ? null
                  : byLook.put(
                      java.text.Normalizer.normalize(name, java.text.Normalizer.Form.NFKC)
                          .toLowerCase(Locale.ROOT)
                          .replaceFirst("\\.$", ""),
                      name);
          if (twin != null) {
            throw new InputException(
                "line %d: %s and %s may be one node; spell them alike, or give --format edges if"
                    + " they are two",
                firstLines.getLong(index), Numbers.quoted(twin), Numbers.quoted(name));
          }
        });
  }

  private Model build(Vartype vartype) {
    List<String> names = List.copyOf(indexOf.keySet());
    for (int k = 0; k < names.size(); k++) {
      if (names.get(k).matches("(?i)nan|n/a|#.*[!?]")) {
        throw new InputException(
            "line %d: expected a node, but found %s",
            firstLines.getLong(k), Numbers.quoted(names.get(k)));
      }
    }
    if (names.stream().allMatch(name -> name.matches("0|[1-9]\\d{0,8}"))) {
      terms.ends.replaceAll((int end) -> Integer.parseInt(names.get(end)));
      return terms.build(
          "Edge list" + columnsUsed, Terms.Convention.ONCE, vartype, terms.labelsInUse());
    }
    return terms.build(
        "Edge list" + columnsUsed + ", with nodes in the order they appear",
        Terms.Convention.ONCE,
        vartype,
        IntStream.range(0, names.size()).toArray(),
        names);
  }
}
