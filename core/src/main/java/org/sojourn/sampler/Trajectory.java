package org.sojourn.sampler;

import java.util.function.Consumer;
import org.sojourn.Internal;

/**
 * A stretch of a path on its way to the estimators. Each entry says that the state, with this
 * energy, was held for a time, and that one count then changed. A sweep records its changes with no
 * time, and then one unit of time with no change.
 */
@Internal
public final class Trajectory {
  private static final int CAPACITY = 256;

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

  /** Hands the entries to the reader, and forgets them. */
  public void flush() {
    reader.accept(this);
    size = 0;
  }
}
