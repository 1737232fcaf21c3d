package org.sojourn.stats;

import org.sojourn.Internal;

/**
 * One chain's series, as integrals over successive blocks. A bundle's are its walkers' averages.
 */
@Internal
public interface Blocks {
  /** What a series' integrals are relative to. */
  double origin(int series);

  /** The number of blocks, with the open one if it has begun. */
  int blocks();

  int closedBlocks();

  long blockSteps();

  double duration(int block);

  double sum(int block, int series);

  /** The integral of the square over the whole run. */
  double squares(int series);

  default int walkers() {
    return 1;
  }

  /** One walker's mean over the whole run, if there are several. */
  default double walkerMean(int series, int walker) {
    throw new UnsupportedOperationException();
  }

  /** How many blocks fit in memory for this many series. */
  static int capacity(int series, int fewest) {
    return Math.max(fewest, Math.min(1024, Integer.highestOneBit((1 << 21) / series)));
  }
}
