package org.sojourn.engine;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sojourn.exact.Solution;
import org.sojourn.plan.Pace;

/**
 * One way of running a target. It is immutable and shared. The round loop, the summary and the
 * verdict see only this.
 */
public interface Engine {
  /** The questions that a verdict may ask of a run. */
  enum Check {
    /** Do the chains agree, with enough effective samples and small enough errors? */
    MIXING,
    /** Does a component that never moved come back when it is forced away? */
    FORCED_RETURN,
    /** Might zeros in the tables split the support into parts that the moves cannot join? */
    SPLIT_SUPPORT,
    /** Did enough replicas travel the ladder, and weigh its modes and log Z closely? */
    ROUND_TRIPS
  }

  /** What it was made from, which a checkpoint stores. */
  Method method();

  /** Its cost and its default length. */
  Pace pace();

  Set<Check> checks();

  /** Starts a chain, which may take a while. */
  Chain start(Plan plan, int index);

  /** The walkers in a chain whose states are all draws from the target. */
  default int walkers() {
    return 1;
  }

  /** Whether each step ends at a draw, as a sweep does and a jump does not. */
  default boolean sweeps() {
    return true;
  }

  /** The mean number of windows that a step lasts. Finding it may take a short run. */
  default double windowsInStep() {
    return 1;
  }

  /**
   * Pairs of components, end to end, whose products show how its chains mix where the means would
   * flatter them.
   */
  default int[] watchedPairs() {
    return new int[0];
  }

  /** The means and log Z, if it computed them. */
  default @Nullable Solution solution() {
    return null;
  }

  /** What the ladders of its chains have shown, if they have any. */
  default LadderFindings ladder(List<Chain> chains) {
    return LadderFindings.NONE;
  }
}
