package org.sojourn.density;

/**
 * log f = its value at zero + each count's own terms + ½yᵀAy, with A symmetric and no constraint.
 */
public interface Pairwise {
  int dimension();

  double logFAtZero();

  /** The log ratio up from a count while all others are zero: −∞ from 1 for a binary component. */
  double ownLogRatio(int component, int count);

  /** How many couplings a component lists. Some may be zero. */
  int degree(int component);

  int neighbour(int component, int k);

  double coupling(int component, int k);
}
