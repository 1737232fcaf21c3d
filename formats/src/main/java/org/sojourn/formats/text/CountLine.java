package org.sojourn.formats.text;

import java.util.Arrays;

/** The rule for a first line that only counts what follows it. */
public final class CountLine {
  private CountLine() {}

  /** Whether a line is one or two whole numbers, of which the last is the number of items below. */
  public static boolean counts(double[] line, long items) {
    return hasShape(line) && items > 0 && line[line.length - 1] == items;
  }

  /** Whether a line is one or two whole numbers that are not negative. */
  public static boolean hasShape(double[] line) {
    return line.length > 0
        && line.length <= 2
        && Arrays.stream(line).allMatch(n -> n >= 0 && n == Math.rint(n));
  }
}
