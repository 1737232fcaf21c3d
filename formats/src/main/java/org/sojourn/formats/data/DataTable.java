package org.sojourn.formats.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.output.Output;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;
import org.sojourn.learn.Network;
import org.sojourn.learn.Posterior;

/** Rows of counts to fit or to fill in, from a table or from binned spike times. */
public final class DataTable {
  private final List<String> labels;
  private final int[][] rows;
  private final String description;
  private final boolean spins;
  private final @Nullable TextTable source;

  DataTable(
      List<String> labels,
      int[][] rows,
      String description,
      boolean spins,
      @Nullable TextTable source) {
    this.labels = labels;
    this.rows = rows;
    this.description = description;
    this.spins = spins;
    this.source = source;
  }

  /**
   * Reads a table. Whether it has a header is judged from its content unless {@code header} says.
   */
  public static DataTable read(Path file, @Nullable Boolean header) {
    return Input.reading(
        file,
        () -> {
          if (SpikeTimes.hasHeader(file)) {
            throw new InputException("it holds spike times; give --bin SECONDS to count them");
          }
          return decode(new TextTable(file, header));
        });
  }

  /**
   * Reads {@code time,unit} rows, and counts them in bins. With {@code binary}, a count stops at 1.
   */
  public static DataTable ofSpikes(Path file, double bin, boolean binary) {
    if (!(bin > 0 && bin < Double.POSITIVE_INFINITY)) {
      throw new InputException("--bin must be a positive number, but is %s", bin);
    }
    return Input.reading(file, () -> SpikeTimes.bin(file, bin, binary));
  }

  private static DataTable decode(TextTable table) {
    if (table.rows.isEmpty()) {
      throw new InputException("it has a header but no rows");
    }
    Set<String> seen = new HashSet<>();
    for (String label : table.labels) {
      if (label.isEmpty() || !seen.add(label)) {
        throw new InputException(
            "column %d %s",
            seen.size() + 1,
            label.isEmpty() ? "has no name" : "repeats the name " + Numbers.quoted(label));
      }
    }
    double[] numbers =
        table.texts.stream().mapToDouble(text -> Cells.number(text, table.decimalComma)).toArray();
    boolean spins =
        Arrays.stream(numbers).anyMatch(n -> n == -1)
            && table.texts.stream()
                .mapToDouble(text -> Numbers.parse(text, table.decimalComma))
                .allMatch(n -> Double.isNaN(n) || Math.abs(n) == 1);
    int invalid = Integer.MIN_VALUE;
    int[] counts = new int[numbers.length];
    Arrays.setAll(
        counts,
        k ->
            Cells.isMissing(table.texts.get(k))
                ? Network.MISSING
                : spins && numbers[k] == -1
                    ? 0
                    : numbers[k] >= 0 && numbers[k] == (int) numbers[k]
                        ? (int) numbers[k]
                        : invalid);
    int[][] rows = new int[table.rows.size()][table.labels.size()];
    long missing = 0;
    for (int r = 0; r < rows.length; r++) {
      for (int c = 0; c < rows[r].length; c++) {
        char text = table.rows.get(r)[c];
        rows[r][c] = counts[text];
        missing += counts[text] == Network.MISSING ? 1 : 0;
        if (counts[text] == invalid) {
          throw new InputException(
              "line %d, column %s: %s is %s",
              table.lines.getLong(r),
              Numbers.quoted(table.labels.get(c)),
              Numbers.quoted(table.texts.get(text)),
              fault(numbers[text]));
        }
      }
    }
    String coding =
        IntStream.range(0, counts.length)
            .filter(k -> counts[k] >= 0)
            .boxed()
            .sorted(Comparator.comparingInt(k -> counts[k]))
            .limit(8)
            .map(
                k ->
                    table.texts.get(k).equals(Integer.toString(counts[k]))
                        ? table.texts.get(k)
                        : table.texts.get(k) + " as " + counts[k])
            .collect(Collectors.joining(", "));
    String description =
        String.format(
            Locale.ROOT,
            "%,d rows and %d columns, separated by '%s', with %s header and %s row names%s; values"
                + " %s%s; %,d missing cells",
            rows.length,
            table.labels.size(),
            table.separator == '\t' ? "tab" : table.separator,
            table.hasHeader ? "a" : "no",
            table.rowNames.isEmpty() ? "no" : "a column of",
            table.titles.isEmpty()
                ? ""
                : ", below the title " + Numbers.quoted(table.titles.get(0)),
            coding,
            Arrays.stream(counts).filter(n -> n >= 0).count() > 8 ? ", ..." : "",
            missing);
    return new DataTable(table.labels, rows, description, spins, table);
  }

