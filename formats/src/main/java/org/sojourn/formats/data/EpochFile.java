package org.sojourn.formats.data;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.CountLine;
import org.sojourn.formats.text.CsvRows;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;

/**
 * A file with a stretch of time on each line: its start, and its stop or its duration. They are in
 * seconds unless its header says otherwise.
 *
 * @param spans in seconds, in order
 * @param reading how its columns were taken, in a phrase
 */
record EpochFile(List<Stretches.Span> spans, String reading) {
  private static final String START =
      "t?starts?|(start|begin|onset)times?|begin(ning)?|onsets?|first|from|on|tmin";
  private static final String STOP =
      "t?stops?|t?ends?|(stop|end|offset)times?|finish|until|offsets?|last|(?<=^ )to|to(?="
          + " $)|off|tmax";
  private static final String DURATION = "durations?|dur|length|len";
  private static final String SAMPLES = "samples?|frames?|index|idx|ticks?|steps?(?= $)";

  /** Names that a program makes up, which say nothing of a column's role. */
  private static final Pattern PLACEHOLDER =
      Pattern.compile("(?i)[abxy]|(v|x|t|time|col|column|var)[ _]?\\d");

  /** Where the two numbers of an epoch stand, and how many of their units make a second. */
  private record Columns(
      int start,
      int end,
      boolean endIsDuration,
      double startTicks,
      double endTicks,
      List<String> names) {
    static final Columns UNNAMED = new Columns(0, 1, false, 1, 1, List.of());

    String describe() {
      String left =
          IntStream.range(0, names.size())
              .filter(k -> k != start && k != end)
              .mapToObj(k -> Numbers.quoted(names.get(k)))
              .collect(Collectors.joining(", "));
      return names.isEmpty()
          ? "epochs from a start to a stop"
          : "epochs from "
              + Numbers.quoted(names.get(start))
              + (endIsDuration ? " for " : " to ")
              + Numbers.quoted(names.get(end))
              + (left.isEmpty() ? "" : ", with " + left + " left out");
    }
  }

  /**
   * Columns that count samples are on the clock of the spikes, which has so many ticks to a second.
   */
  static EpochFile read(Path file, double spikeTicks) {
    return Input.reading(file, () -> parse(file, spikeTicks));
  }

  private static EpochFile parse(Path file, double spikeTicks) throws IOException {
    List<Stretches.Span> epochs = new ArrayList<>();
    Columns columns = Columns.UNNAMED;
    double[] count = {};
    try (CsvRows csv = new CsvRows(file)) {
      CsvRows.Row row = csv.nextFilled();
      if (row != null && row.filled() == 1 && Cells.isNumeric(row.get(0))) {
        count = new double[] {Numbers.parse(row.get(0), true)};
        row = csv.nextFilled();
      }
      if (row != null && row.cells().stream().noneMatch(Cells::isNumeric)) {
        columns = columnsOf(row, spikeTicks);
        row = csv.nextFilled();
      }
      for (; row != null; row = csv.nextFilled()) {
        if (!row.cells().equals(columns.names)) {
          epochs.add(epoch(row, columns, csv.hasDecimalComma()));
        }
      }
    }
    if (count.length > 0 && !CountLine.counts(count, epochs.size())) {
      throw new InputException(
          "its first line holds one number, which is neither an epoch nor the count of the %d below"
              + " it",
          epochs.size());
    }
    epochs.sort(Comparator.comparingDouble(Stretches.Span::start));
    for (int k = 1; k < epochs.size(); k++) {
      if (epochs.get(k).start() < epochs.get(k - 1).stop()) {
        throw new InputException(
            "the epochs %s and %s overlap", epochs.get(k - 1).describe(), epochs.get(k).describe());
      }
    }
    if (epochs.isEmpty()) {
      throw new InputException("it holds no epochs");
    }
    refuseIfStopsCouldBeDurations(columns, epochs);
    return new EpochFile(epochs, columns.describe());
  }

  /** A name that Sojourn does not know may mean either, unless durations would overlap. */
  private static void refuseIfStopsCouldBeDurations(Columns columns, List<Stretches.Span> epochs) {
    if (columns.names.isEmpty() || columns.endIsDuration) {
      return;
    }
    String name = columns.names.get(columns.end);
    if (!says(name, STOP)
        && !PLACEHOLDER.matcher(name).matches()
        && epochs.stream().anyMatch(epoch -> epoch.start() != 0)
        && IntStream.range(1, epochs.size())
            .allMatch(
                k ->
                    epochs.get(k - 1).start() + epochs.get(k - 1).stop()
                        <= epochs.get(k).start())) {
      throw new InputException("%s", unknownEnd(name));
    }
  }

  private static String unknownEnd(String name) {
    return "the column "
        + Numbers.quoted(name)
        + " could hold stops or durations; name it stop or duration";
  }

