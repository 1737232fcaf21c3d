package org.sojourn.formats.data;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.output.Output;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.Numbers;
import org.sojourn.learn.Family;
import org.sojourn.learn.Network;

/** How a table's cells become counts. */
final class Coding {
  final boolean spins;

  /** For each unit, what is taken from its cells: 1 where it is coded 1/2. */
  final int[] shifts;

  private final TextTable table;
  private final Roles roles;
  private final BitSet used = new BitSet();

  Coding(TextTable table, Roles roles, @Nullable Family family) {
    this.table = table;
    this.roles = roles;
    int[] units = roles.units.toIntArray();
    table
        .rows
        .subList(0, roles.rows)
        .forEach(row -> Arrays.stream(units).forEach(column -> used.set(row[column])));
    double[] written =
        used.stream()
            .mapToDouble(text -> Numbers.parse(table.texts.get(text), table.decimalComma))
            .filter(n -> !Double.isNaN(n))
            .toArray();
    spins =
        Arrays.stream(written).anyMatch(n -> n == -1)
            && Arrays.stream(written).allMatch(n -> Math.abs(n) == 1);
    boolean hasZero = Arrays.stream(written).anyMatch(n -> n == 0);
    boolean oneTwo =
        family != Family.COUNTS
            && Arrays.stream(written).anyMatch(n -> n == 2)
            && Arrays.stream(written).allMatch(n -> n == 0 || n == 1 || n == 2)
            && Arrays.stream(units).noneMatch(column -> holds(column, 0) && holds(column, 2))
            && (!hasZero || family != null || roles.rows >= 20);
    if (oneTwo && family == null) {
      throw new InputException(
          "%s only 1 and 2, which could be two answers or two counts; give --family binary to read"
              + " them as 0 and 1, or --family counts",
          hasZero ? "some of its columns hold" : "its cells are");
    }
    shifts =
        Arrays.stream(units)
            .map(column -> oneTwo && (!hasZero || holds(column, 2)) ? 1 : 0)
            .toArray();
  }

  private boolean holds(int column, int value) {
    return IntStream.range(0, roles.rows).anyMatch(row -> roles.value(row, column) == value);
  }

  /** With {@link Network#MISSING} for a missing cell. */
  int[] counts(int row) {
    return IntStream.range(0, shifts.length)
        .map(unit -> count(row, roles.units.getInt(unit), shifts[unit], spins))
        .toArray();
  }

  int frequency(int row) {
    int times = roles.frequency < 0 ? 1 : count(row, roles.frequency, 0, false);
    if (times < 0) {
      throw new InputException("line %d: its frequency is missing", table.lines.getLong(row));
    }
    return times;
  }

  private int count(int row, int column, int shift, boolean isSpin) {
    double number = roles.value(row, column);
    String text = table.texts.get(table.rows.get(row)[column]);
    if (number >= 0 && number == (int) number) {
      return (int) number - shift;
    }
    if (isSpin && number == -1) {
      return 0;
    }
    if (Cells.isMissing(text)) {
      return Network.MISSING;
    }
    throw new InputException(
        "line %d, column %s: %s is %s",
        table.lines.getLong(row),
        Numbers.quoted(table.labels.get(column)),
        Numbers.quoted(text),
        fault(number));
  }

  private static String fault(double number) {
    if (Double.isNaN(number)) {
      return "not a count, y/n, TRUE/FALSE or NA (--columns can leave a column out)";
    }
    return number < 0
        ? "negative, which no count is (-1 is read only in a table of -1 and 1; write a missing"
            + " cell as NA)"
        : number == Math.rint(number) ? "too large for a count" : "fractional, which no count is";
  }

  /** The first few values, and what each stands for. */
  String describe() {
    if (Arrays.stream(shifts).anyMatch(shift -> shift > 0)) {
      return Arrays.stream(shifts).allMatch(shift -> shift > 0)
          ? "1 as 0, 2 as 1"
          : "0, 1, and in columns with a 2, 1 as 0 and 2 as 1";
    }
    ToDoubleFunction<String> count = text -> Math.max(0, Cells.number(text, table.decimalComma));
    List<String> values =
        used.stream()
            .mapToObj(table.texts::get)
            .filter(text -> !Cells.isMissing(text))
            .sorted(Comparator.comparingDouble(count))
            .map(
                text ->
                    text.equals(Output.number(count.applyAsDouble(text)))
                        ? text
                        : text + " as " + Output.number(count.applyAsDouble(text)))
            .toList();
    return String.join(", ", values.subList(0, Math.min(8, values.size())))
        + (values.size() > 8 ? ", ..." : "");
  }
}
