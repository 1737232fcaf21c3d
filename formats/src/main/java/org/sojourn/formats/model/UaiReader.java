package org.sojourn.formats.model;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.Target;

/** The UAI competitions' MARKOV and BAYES files, in which line breaks carry no meaning. */
final class UaiReader {
  private static final Pattern LISTED_ORDER =
      Pattern.compile("[^#]*+#[\\s,;\"]*+\\{([\\d\\s,;\"]++)}.*");

  private static final Pattern NAMED_SCOPE = Pattern.compile("[^#]*+#[^|()=:]++");

  /** How the tables are to be read. */
  enum Reading {
    STANDARD,
    LOGS,
    CHILD_SLOWEST,
    REVERSED,
    AGRUM
  }

  private final Fields lines;
  private final boolean isNetwork;
  private final boolean allowsLogs;
  private final List<Table> tables = new ArrayList<>();
  private int[] states = new int[0];
  private int field;

  /**
   * Whether every scope is followed by a comment that could be its child's name, and whether as
   * pyAgrum spaces it.
   */
  private boolean namesScopes = true;

  private boolean spacedAsAgrum = true;

  /** Whether it has the comments that pyAgrum writes above a Markov field's scopes. */
  private boolean signedByAgrum;

  /** For each table of a Markov field, the same with the order that its comment lists. */
  private final List<Table> byComments = new ArrayList<>();

  private UaiReader(Fields lines, boolean allowsLogs) {
    this.lines = lines;
    this.allowsLogs = allowsLogs;
    isNetwork = lines.is(0, "BAYES");
  }

  static boolean isHeader(Fields lines) {
    return (lines.is(0, "MARKOV") || lines.is(0, "BAYES"))
        && (lines.size() == 1 || lines.isNumber(1));
  }

  static Model read(Path file, Reading reading) throws IOException {
    return parse(file, reading == Reading.LOGS).model(reading);
  }

  /** By its extension, and for a network, by the order in which its tables sum to 1. */
  static Model readAsItSays(Path file) throws IOException {
    return Input.extension(file).equals("lg")
        ? read(file, Reading.LOGS)
        : parse(file, false).byItsSums();
  }

  private static UaiReader parse(Path file, boolean allowsLogs) throws IOException {
    try (Fields lines = new Fields(file)) {
      while (lines.next()) {
        if (isHeader(lines)) {
          UaiReader reader = new UaiReader(lines, allowsLogs);
          reader.readTables();
          return reader;
        }
        if (!lines.isComment() && !lines.isLetterComment()) {
          lines.skipsTitle(3);
        }
      }
      throw new InputException("it has no MARKOV or BAYES line");
    }
  }

  private Model byItsSums() {
    if (!isNetwork
        && IntStream.range(0, tables.size())
            .anyMatch(k -> !Arrays.equals(tables.get(k).scope(), byComments.get(k).scope()))) {
      if (signedByAgrum) {
        return model(Reading.AGRUM);
      }
      throw new InputException(
          "a comment lists each table's variables, as pyAgrum writes it; give --format uai-agrum if"
              + " the first of those changes fastest, or --format uai to ignore the comments");
    }
    if (isNetwork && namesScopes && tables.stream().anyMatch(table -> table.scope().length > 2)) {
      if (spacedAsAgrum) {
        return model(Reading.AGRUM);
      }
      throw new InputException(
          "a name follows each scope, as pyAgrum writes it, and pyAgrum lists tables in another"
              + " order; give --format uai-agrum if its first parent changes fastest after the"
              + " child, or --format uai if its last does");
    }
    List<Table> children = tables.stream().filter(table -> table.scope().length > 0).toList();
    Table odd =
        children.stream()
            .filter(table -> !table.sumsToOne(states[table.child()], 1))
            .findFirst()
            .orElse(null);
    boolean childFirst =
        children.stream().map(table -> table.scope()[0]).distinct().count() == children.size()
            && children.stream().allMatch(table -> sumsToOneOverSlowest(table, table.scope()[0]));
    // Tables that sum to 1 in no order have taken in evidence, and their product is still right.
    if (!isNetwork
        || odd == null
        || childFirst
        || !children.stream().allMatch(table -> sumsToOneOverSlowest(table, table.child()))) {
      return model(Reading.STANDARD);
    }
    if (children.stream().allMatch(table -> table.scope().length <= 2)) {
      return model(Reading.CHILD_SLOWEST);
    }
    throw new InputException(
        "line %d: this BAYES table sums to 1 only if its child changes slowest, so it was written"
            + " in another order; give --format uai-child-slowest if the last parent changes"
            + " fastest, --format uai-reversed if the first does, or --format uai to read it as it"
            + " stands",
        odd.line());
  }

