package org.sojourn.density;

/**
 * A density whose states are small subsets of many variables, as a regression's models are. Most of
 * its variables are never in, so a run measures their conditional probabilities and not their bits.
 * Its states are {@link State#subset}s.
 */
public interface Subsets {
  /** The variables, with those that are always or never in. */
  int variables();

  /** The most variables that a subset can hold. */
  int largestSize();

  /** Roughly how many a likely subset holds, as far as the prior can tell. */
  double typicalSize();

  /** The log of a typical variable's prior odds, which is where a ladder should start. */
  double logPriorOdds();

  /** How alike two variables are, from −1 to 1. */
  double correlation(int first, int second);

  /** What turns a variable's coefficient into the user's units. */
  double unit(int variable);
}
