package org.sojourn.sampler;

import java.util.Arrays;
import java.util.function.Consumer;
import org.sojourn.Internal;

/**
 * A stretch of a path on its way to the estimators. Each entry says that the state, with this
 * energy, was held for a time, and that one count then changed. A sweep records its changes with no
 * time, and then one unit of time with no change.
 */
@Internal
public final class Trajectory {
  public static final int CAPACITY = 256;

  public final double[] holds = new double[CAPACITY];
  public final double[] energies = new double[CAPACITY];
  public final int[] components = new int[CAPACITY];
  public final int[] deltas = new int[CAPACITY];
  private final Consumer<Trajectory> reader;
  private int size;

  public Trajectory(Consumer<Trajectory> reader) {
    this.reader = reader;
  }

  /** A trajectory that nothing reads. */
  public static Trajectory discarded() {
    return new Trajectory(unread -> {});
  }

  public int size() {
    return size;
  }

  public void record(double hold, double energy, int component, int delta) {
    int at = size;
    holds[at] = hold;
    energies[at] = energy;
    components[at] = component;
    deltas[at] = delta;
    size = at + 1;
    if (at == CAPACITY - 1) {
      flush();
    }
  }

  /** Records each difference between two states, with no time and no branch to mispredict. */
  public void recordChanges(int[] before, int[] after) {
    for (int first = 0; first < before.length; first += CAPACITY / 2) {
      if (size >= CAPACITY / 2) {
        flush();
      }
      int at = size;
      for (int i = first; i < Math.min(before.length, first + CAPACITY / 2); i++) {
        int delta = after[i] - before[i];
        components[at] = i;
        deltas[at] = delta;
        at += (delta | -delta) >>> 31;
      }
      Arrays.fill(holds, size, at, 0);
      Arrays.fill(energies, size, at, 0);
      size = at;
    }
  }

  /** Hands the entries to the reader, and forgets them. */
  public void flush() {
    reader.accept(this);
    size = 0;
  }
}
