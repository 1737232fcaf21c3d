package org.sojourn.kernel.lanes;

import org.jspecify.annotations.Nullable;
import org.sojourn.kernel.Kernel;

/**
 * Provides the passes of a bundle. None allocates, and the scalar and vector ones round alike:
 * neither uses a fused multiply-add, or the platform's exp or log.
 *
 * <p>A provider hands each pass out of a field. If the compiler could see which pass a call makes,
 * it would inline several into one method, run out of room, and allocate their vectors.
 */
public interface LaneKernel {
  /** Works on the block's indices {@code from} to {@code to} − 1, which are whole rows. */
  @FunctionalInterface
  interface Pass {
    void run(Lanes lanes, int from, int to);
  }

  /** Adds a whole state to an estimator's array. */
  @FunctionalInterface
  interface Fold {
    void run(int[] state, int[] into);
  }

  /** The provider that goes with a kernel. */
  static LaneKernel of(Kernel kernel) {
    return kernel.usesVectors() ? new VectorLanes() : new ScalarLanes();
  }

  /** Fills draws on (0, 1], from 31 bits, so that small ones keep their digits. */
  Pass uniforms();

  /** Turns each draw u into −log(1 − u). */
  Pass exponentials();

  /** Sums four couplings into each row's field. */
  Pass sumFields();

  /** Finds 1/r from each field. */
  Pass waits();

  /** The rule of a binary site: a point comes an exponential wait after the old one leaves. */
  Pass scan();

  /** The rule of a binary site, which gives small draws to the less likely value. */
  Pass gibbs();

  /** The rule of a binary site. */
  Pass metropolis();

  /** The rule of one count, which leaves each arrival's room, or zero. */
  Pass scanCounts();

  /** Turns one count's rooms into its points, latest first. */
  Pass sortPoints();

  /**
   * Makes the draws the state, adds up what they gained, and leaves the net change in the first row
   * of waits.
   */
  Pass commit();

  /** Sums four binary sites' fields over all sites; null where that would be slow. */
  @Nullable Pass sumDense();

  /** Adds one dense site's change to the fields of the block's later rows. */
  Pass push();

  /** Finds the −log₂ r below which each scanned site will hold a point. */
  Pass thresholds();

  /** Compares each field with its threshold, and pushes the change. */
  Pass decideInTurn();

  /** Gives each new state the value that was decided, should rounding differ. */
  Pass agree();

  /** Adds the columns of the first {@code to} changes to the sums of the lane {@code from}. */
  Pass spread();

  /** Adds each pair of rows' points to the two halves of a row of counters. */
  Fold count();

  /** Shifts each row's points into a row of histories. */
  Fold remember();
}
