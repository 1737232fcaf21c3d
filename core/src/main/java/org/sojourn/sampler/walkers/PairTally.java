package org.sojourn.sampler.walkers;

import org.sojourn.archive.Archive;

/**
 * Sums the products of counts over all walkers and sweeps. It may leave out sweeps at even
 * intervals.
 */
public interface PairTally {
  /**
   * The number of states that were taken in, their sums, and the lower triangle of the sums of
   * their products.
   */
  record Sums(double states, double[] totals, double[][] products) {}

  /** Takes in the walkers' present states. */
  void add();

  Sums sums();

  void transfer(Archive archive);
}
