package org.sojourn.kernel.lanes;

import org.jspecify.annotations.Nullable;
import org.sojourn.kernel.Kernel;

/**
 * The passes of a bundle. None allocates, and the scalar and vector ones round alike: neither uses
 * a fused multiply-add, or the platform's exp or log.
 *
 * @param uniforms fills draws on (0, 1], from 31 bits, so that small ones keep their digits
 * @param exponentials turns each draw u into −log(1 − u)
 * @param sumFields sums four couplings into each row's field
 * @param waits finds 1/r from each field
 * @param scan the rule of a binary site: a point comes an exponential wait after the old one leaves
 * @param gibbs the rule of a binary site, which gives small draws to the less likely value
 * @param metropolis the rule of a binary site
 * @param scanCounts the rule of one count, which leaves each arrival's room, or zero
 * @param sortPoints turns one count's rooms into its points, latest first
 * @param commit makes the draws the state, adds up what they gained, and leaves the net change in
 *     the first row of waits
 * @param sumDense sums four binary sites' fields over all sites; null where that would be slow
 * @param push adds one dense site's change to the fields of the block's later rows
 * @param thresholds finds the −log₂ r below which each scanned site will hold a point
 * @param decideInTurn compares each field with its threshold, and pushes the change
 * @param agree gives each new state the value that was decided, should rounding differ
 * @param spread adds the columns of the first {@code to} changes to the sums of the lane {@code
 *     from}
 * @param count adds each pair of rows' points to the two halves of a row of counters
 * @param remember shifts each row's points into a row of histories
 */
public record LaneKernel(
    Pass uniforms,
    Pass exponentials,
    Pass sumFields,
    Pass waits,
    Pass scan,
    Pass gibbs,
    Pass metropolis,
    Pass scanCounts,
    Pass sortPoints,
    Pass commit,
    @Nullable Pass sumDense,
    Pass push,
    Pass thresholds,
    Pass decideInTurn,
    Pass agree,
    Pass spread,
    Fold count,
    Fold remember) {
  /** Works on the block's indices {@code from} to {@code to} − 1, which are whole rows. */
  @FunctionalInterface
  public interface Pass {
    void run(Lanes lanes, int from, int to);
  }

  /** Adds a whole state to an estimator's array. */
  @FunctionalInterface
  public interface Fold {
    void run(int[] state, int[] into);
  }

  /** The twin of a kernel. */
  public static LaneKernel of(Kernel kernel) {
    return kernel.name().equals("vector") ? VectorLanes.KERNEL : ScalarLanes.KERNEL;
  }
}
