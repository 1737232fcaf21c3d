package org.sojourn.formats.model;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.sojourn.InputException;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.Target;

/** The UAI competitions' MARKOV and BAYES files, in which line breaks carry no meaning. */
final class UaiReader {
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("\\d,\\d++\\s++\\d|\\d\\s++\\d++,\\d");

  private final Fields lines;
  private int field;

  private UaiReader(Fields lines) {
    this.lines = lines;
  }

  static boolean isHeader(Fields lines) {
    return (lines.is(0, "MARKOV") || lines.is(0, "BAYES"))
        && (lines.size() == 1 || lines.isNumber(1));
  }

  static Model read(Path file) throws IOException {
    try (Fields lines = new Fields(file)) {
      while (lines.next()) {
        if (isHeader(lines)) {
          return new Model(
              "UAI: f is the product of the tables raised to beta, and the energy is -log f",
              new UaiReader(lines).graph()::at);
        }
      }
      throw new InputException("it has no MARKOV or BAYES line");
    }
  }

  private FactorGraph graph() throws IOException {
    // Lists grow with what the file holds, never with what it claims.
    int size = whole("the number of variables", 1, Target.MAX_VARIABLES);
    int[] states = wholes(size, "a variable's number of states", 1, Target.MAX_VARIABLES);
    FactorGraph graph = new FactorGraph(states);
    List<int[]> scopes = new ArrayList<>();
    for (int left = whole("the number of factors", 0, FactorGraph.MAX_ENTRIES); left > 0; left--) {
      scopes.add(wholes(whole("the size of a scope", 0, size), "a scope's variable", 0, size - 1));
    }
    long entries = 0;
    for (int[] scope : scopes) {
      int count = whole("a table's number of entries", 1, FactorGraph.MAX_ENTRIES);
      double expected = Arrays.stream(scope).mapToDouble(v -> states[v]).reduce(1, (a, b) -> a * b);
      entries += count;
      if (count != expected || entries > FactorGraph.MAX_ENTRIES) {
        throw lines.problem(
            count == expected
                ? "the tables pass the limit of " + FactorGraph.MAX_ENTRIES + " entries"
                : String.format(
                    Locale.ROOT,
                    "the table over %s must have %.0f entries, but claims %d",
                    Arrays.toString(scope),
                    expected,
                    count));
      }
      DoubleArrayList table = new DoubleArrayList();
      while (table.size() < count) {
        table.add(lines.number(nextField("a table's entries")));
      }
      try {
        graph.addFactor(scope, table.toDoubleArray());
      } catch (InputException e) {
        throw lines.problem(String.valueOf(e.getMessage()));
      }
    }
    if (advance()) {
      throw lines.problem(Numbers.quoted(lines.get(field)) + " follows the last table");
    }
    return graph;
  }

  private int[] wholes(int count, String what, int least, int most) throws IOException {
    IntArrayList values = new IntArrayList();
    while (values.size() < count) {
      values.add(whole(what, least, most));
    }
    return values.toIntArray();
  }

  private int whole(String what, int least, int most) throws IOException {
    return lines.whole(nextField(what), what, least, most);
  }

  private int nextField(String what) throws IOException {
    if (!advance()) {
      throw lines.problem("the file ends before " + what + "; it may be truncated");
    }
    if (field == 0 && DECIMAL_COMMA.matcher(lines.text()).find() && !lines.text().contains(";")) {
      throw lines.problem("commas stand beside spaces; write decimals with a point");
    }
    return field;
  }

  private boolean advance() throws IOException {
    if (++field < lines.size() && !lines.get(field).startsWith("#")) {
      return true;
    }
    field = 0;
    return lines.nextData();
  }
}
