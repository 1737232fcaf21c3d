package org.sojourn.formats.data;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.CsvRows;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;

/**
 * Finds the spikes in a file as Plexon, NEST, Phy, SONATA, SpikeInterface, Brian and spreadsheets
 * lay them out.
 */
final class SpikeFile {
  private static final int SNIFFED_ROWS = 2000;
  static final String RATE_REMEDY =
      "give --sample-rate HZ if they count samples, or --time-unit s, ms or us";

  private SpikeFile() {}

  static boolean hasHeader(Path file) throws IOException {
    try (CsvRows csv = new CsvRows(file)) {
      CsvRows.Row top = csv.nextFilled();
      return top != null && top.size() <= 3 && SpikeColumns.areNamed(top);
    }
  }

  static SpikeTimes read(Path file, Hints hints, double bin) throws IOException {
    if (Files.isDirectory(file) || file.endsWith("spike_times.npy")) {
      return PhyFolder.read(
          Files.isDirectory(file) ? file : requireNonNull(file.toAbsolutePath().getParent()),
          hints,
          bin);
    }
    if (hints.layout() == null
        ? !namesItsColumns(file) && SpikeTrains.lieInRows(file)
        : hints.layout().equals("rows")) {
      SpikeTrains trains = SpikeTrains.ofRows(file);
      return trains.spikes(bin, ticksPerSecond(hints, null, 0, false, trains.hasFractions(), bin));
    }
    List<CsvRows.Row> head = head(file);
    CsvRows.Row top = head.get(0);
    List<CsvRows.Row> below = head.subList(1, head.size());
    boolean header = hints.header() != null ? hints.header() : isHeader(top, below);
    List<CsvRows.Row> body = header ? below : head;
    boolean named = header && SpikeColumns.areNamed(top);
    boolean byColumn =
        hints.layout() == null
            ? !named && SpikeTrains.lieInColumns(top, body)
            : hints.layout().equals("columns");
    if ((!named && SpikeColumns.namesTrials(top))
        || !(named
            || byColumn
            || (top.size() == 2
                && (!header
                    || hints.layout() != null
                    || SpikeTrains.numbersColumns(top.cells()))))) {
      throw new InputException(
          "line %d: spike times need the columns time and unit, which may have a column of trials"
              + " beside them, or a column or a row of times for each unit (--layout columns or"
              + " --layout rows)",
          top.line());
    }
    boolean nest = Set.of("gdf", "spikes").contains(Input.extension(file));
    if (byColumn) {
      SpikeTrains trains = SpikeTrains.ofColumns(file, header);
      return trains.spikes(
          bin,
          ticksPerSecond(
              hints,
              header ? top : null,
              top.get(0).isEmpty() ? top.size() - 1 : 0,
              nest,
              trains.hasFractions(),
              bin));
    }
    SpikeColumns columns =
        named
            ? new SpikeColumns(top, body, hints.roles())
            : new SpikeColumns(timeColumn(body, hints, nest));
    OptionalDouble ticks =
        ticksPerSecond(
            hints,
            header ? top : null,
            columns.time,
            nest,
            holdsFractions(body, columns.time),
            bin);
    SpikeTimes spikes = new SpikeTimes(bin, ticks.orElse(1), ticks.isPresent(), columns.describe());
    readList(file, header, columns, spikes);
    return spikes;
  }

  /** Above columns of times that are not whole, different whole numbers name the units. */
  private static boolean isHeader(CsvRows.Row top, List<CsvRows.Row> below) {
    if (top.cells().stream().noneMatch(Cells::isNumeric)) {
      return true;
    }
    List<String> names = top.cells().stream().dropWhile(String::isEmpty).toList();
    if (SpikeTrains.lieInColumns(top, below)) {
      return names.stream().filter(name -> name.matches("\\d+")).distinct().count() == names.size();
    }
    if (top.cells().equals(List.of("0", "1"))
        && holdsFractions(below, 0) != holdsFractions(below, 1)) {
      throw new InputException(
          "line %d: it could be a spike, or number the columns as pandas does; give --header false"
              + " or --header true",
          top.line());
    }
    return false;
  }

  private static boolean namesItsColumns(Path file) throws IOException {
    try (Fields lines = new Fields(file)) {
      while (lines.nextData() && lines.isTitle(2)) {
        if (!lines.names().isEmpty()
            && SpikeColumns.areNamed(new CsvRows.Row(lines.line(), lines.names()))) {
          return true;
        }
      }
    }
    return false;
  }

  private static void readList(Path file, boolean header, SpikeColumns columns, SpikeTimes spikes)
      throws IOException {
    try (CsvRows csv = new CsvRows(file)) {
      CsvRows.Row top = requireNonNull(csv.nextFilled());
      for (CsvRows.Row row = header ? csv.nextFilled() : top; row != null; row = csv.nextFilled()) {
        if (header && row.cells().equals(top.cells())) {
          spikes.join(row.line());
          continue;
        }
        if (row.size() != top.size() || row.get(columns.unit[columns.unit.length - 1]).isEmpty()) {
          throw new InputException(
              "line %d: expected a time and a unit in %d cells", row.line(), top.size());
        }
        columns.check(row);
        spikes.add(
            Numbers.finite(row.get(columns.time), csv.hasDecimalComma(), row.line()),
            SpikeColumns.cells(row, columns.unit),
            SpikeColumns.cells(row, columns.trial),
            row.line());
      }
    }
  }

