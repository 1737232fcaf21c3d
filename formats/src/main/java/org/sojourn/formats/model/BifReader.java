package org.sojourn.formats.model;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Numbers;
import org.sojourn.formats.text.TextFile;
import org.sojourn.target.FactorGraph;

/** Bayesian networks in the Interchange Format (BIF 0.15), as bnlearn and pgmpy write it. */
final class BifReader {
  private static final Pattern HEADER =
      Pattern.compile("(?i)\\s*+(network|variable)\\b[^{=]*+\\{.*");
  private static final Pattern TOKEN =
      Pattern.compile(
          "//[^\\n]*+|/\\*(?s:.*?)(?:\\*/|\\z)|\"[^\"]*+\"|[{}()\\[\\];|]|[^\\s,{}()\\[\\];|\"]++");

  private final String text;
  private final Matcher tokens;
  private final Map<String, Integer> indexOf = new LinkedHashMap<>();
  private final List<List<String>> stateNames = new ArrayList<>();
  private final Map<Integer, Table> tables = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private String token = "";
  private int position;
  private long entries;

  private BifReader(String text) {
    this.text = text;
    tokens = TOKEN.matcher(text);
  }

  static boolean isHeader(Fields lines) {
    return HEADER.matcher(lines.text()).matches()
        || (lines.is(0, "network") && lines.size() <= 2 && lines.text().startsWith("network "));
  }

  static Model read(Path file) throws IOException {
    java.io.StringWriter text = new java.io.StringWriter();
    try (Reader source = new TextFile(file)) {
      source.transferTo(text);
    }
    return new BifReader(text.toString().replace('\u00a0', ' ')).network();
  }

  private Model network() {
    while (advance()) {
      if (is("network")) {
        skipPast("}");
      } else if (is("variable")) {
        variable();
      } else if (is("probability")) {
        probability();
      } else if (!indexOf.isEmpty()) {
        throw problem("expected a variable or a probability, but found " + Numbers.quoted(token));
      }
    }
    List<String> labels = List.copyOf(indexOf.keySet());
    FactorGraph graph = new FactorGraph(states());
    for (int v = 0; v < labels.size(); v++) {
      Table table = tables.get(v);
      if (table == null) {
        throw new InputException(
            "%s has no probabilities; it may be truncated", Numbers.quoted(labels.get(v)));
      }
      graph.addFactor(table.scope(), table.entries());
    }
    return new Model(
        "BIF: f is the product of the tables raised to beta, states count from 0 in the order"
            + " listed, and the energy is -log f",
        beta -> graph.at(beta).withLabels(labels),
        stateNames,
        warnings,
        null);
  }

  private int[] states() {
    return stateNames.stream().mapToInt(List::size).toArray();
  }

  private void variable() {
    String name = BifNames.bare(textBefore("{"));
    List<String> names = List.of();
    for (next(); !is("}"); next()) {
      if (is("type")) {
        expect("discrete");
        expect("[");
        String count = next();
        expect("]");
        expect("{");
        names = BifNames.split(textBefore("}"), Numbers.parse(count, false));
        if (Numbers.parse(count, false) != Set.copyOf(names).size()
            || Set.copyOf(names).size() != names.size()) {
          throw problem("expected " + Numbers.quoted(count) + " different states");
        }
      }
      skipPast(";");
    }
    if (names.isEmpty() || indexOf.put(name, stateNames.size()) != null) {
      throw problem(Numbers.quoted(name) + " must be declared once, with discrete states");
    }
    stateNames.add(names);
  }

