package org.sojourn.formats.data;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.Numbers;

/** Which of a table's columns are units, and which only name, weigh or sum its rows. */
final class Roles {
  private static final Pattern DRAWS = Pattern.compile("\\.(chain|iteration|draw)");
  private static final Pattern ID =
      Pattern.compile(
          "(?i)|unnamed: \\d+|(.*["
              + " _.-])?(id|index)|(subject|subj|participant|respondent|patient|person|case|record|row|trial|session|chain|draw|iteration|bin|frame|time)(["
              + " _.-]?(id|no|nr|num|number))?");
  private static final Pattern FREQUENCY =
      Pattern.compile("(?i)freq\\.?|frequency|frequencies|(num_)?occurrences");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)(row|grand)?[ _.]?(total|sum)s?([ _.]?score)?");

  private static final Pattern WEIGHT =
      Pattern.compile(
          "(?i)n|counts?|num(ber)?|weights?|wt|size|prob(ability)?|multiplicity|n_?obs|shots");

  /** What dimod writes beside its samples. */
  private static final Pattern SAMPLE_SET =
      Pattern.compile("(?i)energy|chain_break_fraction|is_feasible");

  private static final int NAMED_COLUMNS = 10;

  /** Fewer rows than this may show a pattern by chance. */
  private static final int TELLING_ROWS = 8;

  private static final int TELLING_DISTINCT_ROWS = 40;

  final IntArrayList units = new IntArrayList();

  /** What was set aside, and why. */
  final List<String> remarks = new ArrayList<>();

  int frequency = -1;

  /** The rows that are data: all, or all but a last one of totals. */
  int rows;

  private final TextTable table;
  private final double[] numbers;

  Roles(TextTable table, double[] numbers, Hints hints) {
    this.table = table;
    this.numbers = numbers;
    rows = table.rows.size();
    frequency =
        hints.frequency() == null
            ? findFrequency(hints)
            : hints.frequency().equals("none") && !table.labels.contains("none")
                ? -1
                : columnNamed(hints.frequency());
    table.summaries.forEach(name -> remarks.add("the row " + Numbers.quoted(name) + " left out"));
    if (endsWithTotals()) {
      rows--;
      remarks.add("a last row of totals left out");
    }
    if (!hints.columns().isEmpty()) {
      hints.columns().stream()
          .filter(name -> !name.equals(table.rowNamesTitle))
          .mapToInt(this::columnNamed)
          .distinct()
          .filter(column -> column != frequency)
          .forEach(units::add);
      accountForTheRest(hints);
    } else {
      find(hints);
    }
    if (frequency >= 0) {
      remarks.add("each row counted as often as " + name(frequency) + " says");
    }
    if (units.isEmpty()) {
      throw new InputException("none of its columns holds a unit; name them with --columns");
    }
  }

  /** A column of zeros and ones may be a unit, whatever its name. */
  private int findFrequency(Hints hints) {
    return IntStream.range(0, table.labels.size())
        .filter(
            column ->
                isNamed(column, FREQUENCY)
                    && !hints.columns().contains(table.labels.get(column))
                    && !hints.units().contains(table.labels.get(column))
                    && (values(column).anyMatch(n -> n > 1)
                        || values(column).allMatch(n -> n == 1)))
        .findFirst()
        .orElse(-1);
  }

  /** Names the columns that --columns left out, and asks about one that could weigh the rows. */
  private void accountForTheRest(Hints hints) {
    int[] left =
        IntStream.range(0, table.labels.size())
            .filter(column -> column != frequency && !units.contains(column))
            .toArray();
    for (int column : left) {
      if (frequency < 0
          && hints.frequency() == null
          && hints.units().isEmpty()
          && isNamed(column, WEIGHT)
          && values(column).anyMatch(n -> n != 0 && n != 1)) {
        throw new InputException(
            "the column %s could say how often each row was seen; give --frequency %s if it does,"
                + " or --frequency none",
            name(column), name(column));
      }
    }
    if (left.length > 0) {
      remarks.add(
          Arrays.stream(left)
                  .limit(NAMED_COLUMNS)
                  .mapToObj(this::name)
                  .collect(Collectors.joining(", "))
              + (left.length > NAMED_COLUMNS
                  ? " and " + (left.length - NAMED_COLUMNS) + " more"
                  : "")
              + " left out");
    }
  }

  private int columnNamed(String name) {
    int column = table.labels.indexOf(name);
    if (column < 0) {
      throw new InputException(
          "it has no column %s; its columns begin %s",
          Numbers.quoted(name), Numbers.quoted(table.labels.toString()));
    }
    return column;
  }

  private String name(int column) {
    return Numbers.quoted(table.labels.get(column));
  }

  double value(int row, int column) {
    return numbers[table.rows.get(row)[column]];
  }

  private DoubleStream values(int column) {
    return IntStream.range(0, rows).mapToDouble(row -> value(row, column)).filter(Double::isFinite);
  }

  private boolean isNamed(int column, Pattern name) {
    return name.matcher(table.labels.get(column)).matches();
  }

  private void find(Hints hints) {
    boolean fitting = hints.units().isEmpty();
    for (int column = 0; column < table.labels.size(); column++) {
      if (hints.units().contains(table.labels.get(column))) {
        units.add(column);
      } else if (column != frequency && isNamed(column, SAMPLE_SET)) {
        remarks.add(name(column) + " set aside, as it describes a sample and is no unit");
      } else if (column != frequency && namesRows(column)) {
        remarks.add(name(column) + " set aside, as it names the rows");
      } else if (column != frequency) {
        units.add(column);
      }
    }
    for (int column : units.toIntArray()) {
      if (!hints.units().contains(table.labels.get(column)) && sumsOthers(column)) {
        units.rem(column);
        remarks.add(name(column) + " set aside, as it sums the others");
      }
    }
    if (fitting && frequency < 0 && hints.frequency() == null) {
      refuseHiddenFrequency();
    }
  }

  private boolean namesRows(int column) {
    if (isNamed(column, DRAWS)) {
      return true;
    }
    if (isNamed(column, ID)
        && IntStream.range(0, rows)
            .anyMatch(
                row ->
                    !Cells.isMissing(table.texts.get(table.rows.get(row)[column]))
                        && !(Math.abs(value(row, column)) <= 1))) {
      return true;
    }
    if (rows < TELLING_ROWS) {
      return false;
    }
    IntOpenHashSet seen = new IntOpenHashSet();
    return IntStream.range(0, rows).allMatch(row -> seen.add(table.rows.get(row)[column]))
        && (IntStream.range(1, rows).allMatch(row -> value(row, column) > value(row - 1, column))
            || values(column).findAny().isEmpty()
            || (rows >= TELLING_DISTINCT_ROWS
                && values(column).allMatch(n -> n == Math.rint(n))
                && !isNamed(column, FREQUENCY)
                && !listsPatterns(column)));
  }

  private boolean sumsOthers(int column) {
    boolean named = isNamed(column, TOTAL);
    return units.size() > (named ? 1 : 2)
        && (named || (rows >= TELLING_ROWS && values(column).distinct().limit(3).count() > 2))
        && IntStream.range(0, rows)
            .allMatch(
                row ->
                    Double.isNaN(value(row, column))
                        || units
                                .intStream()
                                .mapToDouble(unit -> value(row, unit))
                                .filter(Double::isFinite)
                                .sum()
                            == 2 * value(row, column));
  }

  private boolean endsWithTotals() {
    int last = rows - 1;
    IntPredicate isSum =
        column ->
            IntStream.range(0, last)
                    .mapToDouble(row -> value(row, column))
                    .filter(Double::isFinite)
                    .sum()
                == value(last, column);
    int[] filled =
        IntStream.range(0, table.labels.size())
            .filter(column -> Double.isFinite(value(last, column)))
            .toArray();
    return rows >= TELLING_ROWS / 2
        && Arrays.stream(filled).allMatch(isSum)
        && Arrays.stream(filled)
            .anyMatch(
                column ->
                    IntStream.range(0, last).filter(row -> value(row, column) > 0).count() > 2);
  }

  /**
   * Whether the other columns never repeat a row, and yet hold a good share of the rows that they
   * could.
   */
  private boolean listsPatterns(int column) {
    int[] others =
        IntStream.range(0, table.labels.size()).filter(other -> other != column).toArray();
    double possible = 1;
    for (int k = 0; k < others.length && possible <= 4.0 * rows; k++) {
      possible *= (double) values(others[k]).distinct().count();
    }
    return others.length > 1 && rows >= 4 && possible <= 4.0 * rows && allDiffer(others);
  }

  private boolean allDiffer(int[] columns) {
    Set<IntArrayList> seen = new HashSet<>();
    return IntStream.range(0, rows)
        .allMatch(
            row ->
                seen.add(
                    new IntArrayList(
                        Arrays.stream(columns)
                            .map(column -> table.rows.get(row)[column])
                            .toArray())));
  }

  private void refuseHiddenFrequency() {
    for (int column :
        IntStream.of(units.isEmpty() ? new int[0] : new int[] {units.topInt(), units.getInt(0)})
            .distinct()
            .toArray()) {
      double othersMost =
          units
              .intStream()
              .filter(unit -> unit != column)
              .mapToDouble(unit -> values(unit).max().orElse(0))
              .max()
              .orElse(Double.MAX_VALUE);
      boolean named = isNamed(column, WEIGHT);
      if (values(column).anyMatch(n -> n > (named ? 1 : othersMost + 1))
          && (named
              ? allDiffer(units.intStream().filter(unit -> unit != column).toArray())
              : listsPatterns(column))) {
        throw new InputException(
            "its rows all differ, so the column %s could be a unit, or how often each row was seen;"
                + " give --frequency %s, or list the units with --columns",
            name(column), name(column));
      }
    }
  }
}
