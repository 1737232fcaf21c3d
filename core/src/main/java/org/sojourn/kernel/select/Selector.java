package org.sojourn.kernel.select;

import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.arrays.Padded.LANES;

import org.sojourn.kernel.arrays.Padded;

/**
 * Picks a component in proportion to its rate, from the running sums that a {@link Kernel} pass
 * leaves in each lane: first the lane, then the row. It counts comparisons instead of branching on
 * them. A component whose rate is zero is never picked. It does not allocate; one thread owns it.
 */
public final class Selector {
  private static final int COUNTED_SPAN = 16 * LANES;

  private final double[] sums;
  private final int lastRow;

  /** How far the draw lies past the start of each lane. */
  private final double[] beyond = new double[LANES];

  public Selector(int size) {
    sums = Padded.filled(size + LANES, 0);
    lastRow = sums.length - LANES;
  }

  /** Where a pass writes. The first row stays zero; each later row adds one row of rates. */
  public double[] sums() {
    return sums;
  }

  /** Writes the running sums of padded rates that no pass has summed. */
  public void fill(double[] rates) {
    for (int i = FIRST; i < rates.length; i++) {
      sums[i + LANES] = sums[i] + rates[i];
    }
  }

  /** The total rate, after the last pass. */
  public double total() {
    double[] s = sums;
    int row = lastRow;
    return ((s[row] + s[row + 1]) + (s[row + 2] + s[row + 3]))
        + ((s[row + 4] + s[row + 5]) + (s[row + 6] + s[row + 7]));
  }

  /** The component at {@code uniform} in [0, 1). The total must be positive. */
  public int select(double uniform) {
    int lane = lane(uniform * total());
    int high = lastRow + lane;
    long u = bits(beyond[lane]);
    if (u >= bits(sums[high])) {
      u = bits(sums[high]) - 1;
    }
    int span = lastRow - FIRST - LANES;
    while (span > COUNTED_SPAN) {
      int half = (span >>> 1) & -LANES;
      high -= half & -below(u, high - half);
      span -= half;
    }
    int rowsAbove = 0;
    for (int back = LANES; back <= span; back += LANES) {
      rowsAbove += below(u, high - back);
    }
    return high - rowsAbove * LANES - FIRST - LANES;
  }

  private int lane(double u) {
    double[] s = sums;
    int row = lastRow;
    // Added as the total is. The prefixes still rise, and stay level over an empty lane.
    double firstTwo = s[row] + s[row + 1];
    double firstFour = firstTwo + (s[row + 2] + s[row + 3]);
    double nextTwo = s[row + 4] + s[row + 5];
    beyond[0] = u;
    return (7 - misses(7, u - (firstFour + (nextTwo + s[row + 6]))))
        - (misses(6, u - (firstFour + nextTwo)) + misses(5, u - (firstFour + s[row + 4])))
        - ((misses(4, u - firstFour) + misses(3, u - (firstTwo + s[row + 2])))
            + (misses(2, u - firstTwo) + misses(1, u - s[row])));
  }

  private int misses(int lane, double excess) {
    beyond[lane] = excess;
    return (int) (bits(excess) >>> 63);
  }

  private int below(long u, int at) {
    return (int) ((u - bits(sums[at])) >>> 63);
  }

  /** Doubles that are not negative order as their bits do, and integers compare sooner. */
  private static long bits(double value) {
    return Double.doubleToRawLongBits(value);
  }
}