  private void probability() {
    String header = textBefore("{").strip();
    if (!header.startsWith("(") || !header.endsWith(")")) {
      throw problem(
          "expected the variable and its parents in brackets, but found " + Numbers.quoted(header));
    }
    List<String> named =
        BifNames.match(header.substring(1, header.length() - 1), place -> indexOf.keySet());
    int[] listed = named.stream().mapToInt(this::indexOf).toArray();
    double size =
        Arrays.stream(listed).mapToDouble(v -> stateNames.get(v).size()).reduce(1, (a, b) -> a * b);
    entries += (long) Math.min(size, Integer.MAX_VALUE);
    if (listed.length == 0 || entries > FactorGraph.MAX_ENTRIES) {
      throw problem(
          "a table needs a variable, and all have a limit of "
              + FactorGraph.MAX_ENTRIES
              + " entries");
    }
    int length = stateNames.get(listed[0]).size();
    int rows = (int) size / length;
    double[] cells = DoubleStream.generate(() -> Double.NaN).limit((long) size).toArray();
    for (next(); !is("}"); next()) {
      if (is("table")) {
        double[] all = numbers(cells.length);
        // The child changes slowest here.
        Arrays.setAll(cells, entry -> all[entry % length * rows + entry / length]);
      } else if (is("default")) {
        double[] usual = numbers(length);
        Arrays.setAll(
            cells, entry -> Double.isNaN(cells[entry]) ? usual[entry % length] : cells[entry]);
      } else if (is("(")) {
        int row = rowOf(listed);
        System.arraycopy(numbers(length), 0, cells, row * length, length);
      } else {
        skipPast(";");
      }
    }
    Table table =
        new Table(
            IntStream.range(0, listed.length).map(k -> listed[(k + 1) % listed.length]).toArray(),
            cells,
            0);
    if (!table.sumsToOne(length, 1) || tables.put(listed[0], table) != null) {
      throw problem(
          "this variable needs one table, with a row that sums to 1 for each state of its parents");
    }
    if (IntStream.range(0, rows)
        .anyMatch(row -> Arrays.stream(cells, row * length, (row + 1) * length).sum() == 0)) {
      warnings.add(
          "A row of the table of "
              + Numbers.quoted(named.get(0))
              + " is all zeros and does not sum to 1. That rules out those states of its parents,"
              + " and changes their probabilities. Fill the row in, unless that is meant.");
    }
  }

  private int indexOf(String name) {
    Integer index = indexOf.get(name);
    if (index == null) {
      throw problem("the variable " + Numbers.quoted(name) + " is not declared");
    }
    return index;
  }

  /** Names may hold brackets, so the parents' states end at the last bracket before the numbers. */
  private int rowOf(int[] listed) {
    int from = tokens.end();
    int end = text.indexOf(';', from);
    int close = end < 0 ? -1 : withoutComments(text.substring(from, end), true).lastIndexOf(')');
    if (close < 0) {
      throw problem("expected the parents' states in brackets; the file may be truncated");
    }
    List<String> names =
        BifNames.match(
            withoutComments(text.substring(from, from + close), false),
            place -> place + 1 < listed.length ? stateNames.get(listed[place + 1]) : List.of());
    tokens.region(from + close + 1, text.length());
    int row = 0;
    for (int k = 1; k < listed.length; k++) {
      int state =
          names.size() == listed.length - 1
              ? stateNames.get(listed[k]).indexOf(names.get(k - 1))
              : -1;
      if (state < 0) {
        throw problem(Numbers.quoted(names.toString()) + " are not states of the parents");
      }
      row = row * stateNames.get(listed[k]).size() + state;
    }
    return row;
  }

  private double[] numbers(int count) {
    double[] numbers =
        until(";").stream().mapToDouble(number -> Numbers.parse(number, false)).toArray();
    if (numbers.length != count || !Arrays.stream(numbers).allMatch(p -> p >= 0 && p <= 1)) {
      throw problem("expected " + count + " probabilities");
    }
    return numbers;
  }

  /** The text up to a mark, as it is written. The mark is then the present token. */
  private String textBefore(String mark) {
    int from = tokens.end();
    do {
      next();
    } while (!is(mark));
    return withoutComments(text.substring(from, position), false);
  }

  private static String withoutComments(String piece, boolean keepLength) {
    return TOKEN
        .matcher(piece)
        .replaceAll(
            found ->
                found.group().startsWith("//") || found.group().startsWith("/*")
                    ? " ".repeat(keepLength ? found.group().length() : 1)
                    : "$0");
  }

  private List<String> until(String end) {
    List<String> words = new ArrayList<>();
    for (String word = next(); !is(end); word = next()) {
      words.add(word);
    }
    return words;
  }

  private void skipPast(String end) {
    while (!is(end)) {
      next();
    }
  }

  private void expect(String word) {
    next();
    if (!is(word)) {
      throw problem("expected '" + word + "', but found " + Numbers.quoted(token));
    }
  }

  private boolean is(String word) {
    return token.equalsIgnoreCase(word);
  }

  private String next() {
    if (!advance()) {
      throw problem("the file ends within a block; it may be truncated");
    }
    return token.replace("\"", "");
  }

  private boolean advance() {
    while (tokens.find()) {
      token = tokens.group();
      position = tokens.start();
      if (!token.startsWith("//") && !token.startsWith("/*")) {
        return true;
      }
    }
    return false;
  }

  private InputException problem(String cause) {
    return new InputException(
        "line %d: %s", 1 + text.chars().limit(position).filter(c -> c == '\n').count(), cause);
  }
}
