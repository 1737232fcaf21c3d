package org.sojourn.stats;

import org.sojourn.Internal;

/**
 * One chain's series, as integrals over successive blocks. A bundle's are its walkers' averages.
 */
@Internal
public interface Blocks {
  int MOST_BLOCKS = 1024;

  /** For thousands of series whose errors are looked at again and again. */
  int FEW_BLOCKS = 64;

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
    return Math.max(fewest, Math.min(MOST_BLOCKS, Integer.highestOneBit((1 << 21) / series)));
  }
}
