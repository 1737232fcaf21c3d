package org.sojourn.kernel;

import static org.sojourn.kernel.Branchless.below;
import static org.sojourn.kernel.Padded.FIRST;
import static org.sojourn.kernel.Padded.LANES;

import org.sojourn.Internal;

/**
 * Picks a component in proportion to its rate, from the running sums that a {@link Kernel} pass
 * leaves in each lane: first the lane, then the row. It counts comparisons instead of branching on
 * them. A component whose rate is zero is never picked. It does not allocate; one thread owns it.
 */
@Internal
public final class Selector {
  private static final int COUNTED_SPAN = 16 * LANES;

  private final double[] sums;
  private final int lastRow;
  private final double[] before = new double[LANES];
  private double total;

  public Selector(int size) {
    sums = Padded.filled(size + LANES, 0);
    lastRow = sums.length - LANES;
  }

  /** Where a pass writes. The first row stays zero; each later row adds one row of rates. */
  public double[] sums() {
    return sums;
  }

  /** Takes in the last pass, and returns the total rate. */
  public double gather() {
    double[] s = sums;
    int row = lastRow;
    // Added as a tree for latency. The prefixes still rise, and stay level over an empty lane.
    double firstTwo = s[row] + s[row + 1];
    double firstFour = firstTwo + (s[row + 2] + s[row + 3]);
    double nextTwo = s[row + 4] + s[row + 5];
    total = firstFour + (nextTwo + (s[row + 6] + s[row + 7]));
    before[1] = s[row];
    before[2] = firstTwo;
    before[3] = firstTwo + s[row + 2];
    before[4] = firstFour;
    before[5] = firstFour + s[row + 4];
    before[6] = firstFour + nextTwo;
    before[7] = firstFour + (nextTwo + s[row + 6]);
    return total;
  }

  /** The component at {@code uniform} in [0, 1). The total must be positive. */
  public int select(double uniform) {
    double u = uniform * total;
    double[] b = before;
    int lane =
        (7 - below(u, b[7]))
            - (below(u, b[6]) + below(u, b[5]))
            - ((below(u, b[4]) + below(u, b[3])) + (below(u, b[2]) + below(u, b[1])));
    u -= b[lane];
    if (u >= sums[lastRow + lane]) {
      u = Math.nextDown(sums[lastRow + lane]);
    }
    int high = lastRow + lane;
    int span = lastRow - FIRST - LANES;
    while (span > COUNTED_SPAN) {
      int half = (span >>> 1) & -LANES;
      high -= half & -below(u, sums[high - half]);
      span -= half;
    }
    int rowsAbove = 0;
    for (int back = LANES; back <= span; back += LANES) {
      rowsAbove += below(u, sums[high - back]);
    }
    return high - rowsAbove * LANES - FIRST - LANES;
  }
}
