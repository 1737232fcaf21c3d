package org.sojourn.kernel.points;

import java.util.Arrays;
import org.sojourn.InputException;
import org.sojourn.archive.Archive;

/**
 * Times and components of the points in a window. It allocates only to grow; one thread owns it.
 */
public abstract class PointStore {
  /** The most points that a window may hold. */
  public static final int MAX_POINTS = 1 << 25;

  double[] times = new double[16];
  int[] components = new int[16];

  /** Moves the clock's origin forward, so that a long run keeps its precision. */
  public final void rebase(double origin) {
    for (int i = 0; i < times.length; i++) {
      times[i] -= origin;
    }
  }

  /** The refusal for a count that keeps growing. */
  public static InputException tooManyPoints() {
    return new InputException(
        "the counts passed the limit of %,d points; check that f can be normalised", MAX_POINTS);
  }

  final void doubleCapacity() {
    if (times.length >= MAX_POINTS) {
      throw tooManyPoints();
    }
    times = Arrays.copyOf(times, 2 * times.length);
    components = Arrays.copyOf(components, times.length);
  }

  /** Saves or restores the points. */
  public void transfer(Archive archive) {
    times = archive.resizable(times);
    components = Arrays.copyOf(components, times.length);
    archive.values(components);
  }
}
