package org.sojourn.density;

import java.util.function.ObjDoubleConsumer;
import org.sojourn.archive.Archive;

/**
 * One chain of {@link Walks}. On a ladder, a state's log weight is log q + power·tempered +
 * logActivity·tally, where q is a simple reference. A sweep does not allocate; one thread owns it.
 */
public interface Walk {
  int[] counts();

  /**
   * Puts it on a rung. The target has the power 1 and a log activity of −∞, and a positive power
   * needs that activity. Past the power 1, the reference has no part.
   */
  void place(double power, double logActivity);

  void sweep();

  /** −log p, at an allowed state. */
  double energy();

  /** log p − log q at an allowed state, and otherwise 0. */
  double tempered();

  /** How far the state is from being allowed, which is 0 if it is. */
  long tally();

  /** Keeps a component as it is, or with −1, none. */
  void hold(int component);

  /**
   * Makes some allowed move that changes a component, however unlikely. Returns whether it found
   * one.
   */
  boolean force(int component);

  /** Shows the reader some allowed states that are one move away, each with its rise in energy. */
  void showNeighbours(ObjDoubleConsumer<int[]> reader);

  /** Rebuilds everything from the counts alone. */
  void refresh();

  /** Saves or restores what it knows besides the counts. */
  void transfer(Archive archive);
}
