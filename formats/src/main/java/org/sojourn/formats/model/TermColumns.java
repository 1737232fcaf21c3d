package org.sojourn.formats.model;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;

/**
 * What a header says of the columns in a list of terms.
 *
 * @param weight the column of the coefficients
 * @param variables the columns of the variables
 */
record TermColumns(List<String> names, int weight, int[] variables) {
  static final Pattern WEIGHT =
      Pattern.compile(
          "(?i)(edge[ _]?)?weights?|val(ue)?s?|coupling|strength|coef(f|fs|ficients?)?|bias"
              + "|data|[wj]|[wjq]_?ij");

  /** Columns that number the lines, as pandas and networkx add them. */
  static final Pattern NUMBERING =
      Pattern.compile("(?i)|unnamed: \\d+|((edge|term)[ _]?)?(id|index|key)|idx|row|n[or]");

  private static final Pattern DESCRIBES_TERM =
      Pattern.compile("(?i)term|order|degree|length|size");
  private static final Pattern VARIABLE =
      Pattern.compile(
          "(?i)[a-z]|row|col(umn)?|source|target|from|to|first|second|third|fourth|fifth"
              + "|[a-z][ _]?\\d+"
              + "|(x|i|s|v|var|variable|spin|node|site|qubit)[ _]?(\\d+|[a-z])");
  private static final Pattern LIST_HEADER = Pattern.compile("(?i)(i j|u v|row col(umn)?) ");
  private static final Pattern PROSE =
      Pattern.compile("(?i)of|the|for|with|and|in|on|an|my|is|are");

  /**
   * Null unless the line, which holds no data, names a column of weights or parts its names as
   * cells.
   */
  static @Nullable TermColumns of(Fields lines) {
    List<String> names = lines.names();
    int[] weights = weightsIn(names);
    // Only a name that says so moves the weights from the last column.
    int weight = weights.length == 1 ? weights[0] : names.size() - 1;
    boolean hasColumn = names.stream().anyMatch(name -> name.matches("(?i)col(umn)?"));
    int[] variables =
        IntStream.range(0, names.size())
            .filter(k -> k != weight && !DESCRIBES_TERM.matcher(names.get(k)).matches())
            .filter(
                k ->
                    !NUMBERING.matcher(names.get(k)).matches()
                        || (hasColumn && names.get(k).equalsIgnoreCase("row")))
            .toArray();
    boolean isHeader =
        variables.length > 0
            && names.stream().noneMatch(Cells::isNumeric)
            && (Arrays.stream(variables).allMatch(k -> VARIABLE.matcher(names.get(k)).matches())
                || (weights.length == 1
                    && lines.cells().length() == names.size()
                    && !lines.text().strip().matches("[^\t,;|]*|.*, .*")));
    return isHeader ? new TermColumns(names, weight, variables) : null;
  }

  /**
   * Passes over a line of words that gave no columns. If its names put the weights anywhere but
   * last, the check that is returned refuses a line of data that is just as wide.
   */
  static Consumer<Fields> skipTitle(Fields lines) {
    Input.skippedTitle(lines.text());
    List<String> names = lines.names();
    int last = names.size() - 1;
    int[] weights = weightsIn(names);
    int[] suspects =
        weights.length > 0 ? weights : columnsNamed(names, VARIABLE.asMatchPredicate().negate());
    if (suspects.length == 0
        || suspects[0] == last
        || (weights.length == 0 && (suspects.length > 1 || last < 2))
        || names.stream()
            .anyMatch(name -> PROSE.matcher(name).matches() || Cells.isNumeric(name))) {
      return data -> {};
    }
    InputException doubt =
        lines.problem(
            Numbers.quoted(lines.text())
                + " could be a title, or a header with the weights under "
                + Numbers.quoted(names.get(suspects[0]))
                + "; put # before a title, or name the columns weight, i, j and so on");
    return data -> {
      if (data.sizeBeforeComment() == names.size() || data.cells().length() == names.size()) {
        throw doubt;
      }
    };
  }

