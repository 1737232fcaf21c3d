package org.sojourn.sampler.walkers;

import org.sojourn.archive.Archive;

/**
 * Independent walkers that sweep together. Each has its own β, at which it samples f^β / ∏ yᵢ!. A
 * sweep does not allocate; one thread owns them.
 */
public interface Walkers {
  WalkerModel model();

  default int count() {
    return model().walkers();
  }

  void setBeta(int walker, double beta);

  void sweep();

  /** −log f of a walker. */
  double energy(int walker);

  /** Writes a walker's counts. */
  void read(int walker, int[] counts);

  /**
   * Writes a word for each component, whose bit k says that walker k's count there passes this
   * level.
   */
  void words(int level, long[] into);

  /** Forgets whatever the walkers remember of their start, besides their counts. */
  default void endBurnIn() {}

  Tally newTally();

  PairTally newPairTally();

  void transfer(Archive archive);
}
