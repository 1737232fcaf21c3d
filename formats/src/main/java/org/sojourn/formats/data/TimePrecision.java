package org.sojourn.formats.data;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.math.BigDecimal;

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

  /** The significant digits that the times use. */
  private final int digits;

  /**
   * The power of two of which every time is a multiple. Times that were taken from a late clock
   * keep its steps after its start is subtracted.
   */
  private final double grain;

  /** The last decimal place that the times use, or 0 if they are written in full. */
  private final double resolution;

  final boolean isSingle;

  TimePrecision(DoubleArrayList times) {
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

  /** What to add to a time before it is binned, in its own unit, for bins of this width. */
  double slack(double time, double width) {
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
