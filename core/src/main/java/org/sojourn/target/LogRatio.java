package org.sojourn.target;

/** A user's f, given by its ratios. Several threads call it at once, each with its own array. */
@FunctionalInterface
public interface LogRatio {
  /**
   * Returns log f(y + eᵢ) − log f(y), or negative infinity where y + eᵢ is outside the support. It
   * must leave the array as it was, and not keep it.
   */
  double at(int[] y, int i);
}
