package org.sojourn.plan;

import org.sojourn.kernel.random.Randomness;

/**
 * Hands out every random stream of a run, so that no two uses share one. The first streams of the
 * seed belong to the chains.
 */
public record Seeds(long seed, int chains) {
  public Randomness chain(int index) {
    return new Randomness(seed, index);
  }

  /** For the chain that finds the time between draws. */
  public Randomness drawGrid() {
    return new Randomness(seed, chains);
  }

  /** For finding a mode to start from. */
  public Randomness settling() {
    return new Randomness(seed, chains + 1);
  }

  /** For forcing the components that never moved. */
  public Randomness probe() {
    return new Randomness(seed, chains + 2);
  }

  /** For picking the pairs whose products are watched. */
  public Randomness watching() {
    return new Randomness(seed, chains + 3);
  }

  /** For looking for states that a run has missed. */
  public Randomness scouting() {
    return new Randomness(seed, chains + 5);
  }

  /** For a chain's ladder while its rungs are being placed. */
  public Randomness tuning(int index) {
    return new Randomness(seed ^ Long.MIN_VALUE, index);
  }

  Seeds forTrials() {
    return new Seeds(~seed, chains);
  }
}
