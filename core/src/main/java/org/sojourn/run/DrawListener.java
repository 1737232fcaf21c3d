package org.sojourn.run;

/**
 * Takes equal-weight draws. Each chain calls it from one thread at a time, and chains run at once.
 */
@FunctionalInterface
public interface DrawListener {
  /** The variables' values, in an array that is reused, and the energy, at the next grid time. */
  void draw(int chain, int[] values, double energy);
}