  /** Moves to a header above the data that only a list of terms would have, if there is one. */
  static @Nullable TermColumns findListHeader(Fields lines) throws IOException {
    while (lines.nextData() && lines.isTitle(3)) {
      TermColumns columns = of(lines);
      if (columns != null
          && LIST_HEADER.matcher(String.join(" ", columns.names)).lookingAt()
          && columns.names.get(columns.weight).length() > 1
          && WEIGHT.matcher(columns.names.get(columns.weight)).matches()) {
        return columns;
      }
    }
    return null;
  }

  /** Where terms may have any order, a column of remarks would be read as one more variable. */
  void refuseUnknownColumn(Fields lines) {
    List<String> unknown =
        Arrays.stream(variables)
            .mapToObj(names::get)
            .filter(VARIABLE.asMatchPredicate().negate())
            .toList();
    if (!unknown.isEmpty() && variables.length - unknown.size() >= 2) {
      throw lines.problem(
          "the column "
              + Numbers.quoted(unknown.get(0))
              + " is named neither as a variable nor as the weights; remove it, or name it like the"
              + " other variables");
    }
  }

  /**
   * The columns with a weight's name. A single letter is one only where it stands out from a run of
   * variables, as in w,u,v or c,i,j,k or c,x1,x2.
   */
  private static int[] weightsIn(List<String> names) {
    int[] named =
        columnsNamed(
            names,
            name ->
                name.length() > 1
                    && (WEIGHT.matcher(name).matches() || name.matches("(?i)costs?")));
    if (named.length > 0) {
      return named;
    }
    int[] energies = columnsNamed(names, "energy"::equalsIgnoreCase);
    for (String run : List.of("ijklmn", "IJKLMN", "uv", "abcdefg")) {
      if (names.containsAll(List.of(run.substring(0, 1), run.substring(1, 2)))) {
        int[] others = columnsNamed(names, name -> name.length() == 1 && !run.contains(name));
        return others.length > 0 ? others : energies;
      }
    }
    int[] letters = columnsNamed(names, name -> name.length() == 1);
    boolean amongNumbered =
        names.size() > 2
            && columnsNamed(names, name -> name.matches("\\D+\\d+")).length == names.size() - 1;
    return letters.length == 1 && (amongNumbered || WEIGHT.matcher(names.get(letters[0])).matches())
        ? letters
        : energies;
  }

  private static int[] columnsNamed(List<String> names, Predicate<String> fits) {
    return IntStream.range(0, names.size()).filter(k -> fits.test(names.get(k))).toArray();
  }

  /** Whether it names the variables and then the weight, and nothing else. */
  boolean isPlain() {
    return weight == variables.length && names.size() == weight + 1;
  }

  /** Whether one column holds all of a term's variables, as in "variables,weight". */
  boolean listsVariables() {
    return variables.length == 1 && !names.get(variables[0]).matches(".|.*\\d");
  }

  boolean isRearrangedPair() {
    return variables.length == 2 && !isPlain();
  }

  /** The field in each column of a line, or −1 for an empty cell. */
  int[] fieldsOf(Fields lines) {
    String cells = lines.cells().replaceFirst("_+$", "");
    if (cells.length() > names.size() && lines.size() == names.size()) {
      return IntStream.range(0, names.size()).toArray();
    }
    if (cells.length() > names.size() || weight >= cells.length() || cells.charAt(weight) != 'x') {
      throw lines.problem(
          cells.length() > names.size()
              ? "it has more cells than the header has names"
              : "its cell under " + Numbers.quoted(names.get(weight)) + " is empty");
    }
    int[] fields = new int[names.size()];
    for (int column = 0, field = 0; column < fields.length; column++) {
      fields[column] = column < cells.length() && cells.charAt(column) == 'x' ? field++ : -1;
    }
    return fields;
  }

  /** To follow the format's name. */
  String describe() {
    String left =
        IntStream.range(0, names.size())
            .filter(k -> k != weight && Arrays.stream(variables).noneMatch(used -> used == k))
            .mapToObj(k -> Numbers.quoted(names.get(k)))
            .collect(Collectors.joining(", "));
    return ", weighted by "
        + Numbers.quoted(names.get(weight))
        + (left.isEmpty() ? "" : " (" + left + " left out)");
  }
}
