package org.sojourn.density;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sojourn.InputException;

/**
 * How the user's variables are read off the components. Variable v owns components {@code
 * starts[v]} to {@code starts[v + 1]} − 1: none if it is held still, one for a count or a spin, and
 * k − 1 exclusive ones if it has k states. Its value is its {@code base} plus {@code step} for each
 * point.
 *
 * @param states each variable's number of states, for a factor graph; otherwise empty
 * @param lowest where those states stand for a run of whole numbers, the first of each; otherwise
 *     empty
 */
public record Layout(
    List<String> labels, int[] starts, int[] base, int[] step, int[] states, int[] lowest) {
  public Layout(List<String> labels, int[] starts, int[] base, int[] step, int[] states) {
    this(labels, starts, base, step, states, new int[0]);
  }

  /** One component to a variable, labelled from 0. */
  public static Layout uniform(int size, int base, int step) {
    return new Layout(
        numbered(size),
        IntStream.rangeClosed(0, size).toArray(),
        constant(size, base),
        constant(size, step),
        new int[0]);
  }

  public static List<String> numbered(int size) {
    return labels(size, Integer::toString);
  }

  /** Labels made on demand, since a million strings would outweigh the model. */
  public static List<String> labels(int size, IntFunction<String> label) {
    return new LazyLabels(size, label);
  }

  private static int[] constant(int size, int value) {
    return IntStream.range(0, size).map(i -> value).toArray();
  }

  public int size() {
    return base.length;
  }

  public boolean isCategorical() {
    return states.length > 0;
  }

  /**
   * A factor graph's layout whose states stand for the numbers from these up, unless there are
   * none.
   */
  public Layout startingAt(int[] values) {
    int[] shifted = base.clone();
    IntStream.range(0, values.length).forEach(v -> shifted[v] += values[v]);
    return new Layout(labels, starts, shifted, step, states, values);
  }

  /** The state of a factor graph's variable that has this value. */
  public int stateOf(int variable, int value) {
    return lowest.length == 0 ? value : value - lowest[variable];
  }

  /** The variable that owns a component. */
  public int variableOf(int component) {
    int low = 0;
    int high = size() - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (starts[middle + 1] > component) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /**
   * Writes the counts that stand for these values, which {@link #read} gives back if they can be
   * taken.
   */
  public void write(int[] values, int[] counts, boolean binary) {
    for (int v = 0; v < base.length; v++) {
      for (int c = starts[v]; c < starts[v + 1]; c++) {
        counts[c] =
            binary ? (base[v] + step[c] == values[v] ? 1 : 0) : Math.max(0, values[v] - base[v]);
      }
    }
  }

  /** The same for binary components. */
  public void write(int[] values, int[] counts) {
    write(values, counts, true);
  }

  /** Writes every variable's value at these counts. */
  public void read(int[] counts, int[] values) {
    for (int v = 0; v < base.length; v++) {
      values[v] = base[v];
      for (int c = starts[v]; c < starts[v + 1]; c++) {
        values[v] += step[c] * counts[c];
      }
    }
  }

  public Layout withLabels(List<String> names) {
    if (names.size() != size()) {
      throw new InputException("there are %d labels for %d variables", names.size(), size());
    }
    return new Layout(
        names instanceof LazyLabels ? names : List.copyOf(names),
        starts,
        base,
        step,
        states,
        lowest);
  }

  private static final class LazyLabels extends AbstractList<String> {
    private final int size;
    private final IntFunction<String> label;

    LazyLabels(int size, IntFunction<String> label) {
      this.size = size;
      this.label = label;
    }

    @Override
    public String get(int index) {
      return label.apply(Objects.checkIndex(index, size));
    }

    @Override
    public int size() {
      return size;
    }
  }
}
