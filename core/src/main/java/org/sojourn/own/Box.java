package org.sojourn.own;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.sojourn.InputException;
import org.sojourn.density.Layout;

/**
 * The bounds of a user's variables. A variable that can move is a component, whose count is its
 * value less its lower bound. It is immutable and shared.
 */
public final class Box {
  /** The upper bound of a variable that has none. */
  public static final int UNBOUNDED = Integer.MAX_VALUE;

  /** The largest size of a bound, and the largest count. */
  public static final int LIMIT = 1_000_000_000;

  private static final int SHOWN_VALUES = 400;

  public final int[] low;
  public final int[] high;

  /** By variable: its component, or −1 if it cannot move. */
  public final int[] componentOf;

  public final int[] variableOf;

  /** By component: its largest count. */
  public final int[] ranges;

  public Box(int[] low, int[] high) {
    this.low = low;
    this.high = high;
    componentOf = new int[low.length];
    IntArrayList free = new IntArrayList();
    for (int v = 0; v < low.length; v++) {
      check(v);
      componentOf[v] = low[v] < high[v] ? free.size() : -1;
      if (low[v] < high[v]) {
        free.add(v);
      }
    }
    variableOf = free.toIntArray();
    ranges = free.intStream().map(v -> high[v] == UNBOUNDED ? LIMIT : high[v] - low[v]).toArray();
  }

  private void check(int variable) {
    int from = low[variable];
    int to = high[variable];
    if (from > to) {
      throw new InputException(
          "no state is allowed: '%d' has the lower bound %d, above its upper bound %d",
          variable, from, to);
    }
    if (Math.abs((long) from) > LIMIT || (to != UNBOUNDED && (long) to - from > LIMIT)) {
      throw new InputException(
          "the bounds of '%d' are %d and %d, but a lower bound must lie within 1e9 of zero, and an"
              + " upper bound within 1e9 of the lower",
          variable, from, to);
    }
  }

  /** The number of components. */
  public int size() {
    return ranges.length;
  }

  public boolean isBounded(int component) {
    return high[variableOf[component]] != UNBOUNDED;
  }

  public boolean isBinary() {
    return Arrays.stream(ranges).allMatch(range -> range == 1);
  }

  /** How many states each component has. */
  public int[] states() {
    return Arrays.stream(ranges).map(range -> range + 1).toArray();
  }

  /** How many states these components have together. */
  public double states(int[] components) {
    double states = 1;
    for (int component : components) {
      states *= ranges[component] + 1.0;
    }
    return states;
  }

  /** Counts these components up, the last one fastest. It returns false once they are back at 0. */
  public boolean next(int[] components, int[] counts) {
    for (int k = components.length - 1; k >= 0; k--) {
      if (counts[components[k]]++ < ranges[components[k]]) {
        return true;
      }
      counts[components[k]] = 0;
    }
    return false;
  }

  /** Whether a multiple of a move stays within the bounds. */
  public boolean allows(int[] counts, Move move, int times) {
    for (int k = 0; k < move.size; k++) {
      long count = counts[move.components[k]] + (long) times * move.steps[k];
      if (count < 0 || count > ranges[move.components[k]]) {
        return false;
      }
    }
    return true;
  }

  public int[] values(int[] counts) {
    int[] values = low.clone();
    for (int c = 0; c < counts.length; c++) {
      values[variableOf[c]] += counts[c];
    }
    return values;
  }

  /** The counts of the nearest state within the bounds. */
  public int[] nearest(int[] values) {
    int[] counts = new int[size()];
    Arrays.setAll(
        counts,
        c ->
            (int)
                Math.max(
                    0, Math.min(ranges[c], (long) values[variableOf[c]] - low[variableOf[c]])));
    return counts;
  }

  public Layout layout() {
    int[] starts = new int[low.length + 1];
    for (int v = 0; v < low.length; v++) {
      starts[v + 1] = starts[v] + (componentOf[v] < 0 ? 0 : 1);
    }
    return new Layout(
        Layout.numbered(low.length),
        starts,
        low,
        Arrays.stream(ranges).map(any -> 1).toArray(),
        new int[0]);
  }

  /** The refusal of a log probability that is NaN or +∞ at these counts. */
  public InputException undefinedAt(int[] counts, double value) {
    return new InputException(
        "the log probability is %s at the state %s; it must be a number, or minus infinity where"
            + " the state is not allowed",
        Double.isNaN(value) ? "NaN" : "plus infinity", shown(values(counts)));
  }

  /** A state as a message gives it. */
  public static String shown(int[] values) {
    String list = Arrays.toString(Arrays.copyOf(values, Math.min(values.length, SHOWN_VALUES)));
    return values.length > SHOWN_VALUES ? "that begins " + list : list;
  }
}