  private static Stretches.Span epoch(CsvRows.Row row, Columns columns, boolean decimalComma) {
    if (row.filled() > Math.max(2, columns.names.size())
        || row.size() <= Math.max(columns.start, columns.end)) {
      throw new InputException(
          "line %d: expected a start and a %s",
          row.line(), columns.endIsDuration ? "duration" : "stop");
    }
    BigDecimal start =
        seconds(
            Numbers.finite(row.get(columns.start), decimalComma, row.line()), columns.startTicks);
    BigDecimal end =
        seconds(Numbers.finite(row.get(columns.end), decimalComma, row.line()), columns.endTicks);
    Stretches.Span epoch =
        new Stretches.Span(
            start.doubleValue(), (columns.endIsDuration ? start.add(end) : end).doubleValue());
    if (!(epoch.stop() > epoch.start())) {
      throw new InputException("line %d: an epoch must stop after it starts", row.line());
    }
    return epoch;
  }

  /** In decimal, so that an epoch from 0.1 that lasts 0.2 does not overlap one from 0.3. */
  private static BigDecimal seconds(double time, double ticks) {
    return BigDecimal.valueOf(TimePrecision.asMeant(time))
        .divide(BigDecimal.valueOf(ticks), MathContext.DECIMAL128);
  }

  private static Columns columnsOf(CsvRows.Row header, double spikeTicks) {
    List<String> names = header.cells();
    int start = column(header, START);
    int stop = column(header, STOP);
    // "stim_off" may end something else, and "duration" alone cannot.
    if (stop >= 0
        && !isPlain(names.get(stop), STOP)
        && names.stream().anyMatch(name -> isPlain(name, DURATION))) {
      stop = -1;
    }
    int end = stop >= 0 ? stop : column(header, DURATION);
    if (names.size() == 2 && start <= 0 && end < 0) {
      if (start == 0 && !PLACEHOLDER.matcher(names.get(1)).matches()) {
        throw new InputException("line %d: %s", header.line(), unknownEnd(names.get(1)));
      }
      start = 0;
      stop = 1;
      end = 1;
    }
    if (start < 0 || end < 0 || start == end) {
      throw new InputException(
          "line %d: expected the columns start and stop, or start and duration, but found %s",
          header.line(), Numbers.quoted(String.join(", ", names)));
    }
    OptionalDouble startTicks = ticks(names.get(start), spikeTicks);
    OptionalDouble endTicks = ticks(names.get(end), spikeTicks);
    double shared = startTicks.orElse(endTicks.orElse(1));
    if (stop < 0 && startTicks.isPresent() != endTicks.isPresent() && shared != 1) {
      throw new InputException(
          "line %d: only one of %s and %s names its unit; name it in both, as in onset_s and"
              + " duration_ms",
          header.line(), Numbers.quoted(names.get(start)), Numbers.quoted(names.get(end)));
    }
    return new Columns(start, end, stop < 0, shared, endTicks.orElse(shared), names);
  }

  private static OptionalDouble ticks(String name, double spikeTicks) {
    if (SpikeFile.statedUnit(name).isPresent() || !says(name, SAMPLES)) {
      return SpikeFile.statedUnit(name);
    }
    if (Math.log10(spikeTicks) % 3 == 0) {
      throw new InputException(
          "the column %s counts samples, but the spike times are in a unit of time, so the rate is"
              + " unknown; give the epochs in seconds",
          Numbers.quoted(name));
    }
    return OptionalDouble.of(spikeTicks);
  }

  /**
   * The column with one of these words, or −1. One in a unit of time comes before one in samples.
   */
  private static int column(CsvRows.Row header, String words) {
    int[] all =
        IntStream.range(0, header.size())
            .filter(k -> says(header.get(k), words))
            .filter(k -> words.equals(DURATION) || !says(header.get(k), DURATION))
            .toArray();
    int[] timed = Arrays.stream(all).filter(k -> !says(header.get(k), SAMPLES)).toArray();
    int[] plain = Arrays.stream(timed).filter(k -> isPlain(header.get(k), words)).toArray();
    int[] found = plain.length > 0 ? plain : timed.length > 0 ? timed : all;
    if (found.length > 1) {
      throw new InputException(
          "line %d: the columns %s and %s could have the same role; keep one of them",
          header.line(),
          Numbers.quoted(header.get(found[0])),
          Numbers.quoted(header.get(found[1])));
    }
    return found.length == 0 ? -1 : found[0];
  }

  /** Whether a name is one of these words, with no other but "time" or a unit. */
  private static boolean isPlain(String name, String words) {
    return SpikeFile.wordsOf(name).matches(" (" + words + ")( times?)?( (m?s|secs?|seconds))? ");
  }

  private static boolean says(String name, String words) {
    return SpikeFile.wordsOf(name).matches(".* (" + words + ") .*");
  }
}
