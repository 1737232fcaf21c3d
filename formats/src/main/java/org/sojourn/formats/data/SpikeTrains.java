package org.sojourn.formats.data;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.formats.output.Output;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.CsvRows;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Numbers;
import org.sojourn.learn.Learning;

/** A table that gives each unit's spike times in a column of its own, or in a row. */
final class SpikeTrains {
  /** Fewer numbers in a line could be a spike's time, its unit and its trial. */
  private static final int SHORTEST_ROW = 5;

  /** No unit fires so often at one instant. */
  private static final int TELLING_REPEATS = 5;

  /** One unit's times, as they were listed. */
  private record Train(String name, long line, DoubleArrayList times) {}

  private final List<Train> trains = new ArrayList<>();
  private final List<String> remarks = new ArrayList<>();

  private SpikeTrains() {}

  /** Whether each line is a rising list of times. It asks if the columns could be the units too. */
  static boolean lieInRows(Path file) throws IOException {
    List<double[]> rows = new ArrayList<>();
    try (Fields lines = new Fields(file)) {
      while (lines.nextData() && rows.size() <= Learning.MAX_UNITS) {
        double[] times = Arrays.stream(lines.values()).filter(time -> time > 0).toArray();
        if (Arrays.stream(times).anyMatch(time -> time != Math.rint(time))) {
          rows.add(
              times[0] == Math.rint(times[0]) ? Arrays.copyOfRange(times, 1, times.length) : times);
        } else if (times.length >= SHORTEST_ROW && !Numbers.countUp(times)) {
          rows.add(times);
        }
      }
    }
    int longest = rows.stream().mapToInt(row -> row.length).max().orElse(0);
    if (longest < SHORTEST_ROW || rows.size() > Learning.MAX_UNITS) {
      return false;
    }
    boolean rowsRise = rows.stream().allMatch(SpikeFile::isSorted);
    if (!rowsRise && rows.size() >= longest) {
      return false;
    }
    // Empty cells shift a row's numbers, so only full rows show the columns.
    List<double[]> full = rows.stream().filter(row -> row.length == longest).toList();
    boolean columnsRise =
        full.size() > 1
            && IntStream.range(0, longest)
                .allMatch(
                    k -> SpikeFile.isSorted(full.stream().mapToDouble(row -> row[k]).toArray()));
    if (rowsRise == columnsRise) {
      throw new InputException(
          "each of its rows could be a unit's times, or each of its columns; give --layout rows or"
              + " --layout columns");
    }
    return rowsRise;
  }

  /** Whether the columns that hold anything hold times, and there are two or more. */
  static boolean lieInColumns(CsvRows.Row top, List<CsvRows.Row> body) {
    List<double[]> columns =
        IntStream.range(hasIndex(top) ? 1 : 0, top.size())
            .mapToObj(column -> SpikeFile.numbers(body, column))
            .map(numbers -> Arrays.stream(numbers).filter(n -> n != 0 && n != -1).toArray())
            .filter(numbers -> numbers.length > 0)
            .toList();
    return columns.size() > 1 && columns.stream().allMatch(SpikeFile::areFractions);
  }

  /** Whether it is a header in which pandas has left the column of row numbers unnamed. */
  private static boolean hasIndex(CsvRows.Row top) {
    return top.get(0).matches("(?i)|unnamed: 0")
        && (numbersColumns(top.cells().subList(1, top.size()))
            || top.cells().stream().noneMatch(Cells::isNumeric));
  }

  /** Whether these are the names that pandas gives to columns that have none. */
  static boolean numbersColumns(List<String> cells) {
    List<String> names = cells.stream().dropWhile(String::isEmpty).toList();
    return names.stream().allMatch(name -> name.matches("\\d+"))
        && Numbers.countUp(
            names.stream().mapToDouble(name -> Numbers.parse(name, false)).toArray());
  }

  static SpikeTrains ofColumns(Path file, boolean header) throws IOException {
    SpikeTrains table = new SpikeTrains();
    table.remarks.add("a column of times for each unit");
    try (CsvRows csv = new CsvRows(file)) {
      CsvRows.Row top = requireNonNull(csv.nextFilled());
      int first = header && hasIndex(top) ? 1 : 0;
      if (first == 1) {
        table.remarks.add("with the unnamed first column left out");
      }
      for (int column = first; column < top.size(); column++) {
        table.trains.add(
            new Train(
                header ? top.get(column) : "V" + (column + 1), top.line(), new DoubleArrayList()));
      }
      for (CsvRows.Row row = header ? csv.nextFilled() : top; row != null; row = csv.nextFilled()) {
        if (row.filled() > top.size()
            || (row.size() < top.size() && csv.describe().contains("' '"))) {
          throw new InputException(
              "line %d: expected a time or an empty cell for each unit in %d cells",
              row.line(), top.size());
        }
        for (int column = first; column < Math.min(row.size(), top.size()); column++) {
          if (!Cells.isMissing(row.get(column))) {
            table
                .trains
                .get(column - first)
                .times
                .add(Numbers.finite(row.get(column), csv.hasDecimalComma(), row.line()));
          }
        }
      }
    }
    return table;
  }

