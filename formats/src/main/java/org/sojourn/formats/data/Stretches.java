package org.sojourn.formats.data;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * The stretches of a recording that are cut into bins, and the pauses within them. Times are in
 * seconds.
 */
final class Stretches {
  /**
   * Steady firing would leave a gap this many mean intervals longer than its longest with a chance
   * of e^−12.
   */
  private static final double UNLIKELY_GAP = 12;

  /** A shorter silence, in bins, may be the network's own. */
  private static final int SHORTEST_PAUSE = 25;

  /**
   * Pauses that fill less of the recording than this move no coupling by more than about as much.
   */
  private static final double NOTABLE_SHARE = 0.01;

  private static final int NAMED_PAUSES = 5;

  /** From a time to a later one. */
  record Span(double start, double stop) {
    String describe() {
      return time(start) + " to " + time(stop) + " s";
    }
  }

  /** To a microsecond, since a late clock needs many digits. */
  static String time(double seconds) {
    return BigDecimal.valueOf(seconds)
        .setScale(6, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  /** So many bins of one trial, which fill the table from this row. */
  record Stretch(int trial, double start, long bins, long firstRow) {}

  final List<Stretch> all = new ArrayList<>();
  long rows;
  private final double width;
  private final List<Span> pauses = new ArrayList<>();
  private final List<List<Stretch>> byTrial = new ArrayList<>();

  /**
   * Takes each trial's spike times in rising order. Without epochs, a trial ends within its last
   * bin, which is left out.
   */
  Stretches(List<double[]> trials, List<Span> epochs, double width) {
    this.width = width;
    double first = trials.stream().mapToDouble(times -> times[0]).min().orElseThrow();
    double last = trials.stream().mapToDouble(times -> times[times.length - 1]).max().orElseThrow();
    double spikes = trials.stream().mapToDouble(times -> times.length).sum();
    double interval =
        trials.stream()
                .mapToDouble(times -> Arrays.stream(times).skip(times.length - 1L).sum() - times[0])
                .sum()
            / Math.max(1, spikes - trials.size());
    double longestGap = interval * (Math.log(spikes) + UNLIKELY_GAP);
    boolean ownClocks =
        trials.stream().mapToDouble(times -> times[times.length - 1] - times[0]).sum()
            > last - first;
    for (double[] times : trials) {
      // Trials on clocks of their own share a start and an end, unless one is plainly shorter.
      double start = ownClocks && times[0] - first < longestGap ? first : times[0];
      double stop =
          ownClocks && last - times[times.length - 1] < longestGap ? last : times[times.length - 1];
      byTrial.add(new ArrayList<>());
      if (epochs.isEmpty()) {
        double edge = edgeBelow(start);
        add(edge, binOf(stop - edge));
      }
      for (Span epoch : epochs) {
        if (ownClocks || trials.size() == 1 || (epoch.stop > start && epoch.start <= stop)) {
          add(epoch.start, binOf(raised(epoch.stop) - epoch.start));
        }
      }
      byTrial
          .get(byTrial.size() - 1)
          .forEach(
              stretch -> findPauses(stretch, times, Math.max(longestGap, SHORTEST_PAUSE * width)));
    }
  }

  /** A time with the rounding of a double made good. That grows as the clock runs. */
  static double raised(double time) {
    return time + 2 * Math.ulp(time);
  }

  /**
   * The last multiple of the width that is no later. It is found in decimal, as the user gave it.
   */
  private double edgeBelow(double time) {
    BigDecimal step = BigDecimal.valueOf(width);
    BigDecimal near = BigDecimal.valueOf(time).divide(step, 0, RoundingMode.FLOOR).multiply(step);
    return near.add(step.multiply(BigDecimal.valueOf(binOf(time - near.doubleValue()))))
        .doubleValue();
  }

  /** The nudge keeps a time such as 0.3 in the bin that starts there. */
  private double binOf(double time) {
    return Math.floor(time / width + 1e-9);
  }

  private void add(double start, double bins) {
    Stretch stretch = new Stretch(byTrial.size() - 1, start, (long) Math.min(bins, 1e12), rows);
    all.add(stretch);
    byTrial.get(stretch.trial).add(stretch);
    rows += stretch.bins;
  }

  private void findPauses(Stretch stretch, double[] times, double shortest) {
    double stop = stretch.start + (double) stretch.bins * width;
    double before = stretch.start;
    int found = Arrays.binarySearch(times, before);
    for (int k = found < 0 ? -found - 1 : found; before < stop; k++) {
      double next = k < times.length ? Math.min(stop, times[k]) : stop;
      if (next - before > shortest) {
        pauses.add(new Span(before, next));
      }
      before = next;
    }
  }

  /** The row that a spike falls in, or −1. */
  int rowOf(int trial, double time) {
    List<Stretch> own = byTrial.get(trial);
    int low = 0;
    for (int high = own.size() - 1; low < high; ) {
      int middle = (low + high + 1) / 2;
      if (binOf(time - own.get(middle).start) >= 0) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    double bin = own.isEmpty() ? -1 : binOf(time - own.get(low).start);
    return bin >= 0 && bin < own.get(low).bins ? (int) (own.get(low).firstRow + (long) bin) : -1;
  }

  List<String> warnings() {
    double silent = pauses.stream().mapToDouble(pause -> pause.stop - pause.start).sum();
    if (silent <= NOTABLE_SHARE * (double) rows * width) {
      return List.of();
    }
    return List.of(
        String.format(
            Locale.ROOT,
            "No unit fires in %d pause(s), which fill %.0f%% of the bins: %s%s. Units that fall"
                + " silent together look coupled. If the recording stopped there, give --epochs"
                + " FILE with the start and stop of each stretch to keep.",
            pauses.size(),
            100 * silent / ((double) rows * width),
            pauses.stream()
                .limit(NAMED_PAUSES)
                .map(Span::describe)
                .collect(Collectors.joining(", ")),
            pauses.size() > NAMED_PAUSES ? ", ..." : ""));
  }
}
