package org.sojourn.formats.data;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.model.Npy;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.CsvRows;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;

/** Finds the spikes in a file as Plexon, NEST, Phy and spreadsheets lay them out. */
final class SpikeFile {
  private static final int SNIFFED_ROWS = 2000;
  private static final Pattern TIME =
      Pattern.compile("(?i)(spike[ _.]?)?(times?|t|ts|timestamps?|samples?)([ _.(\\[].*)?");
  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)(spike[ _.]?)?(unit|neuron|cell|cluster|sender|gid)s?([ _.]?(id|label|number))?");
  private static final Pattern CHANNEL =
      Pattern.compile(
          "(?i)(channel|chan|ch|electrode|tetrode|shank|probe)s?([ _.]?(id|label|number))?");
  private static final Pattern SAMPLE_RATE = Pattern.compile("(?m)^sample_rate\\s*=\\s*(\\S+)");
  private static final String RATE_REMEDY =
      "give --sample-rate HZ if they count samples, or --time-unit s, ms or us";

  private SpikeFile() {}

  static boolean hasHeader(Path file) throws IOException {
    try (CsvRows csv = new CsvRows(file)) {
      CsvRows.Row top = csv.nextFilled();
      return top != null
          && top.size() <= 3
          && columns(top, TIME).length > 0
          && columns(top, UNIT).length + columns(top, CHANNEL).length > 0;
    }
  }

  private static int[] columns(CsvRows.Row header, Pattern name) {
    return IntStream.range(0, header.size())
        .filter(k -> name.matcher(header.get(k)).matches())
        .toArray();
  }

  static SpikeTimes read(Path file, Hints hints, double bin) throws IOException {
    if (Files.isDirectory(file) || file.endsWith("spike_times.npy")) {
      return ofPhy(
          Files.isDirectory(file) ? file : requireNonNull(file.toAbsolutePath().getParent()),
          hints,
          bin);
    }
    List<CsvRows.Row> head = head(file);
    CsvRows.Row top = head.get(0);
    boolean header =
        hints.header() != null ? hints.header() : top.cells().stream().noneMatch(Cells::isNumeric);
    List<CsvRows.Row> body = head.subList(header ? 1 : 0, head.size());
    boolean named =
        header
            && columns(top, TIME).length > 0
            && columns(top, UNIT).length + columns(top, CHANNEL).length > 0;
    boolean byColumn =
        hints.layout() == null
            ? !named
                && top.size() > 1
                && IntStream.range(0, top.size()).allMatch(column -> holdsFractions(body, column))
            : hints.layout().equals("columns");
    if (top.cells().stream()
            .anyMatch(name -> name.matches("(?i)(trial|chain)s?([ _.]?(id|number))?"))
        || "rows".equals(hints.layout())
        || !(named || byColumn || (top.size() == 2 && (!header || hints.layout() != null)))) {
      throw new InputException(
          "line %d: spike times need the columns time and unit, on one clock for all trials, or a"
              + " column of times for each unit",
          top.line());
    }
    boolean nest = Set.of("gdf", "spikes").contains(Input.extension(file));
    int time = named ? columns(top, TIME)[0] : byColumn ? 0 : timeColumn(body, hints, nest);
    double ticks =
        hints.ticksPerSecond() != null
            ? hints.ticksPerSecond()
            : ticksPerSecond(header ? top : null, time, nest, holdsFractions(body, time), bin);
    SpikeTimes spikes =
        new SpikeTimes(
            bin,
            ticks,
            byColumn
                ? "a column of times for each unit"
                : named
                    ? "times from " + Numbers.quoted(top.get(time))
                    : time == 0 ? "time first" : "unit first");
    int[] units =
        named
            ? IntStream.concat(
                    Arrays.stream(columns(top, CHANNEL)),
                    Arrays.stream(columns(top, UNIT)).limit(1))
                .toArray()
            : new int[] {1 - time};
    try (CsvRows csv = new CsvRows(file)) {
      CsvRows.Row first = csv.nextFilled();
      for (CsvRows.Row row = header ? csv.nextFilled() : first;
          row != null;
          row = csv.nextFilled()) {
        if (byColumn
            ? row.filled() > top.size()
                || (row.size() < top.size() && csv.describe().contains("' '"))
            : row.size() != top.size() || row.get(units[units.length - 1]).isEmpty()) {
          throw new InputException(
              "line %d: expected %s in %d cells",
              row.line(),
              byColumn ? "a time or an empty cell for each unit" : "a time and a unit",
              top.size());
        }
        for (int column = 0; byColumn && column < row.size(); column++) {
          if (!Cells.isMissing(row.get(column))) {
            spikes.add(
                Numbers.finite(row.get(column), csv.hasDecimalComma(), row.line()),
                List.of(header ? top.get(column) : "V" + (column + 1)),
                row.line());
          }
        }
        if (!byColumn) {
          spikes.add(
              Numbers.finite(row.get(time), csv.hasDecimalComma(), row.line()),
              Arrays.stream(units).mapToObj(row::get).toList(),
              row.line());
        }
      }
    }
    return spikes;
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

  private static double[] numbers(List<CsvRows.Row> rows, int column) {
    return rows.stream()
        .filter(row -> column < row.size())
        .mapToDouble(row -> Numbers.parse(row.get(column), true))
        .filter(Double::isFinite)
        .toArray();
  }

  /** Of times, that is: a few units may have numbers such as 3.1. */
  private static boolean holdsFractions(List<CsvRows.Row> rows, int column) {
    double[] numbers = numbers(rows, column);
    return Arrays.stream(numbers).anyMatch(n -> n != Math.rint(n))
        && 4 * Arrays.stream(numbers).distinct().count() > numbers.length / 2.0
        && (isSorted(numbers) || 2 * Arrays.stream(numbers).distinct().count() > numbers.length);
  }

  private static boolean isSorted(double[] numbers) {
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

  private static double ticksPerSecond(
      CsvRows.@Nullable Row header, int time, boolean nest, boolean fractions, double bin) {
    String name =
        header == null
            ? ""
            : " " + header.get(time).toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}]+", " ") + " ";
    if (name.matches(".* (ms|msecs?|millis(econds?)?) .*") || (nest && name.isEmpty())) {
      return 1e3;
    }
    if (name.matches(".* (us|µs|μs|usecs?|micros(econds?)?) .*")) {
      return 1e6;
    }
    if (name.matches(".* (ns|nanos(econds?)?) .*")) {
      return 1e9;
    }
    if (name.matches(".* (min|minutes?) .*")) {
      return 1 / 60.0;
    }
    boolean phy =
        header != null && header.cells().stream().anyMatch("spike_clusters"::equalsIgnoreCase);
    if (!name.matches(".* (s|secs?|seconds?) .*")
        && !fractions
        && (phy || bin < 1 || name.matches(".* (samples?|steps?|ticks?|frames?) .*"))) {
      throw new InputException(
          "its times are whole numbers, which could be samples or seconds; %s", RATE_REMEDY);
    }
    // NEST's senders come with milliseconds.
    return header != null
            && !name.matches(".* (s|secs?|seconds?) .*")
            && header.cells().stream().anyMatch(cell -> cell.matches("(?i)senders?"))
        ? 1e3
        : 1;
  }

  /** The folder that Kilosort and Phy write. Its params.py is read as text, and never run. */
  private static SpikeTimes ofPhy(Path folder, Hints hints, double bin) throws IOException {
    Path parameters = folder.resolve("params.py");
    Matcher stated =
        SAMPLE_RATE.matcher(
            Files.isRegularFile(parameters)
                ? Files.readString(parameters, StandardCharsets.ISO_8859_1)
                : "");
    double[] times = array(folder.resolve("spike_times.npy"));
    double[] clusters = array(folder.resolve("spike_clusters.npy"));
    double rate =
        hints.ticksPerSecond() != null
            ? hints.ticksPerSecond()
            : stated.find() ? Numbers.parse(stated.group(1), false) : Double.NaN;
    if (!(rate > 0)) {
      throw new InputException(
          "no params.py beside its times gives a sample_rate; %s", RATE_REMEDY);
    }
    if (times.length != clusters.length) {
      throw new InputException(
          "it has %,d spike times, but %,d clusters", times.length, clusters.length);
    }
    SpikeTimes spikes = new SpikeTimes(bin, rate, "Phy's clusters");
    IntStream.range(0, times.length)
        .forEach(k -> spikes.add(times[k], List.of(Long.toString((long) clusters[k])), k + 1L));
    return spikes;
  }

  private static double[] array(Path file) {
    return Input.reading(
        file,
        () ->
            Npy.readAll(file, Integer.MAX_VALUE).values().stream()
                .flatMapToDouble(array -> Arrays.stream(array.values()))
                .toArray());
  }
}
