package org.sojourn.engine;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Finding;
import org.sojourn.plan.Pace;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.LogZ;

/**
 * One way of running a target. It is immutable and shared. The round loop, the summary and the
 * verdict see only this.
 */
public interface Engine {
  /** How its chains get about, which says what the verdict must ask of them. */
  enum Motion {
    /** By independent draws from an answer that was computed. */
    NONE,
    /** By moves that a barrier between modes can stop. */
    LOCAL,
    /** Through hotter copies of the target. */
    TEMPERED
  }

  /** What it was made from, which a checkpoint stores. */
  Method method();

  /** Its cost and its default length. */
  Pace pace();

  default Motion motion() {
    return Motion.LOCAL;
  }

  /** What its own checks find in the chains, whose variables have these means. */
  List<Finding> findings(List<Chain> chains, List<Estimate> means);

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

  /** The log of Z, without the target's constant, if it knows that. */
  default @Nullable LogZ logZ(List<Chain> chains) {
    return null;
  }

  /** The mean of −log f, from what so many steps gave for it. */
  default Estimate energy(Estimate sampled, double steps) {
    return sampled;
  }

  /** The same for a weighted sum of the exclusive components {@code from} to {@code to} − 1. */
  default Estimate sum(
      Estimate sampled, double steps, int from, int to, IntToDoubleFunction weight) {
    return sampled;
  }

  /** How many of so many steps are worth one fresh draw, where they are picked from a pool. */
  default double repeats(double steps) {
    return 1;
  }

  /** The counts of each chain's lowest state, and of the states that were met before the run. */
  default Stream<int[]> lowest(List<Chain> chains) {
    return Stream.concat(
        chains.stream()
            .map(
                chain ->
                    Double.isFinite(chain.best().energy())
                        ? chain.best().counts()
                        : chain.counts()),
        method().met().stream());
  }

  /** Whether it computed the means, so that its steps are independent draws. */
  default boolean computes() {
    return motion() == Motion.NONE;
  }

  /** What the ladders of its chains have shown, if they have any. */
  default LadderFindings ladder(List<Chain> chains) {
    return LadderFindings.NONE;
  }
}