  private boolean sumsToOneOverSlowest(Table table, int variable) {
    return table.sumsToOne(states[variable], table.entries().length / states[variable]);
  }

  private Model model(Reading reading) {
    FactorGraph graph = new FactorGraph(states);
    for (Table listed : reading == Reading.AGRUM && !isNetwork ? byComments : tables) {
      Table table =
          switch (reading) {
            case CHILD_SLOWEST -> listed.childSlowest().withFirstLast(states);
            case REVERSED -> listed.reversed().withFirstLast(states);
            case AGRUM -> isNetwork ? listed.firstParentFastest(states) : listed;
            default -> listed;
          };
      try {
        if (reading == Reading.LOGS) {
          graph.addLogFactor(table.scope(), table.entries());
        } else {
          graph.addFactor(table.scope(), table.entries());
        }
      } catch (InputException e) {
        throw new InputException(
            "line %d: %s%s",
            table.line(),
            e.getMessage(),
            Arrays.stream(table.entries()).anyMatch(entry -> entry < 0) && reading != Reading.LOGS
                ? "; if they are logarithms, give --format uai-log"
                : "");
      }
    }
    String how =
        switch (reading) {
          case STANDARD -> "";
          case LOGS -> ", of natural logarithms";
          case CHILD_SLOWEST -> ", with each child changing slowest";
          case AGRUM ->
              ", as pyAgrum writes it, with "
                  + (isNetwork
                      ? "the child and then its first parent"
                      : "the first variable of each table's comment")
                  + " changing fastest";
          case REVERSED -> ", with the first variable changing fastest";
        };
    return new Model(
        "UAI" + how + ": f is the product of the tables raised to beta, and the energy is -log f",
        graph::at);
  }

  private void readTables() throws IOException {
    // Lists grow with what the file holds, never with what it claims.
    int size = whole("the number of variables", 1, Target.MAX_VARIABLES);
    signedByAgrum = lines.text().matches("(?i).*#\\W*nbr\\W+nodes.*");
    states = wholes(size, "a variable's number of states", 1, Target.MAX_VARIABLES);
    List<int[]> scopes = new ArrayList<>();
    for (int left = whole("the number of factors", 0, FactorGraph.MAX_ENTRIES); left > 0; left--) {
      scopes.add(wholes(whole("the size of a scope", 0, size), "a scope's variable", 0, size - 1));
      namesScopes &= NAMED_SCOPE.matcher(lines.text()).matches();
      spacedAsAgrum &= lines.text().contains("   # ");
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
      int[] commented = orderInComment(scope);
      DoubleArrayList table = new DoubleArrayList();
      while (table.size() < count) {
        int at = nextField("a table's entries");
        table.add(
            allowsLogs && (lines.is(at, "-inf") || lines.is(at, "-infinity"))
                ? Double.NEGATIVE_INFINITY
                : lines.number(at));
      }
      Table listed = new Table(scope, table.toDoubleArray(), lines.line());
      tables.add(listed);
      byComments.add(
          commented == null
              ? listed
              : new Table(commented, listed.entries(), listed.line()).reversed());
    }
    if (advance()) {
      throw lines.problem(Numbers.quoted(lines.get(field)) + " follows the last table");
    }
  }

  /** The scope as a comment on this line lists it, or null if none does. */
  private int @Nullable [] orderInComment(int[] scope) {
    Matcher comment =
        isNetwork || lines.text().indexOf('{') < 0 ? null : LISTED_ORDER.matcher(lines.text());
    int[] order =
        comment == null || !comment.matches()
            ? new int[0]
            : Arrays.stream(comment.group(1).split("\\D+"))
                .filter(word -> !word.isEmpty())
                .mapToInt(word -> (int) Numbers.parse(word, false))
                .toArray();
    boolean fits =
        Arrays.equals(
            IntStream.of(order).sorted().toArray(), IntStream.of(scope).sorted().toArray());
    if (!fits && signedByAgrum && !isNetwork) {
      throw lines.problem(
          "pyAgrum lists a table's variables in a comment here, but none lists "
              + Arrays.toString(scope));
    }
    return fits ? order : null;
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

    return field;
  }

  private boolean advance() throws IOException {
    if (++field < lines.size() && !lines.beginsComment(field)) {
      return true;
    }
    field = 0;
    boolean more = lines.next();
    while (more && lines.beginsComment(0)) {
      more = lines.next();
    }
    return more;
  }
}