  private static List<CsvRows.Row> head(Path file) throws IOException {
    List<CsvRows.Row> head = new ArrayList<>();
    try (CsvRows csv = new CsvRows(file)) {
      for (CsvRows.Row row = csv.nextFilled();
          row != null;
          row = head.size() < SNIFFED_ROWS ? csv.nextFilled() : null) {
        head.add(row);
      }
    }
    if (head.isEmpty()) {
      throw new InputException("it holds no spikes");
    }
    return head;
  }

  static double[] numbers(List<CsvRows.Row> rows, int column) {
    return rows.stream()
        .filter(row -> column < row.size())
        .mapToDouble(row -> Numbers.parse(row.get(column), true))
        .filter(Double::isFinite)
        .toArray();
  }

  private static boolean holdsFractions(List<CsvRows.Row> rows, int column) {
    return areFractions(numbers(rows, column));
  }

  /** Of times, that is: a few units may have numbers such as 3.1. */
  static boolean areFractions(double[] numbers) {
    return Arrays.stream(numbers).anyMatch(n -> n != Math.rint(n))
        && 4 * Arrays.stream(numbers).distinct().count() > numbers.length / 2.0
        && (isSorted(numbers) || 2 * Arrays.stream(numbers).distinct().count() > numbers.length);
  }

  static boolean isSorted(double[] numbers) {
    return IntStream.range(1, numbers.length).allMatch(k -> numbers[k - 1] <= numbers[k]);
  }

  /** Times have the fractions, or else far more different values than units do. */
  private static int timeColumn(List<CsvRows.Row> rows, Hints hints, boolean nest) {
    if (hints.layout() != null) {
      return hints.layout().equals("unit-time") ? 1 : 0;
    }
    if (holdsFractions(rows, 0) != holdsFractions(rows, 1)) {
      return holdsFractions(rows, 0) ? 0 : 1;
    }
    long first = Arrays.stream(numbers(rows, 0)).distinct().count();
    long second = Arrays.stream(numbers(rows, 1)).distinct().count();
    if (nest || second > 2 * first) {
      return 1;
    }
    if (first > 2 * second
        || (isSorted(numbers(rows, 0)) && !isSorted(numbers(rows, 1)) && first >= second)) {
      return 0;
    }
    throw new InputException(
        "either of its columns could be the time; give --layout time-unit or --layout unit-time");
  }

  /** A name's words in lower case, with a space before and after each. */
  static String wordsOf(String name) {
    return (" " + name.replaceAll("(?<=\\p{Ll}{2})(?=\\p{Lu})", " ") + " ")
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}]+", " ");
  }

  /** The unit of time that a column's name states, in ticks to a second. */
  static OptionalDouble statedUnit(String name) {
    String words = wordsOf(name);
    return words.matches(".* (ms|msecs?|millis(econds?)?) .*")
        ? OptionalDouble.of(1e3)
        : words.matches(".* (us|µs|μs|usecs?|micros(econds?)?) .*")
            ? OptionalDouble.of(1e6)
            : words.matches(".* (ns|nanos(econds?)?) .*")
                ? OptionalDouble.of(1e9)
                : words.matches(".* (min|minutes?) .*")
                    ? OptionalDouble.of(1 / 60.0)
                    : words.matches(".* (s|secs?|seconds?) .*")
                        ? OptionalDouble.of(1)
                        : OptionalDouble.empty();
  }

  /** Empty if nothing says. */
  private static OptionalDouble ticksPerSecond(
      Hints hints,
      CsvRows.@Nullable Row header,
      int time,
      boolean nest,
      boolean fractions,
      double bin) {
    if (hints.ticksPerSecond() != null) {
      return OptionalDouble.of(hints.ticksPerSecond());
    }
    List<String> names = header == null ? List.of() : header.cells();
    String name = header == null ? "" : header.get(time);
    if (statedUnit(name).isPresent()) {
      return statedUnit(name);
    }
    // NEST's senders and SONATA's nodes come with milliseconds.
    boolean sonata =
        name.equalsIgnoreCase("timestamps")
            && names.stream().anyMatch("node_ids"::equalsIgnoreCase);
    if (sonata || (nest && header == null)) {
      return OptionalDouble.of(1e3);
    }
    boolean phy = names.stream().anyMatch("spike_clusters"::equalsIgnoreCase);
    if (!fractions
        && (phy
            || bin < 1
            || name.matches("(?i)(.*[^a-z])?(samples?|steps?|ticks?|frames?)([^a-z].*)?"))) {
      throw new InputException(
          "its times are whole numbers, which could be samples or seconds; %s", RATE_REMEDY);
    }
    return names.stream().anyMatch(cell -> cell.matches("(?i)senders?"))
        ? OptionalDouble.of(1e3)
        : OptionalDouble.empty();
  }
}