  static SpikeTrains ofRows(Path file) throws IOException {
    SpikeTrains table = new SpikeTrains();
    table.remarks.add("a row of times for each unit");
    try (Fields lines = new Fields(file)) {
      while (lines.nextData()) {
        List<String> cells = lines.names();
        if (cells.isEmpty() || (table.trains.isEmpty() && table.skipsHeading(lines, cells))) {
          continue;
        }
        boolean named =
            !Cells.isMissing(cells.get(0))
                && !Cells.isNumeric(cells.get(0))
                && !Cells.isError(cells.get(0));
        DoubleArrayList times = new DoubleArrayList();
        cells.stream()
            .skip(named ? 1 : 0)
            .filter(cell -> !Cells.isMissing(cell))
            .forEach(
                cell -> times.add(Numbers.finite(cell, lines.hasDecimalComma(), lines.line())));
        table.trains.add(new Train(named ? cells.get(0) : "", lines.line(), times));
      }
    }
    table.nameRows();
    return table;
  }

  private boolean skipsHeading(Fields lines, List<String> cells) {
    if (numbersColumns(cells) && cells.size() >= SHORTEST_ROW) {
      remarks.add("below a row that numbers the columns");
      return true;
    }
    return lines.skipsTitle(2);
  }

  /**
   * A row has its name in front, or a whole number before times that are not whole, or only its
   * place.
   */
  private void nameRows() {
    if (trains.stream().anyMatch(train -> !train.name.isEmpty())) {
      for (Train train : trains) {
        if (train.name.isEmpty()
            || trains.stream().filter(other -> other.name.equals(train.name)).count() > 1) {
          throw new InputException(
              "line %d: where rows begin with a unit's name, each needs a name of its own",
              train.line);
        }
      }
      return;
    }
    boolean numbered =
        (hasFractions() || beginTooSoon())
            && trains.stream()
                    .filter(train -> !train.times.isEmpty())
                    .mapToDouble(train -> train.times.getDouble(0))
                    .filter(first -> first == Math.rint(first))
                    .distinct()
                    .count()
                == trains.size();
    if (numbered) {
      remarks.add("each after its number");
    }
    for (int k = 0; k < trains.size(); k++) {
      Train train = trains.get(k);
      trains.set(
          k,
          new Train(
              numbered ? Output.number(train.times.removeDouble(0)) : "V" + (k + 1),
              train.line,
              train.times));
    }
  }

  /** Whether the rows' first numbers are all so small that first spikes would hardly ever be. */
  private boolean beginTooSoon() {
    double largest =
        trains.stream()
            .filter(train -> !train.times.isEmpty())
            .mapToDouble(train -> Math.abs(train.times.getDouble(0)))
            .max()
            .orElse(0);
    double gap =
        trains.stream()
            .filter(train -> train.times.size() > 1)
            .mapToDouble(
                train ->
                    (train.times.doubleStream().max().orElse(0) - train.times.getDouble(0))
                        / train.times.size())
            .min()
            .orElse(0);
    return trains.size() > 1 && Math.pow((largest + 1) / gap, trains.size()) < 1e-3;
  }

  boolean hasFractions() {
    return trains.stream()
        .anyMatch(train -> train.times.doubleStream().anyMatch(time -> time != Math.rint(time)));
  }

  SpikeTimes spikes(double bin, OptionalDouble ticks) {
    dropPadding();
    List<String> silent =
        trains.stream().filter(train -> train.times.isEmpty()).map(Train::name).toList();
    if (!silent.isEmpty()) {
      remarks.add(Numbers.quoted(String.join(" ", silent)) + " left out for lack of spikes");
    }
    SpikeTimes spikes =
        new SpikeTimes(bin, ticks.orElse(1), ticks.isPresent(), String.join(", ", remarks));
    for (Train train : trains) {
      List<String> name = List.of(train.name);
      train.times.forEach((double time) -> spikes.add(time, name, List.of(), train.line));
    }
    return spikes;
  }

  /** Arrays are filled out with zeros or a negative number, after the times or before them. */
  private void dropPadding() {
    boolean padsInFront =
        trains.stream()
            .anyMatch(
                train ->
                    run(train.times, 0, 1) > 1
                        && train.times.getDouble(0) <= 0
                        && train.times.topDouble() > 0);
    long dropped = 0;
    for (Train train : trains) {
      DoubleArrayList times = train.times;
      int listed = times.size();
      int tail = run(times, listed - 1, -1);
      if (listed > 0
          && times.topDouble() <= 0
          && (tail > 1
              || (listed > 1
                  && times.getDouble(listed - 2) > times.topDouble()
                  && SpikeFile.isSorted(Arrays.copyOf(times.elements(), listed - 1))))) {
        times.size(listed - tail);
      } else if (tail >= TELLING_REPEATS
          && times.doubleStream().distinct().count() > listed - tail) {
        throw new InputException(
            "the times of %s end with %s, %d times over; if that is padding, leave those cells"
                + " empty",
            Numbers.quoted(train.name), Output.number(times.topDouble()), tail);
      } else if (padsInFront && listed > 0 && times.getDouble(0) <= 0) {
        times.removeElements(0, run(times, 0, 1));
      }
      dropped += listed - times.size();
    }
    if (dropped > 0) {
      remarks.add(String.format(Locale.ROOT, "without %,d cells of padding", dropped));
    }
  }

  /** How many equal times there are, from one end. */
  private static int run(DoubleArrayList times, int end, int direction) {
    int length = 0;
    while (length < times.size()
        && times.getDouble(end + direction * length) == times.getDouble(end)) {
      length++;
    }
    return length;
  }
}
