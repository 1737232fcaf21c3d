package org.sojourn.formats.data;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.function.DoublePredicate;

/**
 * How far below its true value storage may have left a time. A spike on a bin's edge belongs to the
 * bin that starts there, however late the clock is and however the time was rounded.
 */
final class TimePrecision {
  private static final int MOST_DECIMALS = 9;

  /** So many times do not all fall on single-precision numbers by chance. */
  private static final int TELLING_TIMES = 20;

  /**
   * No recording's clock ticks this often within a bin, so a shift of less moves no other spike.
   */
  private static final double FINEST_TICKS = 4000;

  /** Times with more significant digits than this count as written in full. */
  private static final int MOST_DIGITS = 12;

  /** Doubles on a clock that counts the seconds since 1970 lie closer together than this. */
  private static final double COARSEST_DOUBLES = 0x1p-20;

  /** A clock may tick a whole number of times only in this many bins, as 44.1 kHz does in 10 ms. */
  private static final int BINS_IN_A_CYCLE = 10;

  private static final int MOST_TICKS = 1_000_000;
  private static final int SAMPLED_TIMES = 200;
  private static final double LOG_OF_NO_CHANCE = Math.log(1e-12);

  /** The significant digits that the times use. */
  private final int digits;

  /**
   * The power of two of which every time is a multiple. Times that were taken from a late clock
   * keep its steps after its start is subtracted.
   */
  private final double grain;

  /** The last decimal place that the times use, or 0 if they are written in full. */
  private final double resolution;

  /** The tick of a clock whose times were rounded to binary steps, or 0. */
  private final double tick;

  private final double width;

  final boolean isSingle;

  /** The width of a bin is in the unit of the times. */
  TimePrecision(DoubleArrayList times, double width) {
    this.width = width;
    int decimals = 0;
    for (int k = 0; k < times.size() && decimals <= MOST_DECIMALS; k++) {
      while (decimals <= MOST_DECIMALS && !hasDecimals(times.getDouble(k), decimals)) {
        decimals++;
      }
    }
    resolution = decimals > MOST_DECIMALS ? 0 : Math.pow(10, -decimals);
    int used = 1;
    for (int k = 0; k < times.size() && used <= MOST_DIGITS; k++) {
      double time = times.getDouble(k);
      while (time != 0 && used <= MOST_DIGITS && !hasDecimals(time, used - wholeDigits(time))) {
        used++;
      }
    }
    digits = used;
    grain =
        times
            .doubleStream()
            .filter(time -> time != 0)
            .map(TimePrecision::lowestBit)
            .min()
            .orElse(0);
    isSingle =
        times
                .doubleStream()
                .allMatch(
                    time ->
                        Math.abs(time - (float) time)
                            <= resolutionAt(time) / 2 + 2 * Math.ulp(time))
            && times
                    .doubleStream()
                    .filter(time -> step(time) >= 1.5 * resolutionAt(time) && usesLastBit(time))
                    .distinct()
                    .limit(TELLING_TIMES)
                    .count()
                == TELLING_TIMES;
    tick = tickOf(times);
  }

  /**
   * Times that were rounded to binary steps lie beside the ticks of a coarser clock, each by its
   * own error. Times that were measured in binary steps lie anywhere between them.
   */
  private double tickOf(DoubleArrayList times) {
    if (!times
        .doubleStream()
        .allMatch(time -> time == 0 || grainAt(time) >= 2 * resolutionAt(time))) {
      return 0;
    }
    double least = times.doubleStream().map(this::grainAt).min().orElse(width);
    double[] finest =
        times
            .doubleStream()
            .filter(time -> grainAt(time) == least)
            .distinct()
            .limit(SAMPLED_TIMES)
            .toArray();
    if (finest.length < TELLING_TIMES / 2) {
      return 0;
    }
    double cycle = BINS_IN_A_CYCLE * width;
    for (int ticks = 1; ticks <= MOST_TICKS && cycle / ticks > 3 * least; ticks++) {
      double tried = cycle / ticks;
      // Nearly every try ends here, before it costs a stream.
      if (Math.abs(toTick(finest[0], tried)) > 2 * least) {
        continue;
      }
      // The time and the start that was subtracted may each have lost half a step.
      DoublePredicate fits =
          time -> Math.abs(toTick(time, tried)) <= (grainAt(time) + least + resolutionAt(time)) / 2;
      if (Arrays.stream(finest).allMatch(fits)) {
        long errors =
            Arrays.stream(finest)
                .map(time -> time + toTick(time, least))
                .mapToLong(time -> Math.round(64 * toTick(time, tried) / least))
                .distinct()
                .count();
        if (errors * Math.log(2.5 * least / tried) < LOG_OF_NO_CHANCE) {
          return times.doubleStream().allMatch(fits) ? tried : 0;
        }
      }
    }
    return 0;
  }

  private static double toTick(double time, double tick) {
    return Math.rint(time / tick) * tick - time;
  }

  /** The largest power of two of which a time is a multiple, as far as its digits tell. */
  private double grainAt(double time) {
    if (time == 0) {
      return Double.POSITIVE_INFINITY;
    }
    double blur = resolutionAt(time) / 2 + Math.ulp(time);
    double found = Math.scalb(1.0, Math.getExponent(blur));
    while (found < Math.abs(time) && Math.abs(toTick(time, 2 * found)) <= blur) {
      found *= 2;
    }
    return found;
  }

  private static int wholeDigits(double time) {
    return (int) Math.floor(Math.log10(Math.abs(time))) + 1;
  }

  private static double lowestBit(double time) {
    return Math.ulp(time) * Long.lowestOneBit(Double.doubleToRawLongBits(time) | 1L << 52);
  }

  /**
   * The place of a time's last digit, whether the file fixes its decimals or its significant
   * digits.
   */
  private double resolutionAt(double time) {
    return time == 0 ? resolution : Math.max(resolution, Math.pow(10, wholeDigits(time) - digits));
  }

  private static boolean hasDecimals(double time, int decimals) {
    double scaled = time * Math.pow(10, decimals);
    return Math.abs(scaled - Math.rint(scaled)) <= 2 * Math.ulp(scaled) && Math.ulp(scaled) < 1e-3;
  }

  /** Halves and quarters are single-precision numbers too, but no rounding made them. */
  private static boolean usesLastBit(double time) {
    return (Float.floatToRawIntBits((float) time) & 1) == 1;
  }

  /** The distance between single-precision numbers near this time. */
  static double step(double time) {
    return Math.ulp((float) time);
  }

  /** What to add to a time before it is binned, in its own unit. */
  double slack(double time) {
    return Math.max(slackOfStorage(time), tick == 0 ? 0 : toTick(time, tick));
  }

  private double slackOfStorage(double time) {
    if (!isSingle) {
      return resolution == 0 && grain <= Math.min(COARSEST_DOUBLES, width / 1000) ? grain : 0;
    }
    double step = step(time);
    double written = resolutionAt(time);
    // Rounding once loses half a step, and arithmetic in single precision a little more.
    return step >= written
        ? Math.max(step / 2, Math.min(2 * step, width / FINEST_TICKS)) + written / 2
        : 0;
  }

  /**
   * A lone time that is the full expansion of a single-precision number, as the decimal it stood
   * for.
   */
  static double asMeant(double time) {
    return (float) time == time
            && time != Math.rint(time)
            && BigDecimal.valueOf(time).precision() > MOST_DECIMALS + 3
        ? Double.parseDouble(Float.toString((float) time))
        : time;
  }
}
