package org.sojourn.own.moves;

import org.sojourn.kernel.random.Randomness;
import org.sojourn.own.Box;

/** Moves of one kind, which keep every equality. It is immutable and shared. */
public interface MoveSet {
  /** Tries about as many as it has components. It does not allocate. */
  void sweep(Mover chain);

  /**
   * Tries to take counts to a nearby state that keeps its equalities, if single steps may not find
   * one.
   */
  default void round(int[] counts, Box box, Randomness random) {}

  /** Roughly the steps of single components that a sweep proposes. */
  double steps();
}
