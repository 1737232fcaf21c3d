package org.sojourn.sampler.jump;

import org.sojourn.InputException;

/** The rates that a clock in doubles can follow. Past them a jump sampler refuses to go on. */
final class Limits {
  private static final double SLOWEST = 1e-10;
  private static final double FASTEST = 1e140;
  private static final String REMEDY = "; use the gibbs or scan sampler, which have no such limit";

  /** Clocks are wound back once they pass this many windows. */
  static final double LATEST_TIME = 64;

  private Limits() {}

  /** Checks a total rate, when nothing else is due to happen. */
  static double notTooSlow(double total) {
    if (total < SLOWEST) {
      throw new InputException(
          "the chain reached a state that it leaves at rate %.3g, too slowly to be timed" + REMEDY,
          total);
    }
    return total;
  }

  static double notTooFast(double total) {
    if (!(total < FASTEST)) {
      throw new InputException("the jump rates passed 1e140, too fast to be timed" + REMEDY);
    }
    return total;
  }
}
