package org.sojourn.run;

/**
 * Takes points as they arrive. Each chain calls it from one thread at a time, and chains run at
 * once.
 */
@FunctionalInterface
public interface PointListener {
  /** A point of this variable, at a time counted from the end of burn-in. */
  void point(int chain, double time, int variable);
}
