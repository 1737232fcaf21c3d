package org.sojourn.formats.data;

import static java.util.Objects.requireNonNullElse;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.density.Groups;
import org.sojourn.formats.output.Output;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;
import org.sojourn.learn.Family;
import org.sojourn.learn.Learning;

/** Spikes, counted in bins. */
final class SpikeTimes {
  private static final double MAX_CELLS = 2e8;
  private static final int MOST_NAMES = 16 * Learning.MAX_UNITS;

  /**
   * Units that seem to fire more slowly than this, in Hz, were more likely timed in milliseconds.
   */
  private static final double SLOWEST_RATE = 0.15;

  private static final int TELLING_SPIKES = 50;

  private final double width;
  private final double ticksPerSecond;
  private final StringBuilder layout;
  private final boolean unitIsKnown;
  private final IntArrayList trials = new IntArrayList();
  private final Map<List<String>, Integer> trialOf = new HashMap<>();
  private final DoubleArrayList times = new DoubleArrayList();
  private final IntArrayList units = new IntArrayList();
  private final Map<List<String>, Integer> unitOf = new LinkedHashMap<>();
  private final LongArrayList firstLines = new LongArrayList();

  /** The line at which each later file begins, by its first spike. */
  private final TreeMap<Integer, Long> joins = new TreeMap<>();

  /** The width of a bin is in seconds. */
  SpikeTimes(double width, double ticksPerSecond, boolean unitIsKnown, String layout) {
    this.unitIsKnown = unitIsKnown;
    this.width = width;
    this.ticksPerSecond = ticksPerSecond;
    this.layout = new StringBuilder(layout);
  }

  /** Adds to what the user is told of how the file was read. */
  void remark(String phrase) {
    layout.append(", ").append(phrase);
  }

  /** Marks that another file was joined on at this line. */
  void join(long line) {
    joins.put(times.size(), line);
  }

  /**
   * Files may hold different units, or later times. Two recordings of the same units are not one.
   */
  private void refuseRestartedClocks() {
    Map<Long, Double> latest = new HashMap<>();
    int from = 0;
    for (Map.Entry<Integer, Long> join : joins.entrySet()) {
      IntStream.range(from, join.getKey())
          .forEach(k -> latest.merge(clockOf(k), times.getDouble(k), Math::max));
      from = join.getKey();
      int to = requireNonNullElse(joins.higherKey(from), times.size());
      if (IntStream.range(from, to)
          .anyMatch(
              k ->
                  times.getDouble(k) < latest.getOrDefault(clockOf(k), Double.NEGATIVE_INFINITY))) {
        throw new InputException(
            "line %d: the header is repeated, and a unit's times start again below it; if these are"
                + " separate recordings, number them in a column called trial",
            join.getValue());
      }
    }
    if (!joins.isEmpty()) {
      remark("from " + (joins.size() + 1) + " files joined end to end");
    }
  }

  private long clockOf(int spike) {
    return (long) trials.getInt(spike) << 32 | units.getInt(spike);
  }

  /**
   * Turns the times from the file's ticks into seconds, raised by what their storage may have lost.
   */
  private void convertTimes() {
    TimePrecision precision = new TimePrecision(times, width * ticksPerSecond);
    if (precision.isSingle) {
      double step = times.doubleStream().map(TimePrecision::step).max().orElse(0) / ticksPerSecond;
      if (step > width) {
        throw new InputException(
            "its times were stored in single precision, in steps of up to %.2g s, which cannot tell"
                + " bins of %s apart; save them in double precision, or widen the bins",
            step, Output.number(width));
      }
      remark("stored in single precision");
    }
    times.replaceAll(
        (double time) -> Stretches.raised((time + precision.slack(time)) / ticksPerSecond));
  }

  /** A unit is named by any channel, and then its own name. */
  void add(double time, List<String> name, List<String> trial, long line) {
    int unit = unitOf.computeIfAbsent(name, unseen -> unitOf.size());
    if (unit == firstLines.size()) {
      String own = name.get(name.size() - 1);
      if (Cells.isMissing(own) || Cells.isError(own)) {
        throw new InputException(
            "line %d: expected a unit, but found %s", line, Numbers.quoted(own));
      }
      firstLines.add(line);
    }
    times.add(time);
    trials.add((int) trialOf.computeIfAbsent(trial, unseen -> trialOf.size()));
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
    refuseRestartedClocks();
    convertTimes();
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
    Stretches stretches = stretches(hints, labels.size());
    int[] columnOf = names.stream().mapToInt(labels::indexOf).toArray();
    int[][] rows = new int[(int) stretches.rows][labels.size()];
    for (int k = 0; k < times.size(); k++) {
      int bin = stretches.rowOf(trials.getInt(k), times.getDouble(k));
      int column = columnOf[units.getInt(k)];
      if (bin >= 0 && column >= 0) {
        rows[bin][column] = binary ? 1 : rows[bin][column] + 1;
      }
    }
    return new DataTable(
        labels,
        rows,
        String.format(
            Locale.ROOT,
            "%,d spikes of %d units (%s, in %s%s), %s %,d bins of %s from time %s%s; the last,"
                + " partial bin is left out%s",
            times.size(),
            labels.size(),
            layout,
            ticksPerSecond == 1
                ? "seconds"
                : ticksPerSecond == 1e3
                    ? "ms"
                    : "ticks of 1/" + Output.number(ticksPerSecond) + " s",
            (byChannel ? "; a unit is channel:number" : "")
                + (labels.size() < names.size()
                    ? "; " + (names.size() - labels.size()) + " other units left out"
                    : ""),
            binary ? "marked as present or absent in" : "counted in",
            rows.length,
            Output.number(width),
            Stretches.time(stretches.all.get(0).start()),
            stretches.all.size() > 1
                ? ", in " + stretches.all.size() + " stretches that are binned apart"
                : "",
            Input.skippedTitles()),
        null,
        stretches.warnings());
  }

  private Stretches stretches(Hints hints, int columns) {
    if (times.isEmpty()) {
      throw new InputException("it holds no spikes");
    }
    Groups groups = Groups.of(trialOf.size(), trials);
    List<double[]> byTrial =
        IntStream.range(0, trialOf.size())
            .mapToObj(
                trial ->
                    IntStream.range(groups.start(trial), groups.end(trial))
                        .mapToDouble(k -> times.getDouble(groups.item(k)))
                        .sorted()
                        .toArray())
            .toList();
    double rate =
        times.size()
            / byTrial.stream().mapToDouble(own -> own[own.length - 1] - own[0]).sum()
            / unitOf.size();
    if (!unitIsKnown && width < 1 && times.size() >= TELLING_SPIKES && rate < SLOWEST_RATE) {
      throw new InputException(
          "if its times are seconds, each unit fires at only %.2g Hz, so they may be milliseconds;"
              + " give --time-unit s, ms or us",
          rate);
    }
    List<Stretches.Span> spans = List.of();
    if (hints.epochs() != null) {
      EpochFile epochs = EpochFile.read(hints.epochs(), ticksPerSecond);
      spans = epochs.spans();
      remark(epochs.reading());
    }
    Stretches stretches = new Stretches(byTrial, spans, width);
    if (stretches.rows < 2 || (double) stretches.rows * columns > MAX_CELLS) {
      throw new InputException(
          "bins of %s give %d rows, but there must be at least 2 rows and at most %,.0f cells",
          width, stretches.rows, MAX_CELLS);
    }
    return stretches;
  }
}