  private static String fault(double number) {
    if (Double.isNaN(number)) {
      return "not a count, y/n, TRUE/FALSE or NA";
    }
    return number < 0
        ? "negative, which no count is (-1 is read only in a table of -1 and 1; write a missing"
            + " cell as NA)"
        : number == Math.rint(number) ? "too large for a count" : "fractional, which no count is";
  }

  public List<String> labels() {
    return labels;
  }

  /** The counts, with {@link Network#MISSING} for a missing cell. */
  public int[][] rows() {
    return rows;
  }

  /** How the file was read. */
  public String description() {
    return description;
  }

  /**
   * The rows with their cells in the order of a network's units. A unit without a column is
   * missing.
   */
  public int[][] rowsFor(Network network) {
    int[] units = unitsOf(network);
    int[][] arranged = new int[rows.length][network.visible()];
    for (int r = 0; r < rows.length; r++) {
      // A unit that is absent from a list of spikes was silent.
      Arrays.fill(arranged[r], source == null ? 0 : Network.MISSING);
      for (int c = 0; c < units.length; c++) {
        arranged[r][units[c]] = rows[r][c];
      }
    }
    return arranged;
  }

  private int[] unitsOf(Network network) {
    List<String> visible = network.labels().subList(0, network.visible());
    if (source != null && !source.hasHeader && labels.size() == visible.size()) {
      return IntStream.range(0, labels.size()).toArray();
    }
    for (String label : labels) {
      if (!visible.contains(label)) {
        throw new InputException(
            "the model has no visible unit for the column %s; its labels begin %s",
            Numbers.quoted(label), visible.subList(0, Math.min(5, visible.size())));
      }
    }
    return labels.stream().mapToInt(visible::indexOf).toArray();
  }

  /**
   * Writes the table with a posterior's means, or its errors, in the cells that were missing, and
   * with a column for each unit that had none.
   */
  public void writeFilled(Path file, Network network, Posterior posterior, boolean errors) {
    int[] own = unitsOf(network);
    int[] units =
        IntStream.concat(
                Arrays.stream(own),
                IntStream.range(0, network.labels().size())
                    .filter(u -> Arrays.stream(own).noneMatch(o -> o == u)))
            .toArray();
    List<String> names = source == null ? List.of() : source.rowNames;
    Output.csv(
        file,
        csv -> {
          List<String> cells =
              new ArrayList<>(
                  source == null || names.isEmpty()
                      ? List.of()
                      : List.of(Output.asText(source.rowNamesTitle)));
          Arrays.stream(units)
              .forEach(unit -> cells.add(Output.asText(network.labels().get(unit))));
          csv.writeRecord(cells);
          for (int r = 0; r < rows.length; r++) {
            cells.clear();
            if (!names.isEmpty()) {
              cells.add(Output.asText(names.get(r)));
            }
            for (int c = 0; c < units.length; c++) {
              boolean observed = c < own.length && rows[r][c] != Network.MISSING;
              boolean asSpin = spins && units[c] < network.visible();
              double value = (errors ? posterior.errors() : posterior.means())[r][units[c]];
              cells.add(
                  observed && !errors && source != null
                      ? source.texts.get(source.rows.get(r)[c])
                      : Output.number(asSpin ? 2 * value - (errors ? 0 : 1) : value));
            }
            csv.writeRecord(cells);
          }
        });
  }
}
