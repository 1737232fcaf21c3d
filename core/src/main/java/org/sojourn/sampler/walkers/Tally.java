package org.sojourn.sampler.walkers;

import org.sojourn.archive.Archive;

/** Sums each walker's counts over the sweeps. One thread owns it. */
public interface Tally {
  /** Takes in the walkers' present states. */
  void add();

  double of(int component, int walker);

  /** Over all the walkers. */
  double of(int component);

  /** The sum of the squared counts, over all the walkers. */
  double squares(int component);

  void transfer(Archive archive);
}
