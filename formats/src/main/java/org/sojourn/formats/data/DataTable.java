package org.sojourn.formats.data;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.model.Npy;
import org.sojourn.formats.output.Output;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.CsvRows;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;
import org.sojourn.learn.Family;
import org.sojourn.learn.Network;
import org.sojourn.learn.Posterior;

/** Rows of counts to fit or to fill in, from a table or from binned spike times. */
public final class DataTable {
  private final List<String> labels;
  private final int[][] rows;
  private final String description;
  private final @Nullable Source source;
  private final List<String> warnings;

  /** The text that the counts came from. */
  record Source(TextTable table, Roles roles, Coding coding) {}

  DataTable(
      List<String> labels,
      int[][] rows,
      String description,
      @Nullable Source source,
      List<String> warnings) {
    this.warnings = warnings;
    this.labels = labels;
    this.rows = rows;
    this.description = description;
    this.source = source;
  }

  /**
   * Reads a table. Whether it has a header is judged from its content unless {@code header} says.
   */
  public static DataTable read(Path file, @Nullable Boolean header) {
    return of(file, null, Hints.of(header, null));
  }

  /** Reads spike times, and counts them in bins. With {@code binary}, a count stops at 1. */
  public static DataTable ofSpikes(Path file, double bin, boolean binary) {
    return of(file, bin, Hints.of(null, binary ? Family.BINARY : null));
  }

  /** Reads a table, or with the seconds in a bin, spike times. */
  public static DataTable of(Path file, @Nullable Double bin, Hints hints) {
    if (bin != null && !(bin > 0 && bin < Double.POSITIVE_INFINITY)) {
      throw new InputException("--bin must be a positive number, but is %s", bin);
    }
    return Input.reading(
        file,
        () -> {
          if (bin != null) {
            return SpikeFile.read(file, hints, bin).count(hints);
          }
          if (hints.epochs() != null || !hints.roles().isEmpty()) {
            throw new InputException("--epochs and --role are for spike times, and need --bin");
          }
          if (Npy.isNumpy(file)) {
            return decode(new TextTable(new Raster(file, hints), false), hints);
          }
          if (SpikeFile.hasHeader(file)) {
            throw new InputException("it holds spike times; give --bin SECONDS to count them");
          }
          try (CsvRows csv = new CsvRows(file)) {
            return decode(new TextTable(csv, hints.header()), hints);
          }
        });
  }

  private static DataTable decode(TextTable table, Hints hints) {
    if (table.rows.isEmpty()) {
      throw new InputException("it has a header but no rows");
    }
    Roles roles =
        new Roles(
            table,
            table.texts.stream()
                .mapToDouble(text -> Cells.number(text, table.decimalComma))
                .toArray(),
            hints);
    Set<String> labels = new LinkedHashSet<>();
    for (int column : roles.units) {
      String label = table.labels.get(column);
      if (label.isEmpty() || !labels.add(label)) {
        throw new InputException(
            "column %d %s",
            column + 1,
            label.isEmpty() ? "has no name" : "repeats the name " + Numbers.quoted(label));
      }
    }
    Coding coding = new Coding(table, roles, hints.family());
    // A table that is to be filled in keeps its rows as they are.
    IntUnaryOperator times = row -> hints.units().isEmpty() ? coding.frequency(row) : 1;
    long count = IntStream.range(0, roles.rows).map(times).asLongStream().sum();
    if (count < 1 || count > TextTable.MAX_CELLS / Math.max(4, labels.size())) {
      throw new InputException(
          "its rows count %,d times, outside the limit of 1 to %,d",
          count, TextTable.MAX_CELLS / Math.max(4, labels.size()));
    }
    int[][] rows =
        IntStream.range(0, roles.rows)
            .boxed()
            .flatMap(row -> Collections.nCopies(times.applyAsInt(row), coding.counts(row)).stream())
            .toArray(int[][]::new);
    String description =
        String.format(
            Locale.ROOT,
            "%,d rows and %d columns, %s, with %s header and %s row names; values %s; %,d missing"
                + " cells%s",
            rows.length,
            labels.size(),
            table.origin,
            table.hasHeader ? "a" : "no",
            table.rowNames.isEmpty() ? "no" : "a column of",
            coding.describe(),
            Arrays.stream(rows)
                .flatMapToInt(Arrays::stream)
                .filter(cell -> cell == Network.MISSING)
                .count(),
            roles.remarks.stream().map(remark -> "; " + remark).collect(Collectors.joining())
                + Input.skippedTitles());
    return new DataTable(
        List.copyOf(labels), rows, description, new Source(table, roles, coding), List.of());
  }

  public List<String> labels() {
    return labels;
  }

  /** The counts, with {@link Network#MISSING} for a missing cell. */
  public int[][] rows() {
    return rows;
  }

  /** Reasons why a fit to these rows could mislead. */
  public List<String> warnings() {
    return warnings;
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
    if (source != null && !source.table.hasHeader && labels.size() == visible.size()) {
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
    Output.csv(
        file,
        csv -> {
          csv.writeRecord(
              Stream.concat(asides(-1), Arrays.stream(units).mapToObj(network.labels()::get))
                  .map(Output::asText)
                  .toList());
          for (int r = 0; r < rows.length; r++) {
            List<String> cells = new ArrayList<>(asides(r).map(Output::asText).toList());
            for (int c = 0; c < units.length; c++) {
              double value = (errors ? posterior.errors() : posterior.means())[r][units[c]];
              cells.add(
                  source == null || units[c] >= network.visible()
                      ? Output.number(value)
                      : cell(source, r, c, value, errors));
            }
            csv.writeRecord(cells);
          }
        });
  }

  /** A row's name and its cells that are no units; or for row −1, their headings. */
  private Stream<String> asides(int row) {
    if (source == null) {
      return Stream.empty();
    }
    TextTable table = source.table;
    IntArrayList units = source.roles.units;
    return Stream.concat(
        table.rowNames.isEmpty()
            ? Stream.empty()
            : Stream.of(row < 0 ? table.rowNamesTitle : table.rowNames.get(row)),
        IntStream.range(0, units.size() == table.labels.size() ? 0 : table.labels.size())
            .filter(column -> !units.contains(column))
            .mapToObj(
                column ->
                    row < 0
                        ? table.labels.get(column)
                        : table.texts.get(table.rows.get(row)[column])));
  }

  /** A visible unit's cell as it was written, or a figure in the table's own coding. */
  private String cell(Source text, int row, int unit, double value, boolean isError) {
    boolean hasColumn = unit < labels.size();
    if (hasColumn && rows[row][unit] != Network.MISSING && !isError) {
      return text.table.texts.get(text.table.rows.get(row)[text.roles.units.getInt(unit)]);
    }
    int shift = text.coding.spins ? -1 : hasColumn ? text.coding.shifts[unit] : 0;
    return Output.number((text.coding.spins ? 2 : 1) * value + (isError ? 0 : shift));
  }
}
