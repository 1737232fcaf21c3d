package org.sojourn.formats.data;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.formats.output.Output;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.CsvRows;
import org.sojourn.formats.text.Numbers;
import org.sojourn.learn.Learning;

/** Rows of {@code time,unit}, counted in bins. */
final class SpikeTimes {
  private static final double MAX_CELLS = 2e8;
  private static final Pattern TIME =
      Pattern.compile("(?i)(spike[ _.]?)?(times?|t|timestamps?)([ _.(].*)?");
  private static final Pattern UNIT =
      Pattern.compile("(?i)(unit|neuron|cell|cluster|channel)s?([ _.]?(id|label))?");

  private SpikeTimes() {}

  static boolean hasHeader(Path file) throws IOException {
    try (CsvRows csv = new CsvRows(file)) {
      CsvRows.Row top = csv.nextFilled();
      return top != null && top.size() <= 3 && column(top, TIME) >= 0 && column(top, UNIT) >= 0;
    }
  }

  private static int column(CsvRows.Row header, Pattern name) {
    return IntStream.range(0, header.size())
        .filter(k -> name.matcher(header.get(k)).matches())
        .findFirst()
        .orElse(-1);
  }

  static DataTable bin(Path file, double width, boolean binary) throws IOException {
    DoubleArrayList bins = new DoubleArrayList();
    IntArrayList units = new IntArrayList();
    Map<String, Integer> unitOf = new LinkedHashMap<>();
    LongArrayList firstLines = new LongArrayList();
    try (CsvRows csv = new CsvRows(file)) {
      CsvRows.Row top = csv.nextFilled();
      if (top == null) {
        throw new InputException("it holds no spikes");
      }
      boolean header = Double.isNaN(Numbers.parse(top.get(0), csv.hasDecimalComma()));
      int timeAt = header ? column(top, TIME) : 0;
      int unitAt = header ? column(top, UNIT) : 1;
      if (timeAt < 0
          || unitAt < 0
          || (!header && top.size() != 2)
          || top.cells().stream().anyMatch(name -> name.matches("(?i)trials?|chains?"))) {
        throw new InputException(
            "line %d: spike times need the columns time and unit, on one clock for all trials",
            top.line());
      }
      for (CsvRows.Row row = header ? csv.nextFilled() : top; row != null; row = csv.nextFilled()) {
        if (row.size() != top.size() || row.get(unitAt).isEmpty()) {
          throw new InputException(
              "line %d: expected a time and a unit in %d cells", row.line(), top.size());
        }
        String name = row.get(unitAt);
        int unit = unitOf.computeIfAbsent(name, unseen -> unitOf.size());
        if (unit == firstLines.size()) {
          if (Cells.isMissing(name) || Cells.isError(name)) {
            throw new InputException(
                "line %d: expected a unit, but found %s", row.line(), Numbers.quoted(name));
          }
          firstLines.add(row.line());
        }
        // The nudge keeps a time such as 0.3 in the bin that starts there.
        bins.add(
            Math.floor(
                Numbers.finite(row.get(timeAt), csv.hasDecimalComma(), row.line()) / width + 1e-9));
        units.add(unit);
        if (unitOf.size() > Learning.MAX_UNITS) {
          throw new InputException(
              "line %d: the units pass the limit of %d; the columns must be time, then unit",
              row.line(), Learning.MAX_UNITS);
        }
      }
    }
    refuseSlips(units, List.copyOf(unitOf.keySet()), firstLines);
    return count(bins, units, unitOf, width, binary);
  }

  /** Among numbered units, a word with one spike is a damaged cell, and no neuron. */
  private static void refuseSlips(
      IntArrayList units, List<String> names, LongArrayList firstLines) {
    int[] spikes = new int[names.size()];
    units.intStream().forEach(unit -> spikes[unit]++);
    int[] words =
        IntStream.range(0, names.size())
            .filter(unit -> !Cells.isNumeric(names.get(unit)))
            .toArray();
    if (words.length > 0
        && words.length < names.size()
        && Arrays.stream(words).allMatch(unit -> spikes[unit] == 1)) {
      throw new InputException(
          "line %d: the units are numbered, but this one spike's is %s; mend or remove the row",
          firstLines.getLong(words[0]), Numbers.quoted(names.get(words[0])));
    }
  }

  private static DataTable count(
      DoubleArrayList bins,
      IntArrayList units,
      Map<String, Integer> unitOf,
      double width,
      boolean binary) {
    DoubleSummaryStatistics span = bins.doubleStream().summaryStatistics();
    // The recording may have ended within the last bin, so that one is left out.
    double whole = span.getMax() - span.getMin();
    if (!(whole >= 2 && whole * unitOf.size() <= MAX_CELLS)) {
      throw new InputException(
          "bins of %s give %.0f rows, but there must be at least 2 rows and at most %,.0f cells",
          width, Math.max(0, whole), MAX_CELLS);
    }
    List<String> labels =
        unitOf.keySet().stream()
            .sorted(
                Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
            .toList();
    int[] columnOf = new int[labels.size()];
    IntStream.range(0, labels.size())
        .forEach(c -> columnOf[requireNonNull(unitOf.get(labels.get(c)))] = c);
    int[][] rows = new int[(int) whole][labels.size()];
    for (int k = 0; k < bins.size(); k++) {
      int bin = (int) (bins.getDouble(k) - span.getMin());
      int column = columnOf[units.getInt(k)];
      if (bin < rows.length) {
        rows[bin][column] = binary ? 1 : rows[bin][column] + 1;
      }
    }
    return new DataTable(
        labels,
        rows,
        String.format(
            Locale.ROOT,
            "%,d spikes of %d units, %s %,d bins of %s from time %s; the last, partial bin is left"
                + " out",
            bins.size(),
            labels.size(),
            binary ? "marked as present or absent in" : "counted in",
            rows.length,
            Output.number(width),
            Output.number(span.getMin() * width)),
        false,
        null);
  }
}
