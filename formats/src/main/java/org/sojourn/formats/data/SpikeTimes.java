package org.sojourn.formats.data;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.formats.output.Output;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.Numbers;
import org.sojourn.learn.Family;
import org.sojourn.learn.Learning;

/** Spikes, counted in bins. */
final class SpikeTimes {
  private static final double MAX_CELLS = 2e8;
  private static final int MOST_NAMES = 16 * Learning.MAX_UNITS;
  private final double width;
  private final double ticksPerSecond;
  private final String layout;
  private final DoubleArrayList bins = new DoubleArrayList();
  private final IntArrayList units = new IntArrayList();
  private final Map<List<String>, Integer> unitOf = new LinkedHashMap<>();
  private final LongArrayList firstLines = new LongArrayList();

  /** The width of a bin is in seconds. */
  SpikeTimes(double width, double ticksPerSecond, String layout) {
    this.width = width;
    this.ticksPerSecond = ticksPerSecond;
    this.layout = layout;
  }

  /** A unit is named by any channel, and then its own name. */
  void add(double time, List<String> name, long line) {
    int unit = unitOf.computeIfAbsent(name, unseen -> unitOf.size());
    if (unit == firstLines.size()) {
      String own = name.get(name.size() - 1);
      if (Cells.isMissing(own) || Cells.isError(own)) {
        throw new InputException(
            "line %d: expected a unit, but found %s", line, Numbers.quoted(own));
      }
      firstLines.add(line);
    }
    // The nudge keeps a time such as 0.3 in the bin that starts there.
    bins.add(Math.floor(time / ticksPerSecond / width + 1e-9));
    units.add(unit);
    if (unitOf.size() > MOST_NAMES) {
      throw new InputException("line %d: the units pass the limit of %d", line, Learning.MAX_UNITS);
    }
  }

  /** Among numbered units, a word with one spike is a damaged cell, and no neuron. */
  private void refuseSlips(List<String> names) {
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

  DataTable count(Hints hints) {
    boolean binary = hints.family() == Family.BINARY;
    List<String> own = unitOf.keySet().stream().map(name -> name.get(name.size() - 1)).toList();
    refuseSlips(own);
    boolean byChannel = Set.copyOf(own).size() < own.size();
    List<String> names =
        byChannel ? unitOf.keySet().stream().map(name -> String.join(":", name)).toList() : own;
    List<String> labels =
        hints.columns().isEmpty()
            ? names.stream()
                .sorted(
                    Comparator.comparingInt(String::length)
                        .thenComparing(Comparator.naturalOrder()))
                .toList()
            : hints.columns();
    if (!names.containsAll(labels) || labels.size() > Learning.MAX_UNITS) {
      throw new InputException(
          "choose up to %d of its %d units with --columns; they begin %s",
          Learning.MAX_UNITS, names.size(), Numbers.quoted(names.toString()));
    }
    DoubleSummaryStatistics span = bins.doubleStream().summaryStatistics();
    // The recording may have ended within the last bin, so that one is left out.
    double whole = span.getMax() - span.getMin();
    if (!(whole >= 2 && whole * labels.size() <= MAX_CELLS)) {
      throw new InputException(
          "bins of %s give %.0f rows, but there must be at least 2 rows and at most %,.0f cells",
          width, Math.max(0, whole), MAX_CELLS);
    }
    int[] columnOf = names.stream().mapToInt(labels::indexOf).toArray();
    int[][] rows = new int[(int) whole][labels.size()];
    for (int k = 0; k < bins.size(); k++) {
      int bin = (int) (bins.getDouble(k) - span.getMin());
      int column = columnOf[units.getInt(k)];
      if (bin < rows.length && column >= 0) {
        rows[bin][column] = binary ? 1 : rows[bin][column] + 1;
      }
    }
    return new DataTable(
        labels,
        rows,
        String.format(
            Locale.ROOT,
            "%,d spikes of %d units (%s, in %s%s), %s %,d bins of %s from time %s; the last,"
                + " partial bin is left out",
            bins.size(),
            labels.size(),
            layout,
            ticksPerSecond == 1
                ? "seconds"
                : ticksPerSecond == 1e3
                    ? "ms"
                    : "ticks of 1/" + Output.number(ticksPerSecond) + " s",
            byChannel ? "; a unit is channel:number" : "",
            binary ? "marked as present or absent in" : "counted in",
            rows.length,
            Output.number(width),
            Output.number(span.getMin() * width)),
        null);
  }
}
