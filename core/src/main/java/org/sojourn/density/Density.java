package org.sojourn.density;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sojourn.Finding;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;

/**
 * The paper's f, on components. It is immutable and shared. A new kind of target implements this
 * and a {@link State}, and then works with every sampler. Other code asks for what it offers, and
 * never for its class.
 */
public interface Density {
  int dimension();

  /** Whether no count can pass 1. */
  boolean isBinary();

  /**
   * How its components make up sites, which are variables with several states in no order. Null if
   * each component is a variable. Its states are then {@link State#categorical}.
   */
  default @Nullable Layout sites() {
    return null;
  }

  /**
   * f as tables over its sites, or else over binary components. Null if they would be too large.
   */
  default @Nullable List<Factor> tables() {
    return null;
  }

  /** For a density with sites: the part of f that a ladder can start from. */
  default @Nullable Reference reference() {
    return null;
  }

  /** f as a distribution over small subsets, or null if it is none. */
  default @Nullable Subsets subsets() {
    return null;
  }

  /** Its own ways to move, or null if single points serve it. */
  default @Nullable Walks walks() {
    return null;
  }

  /**
   * Whether a state's weight is exp(−energy) over the factorials of its counts, as in the paper.
   * Otherwise the energy is that of the weight itself, though the ratios are still those of f.
   */
  default boolean hasFactorials() {
    return true;
  }

  /** Whether its size says too little of how long a run needs. */
  default boolean mixesUnpredictably() {
    return false;
  }

  /** What a run should say of the model itself. */
  default List<Finding> findings() {
    return List.of();
  }

  /** Whether f is positive at all counts up to the highest, so that a power alone can temper it. */
  default boolean isUnconstrained() {
    return pairwise() != null;
  }

  /** A density with the constant that was taken out of its log f. */
  record Levelled(Density density, double constant) {}

  /** The same without any constant of at least this size. Null if it takes none out. */
  default @Nullable Levelled levelled(double large) {
    return null;
  }

  /** f as a pairwise model with no constraint, or null if it is none. */
  default @Nullable Pairwise pairwise() {
    return null;
  }

  /**
   * The size of the largest term of log f, which sets how far sums of them are rounded; 0 if it is
   * not known.
   */
  default double largestTerm() {
    Pairwise pairs = pairwise();
    double largest = 0;
    for (int i = 0; pairs != null && i < pairs.dimension(); i++) {
      largest = Math.max(largest, Math.abs(pairs.ownLogRatio(i, 0)));
      for (int k = 0; k < pairs.degree(i); k++) {
        largest = Math.max(largest, Math.abs(pairs.coupling(i, k)));
      }
    }
    return largest;
  }

  /**
   * A user's log f at any counts, even outside the support that Sojourn assumes; null if there is
   * no such formula.
   */
  default @Nullable ToDoubleFunction<int[]> formula() {
    return null;
  }

  /**
   * Sets of binary components that gain only once all of them are 1, so that single steps would not
   * find the gain. An entry ~i stands for a component i that must be 0.
   */
  default List<int[]> leaps() {
    return List.of();
  }

  /**
   * A count that no component passes with any probability that a double can hold, if one is known.
   */
  default int highestCount() {
    return isBinary() ? 1 : Integer.MAX_VALUE;
  }

  /** Whether log f is linear in the counts wherever it is finite. */
  default boolean isLinear() {
    return false;
  }

  /** Whether its states are {@link State#tabled}. */
  default boolean isTabled() {
    return false;
  }

  /** A chain's view of f at these counts, which it goes on to change in place. */
  State newState(Kernel kernel, int[] counts);

  /** A chain's jump rates at these counts. The energy is right only if it is asked for. */
  default Rates newRates(Kernel kernel, int[] counts, Rule rule, boolean tracksEnergy) {
    return new TreeRates(newState(kernel, counts), rule);
  }

  /** Roughly the nanoseconds that a visit in a sweep takes. It sizes default runs and rounds. */
  default double visitCost() {
    return 10;
  }

  /** Roughly the nanoseconds that a jump takes. */
  default double jumpCost() {
    return 100;
  }

  /** Whether lowering any count keeps f positive, as Theorem 1 needs. */
  default boolean isDownwardClosed() {
    return true;
  }

  /**
   * What keeps the paper's samplers from it and what to use instead, as the end of a sentence; or
   * null.
   */
  default @Nullable String obstacleToPoints() {
    return isDownwardClosed()
        ? null
        : "which the zeros in this model's tables break; use elimination or gibbs, which have no"
            + " points";
  }

  /** Why local moves may not connect its states, as a clause; or null if they do. */
  default @Nullable String splitSupport() {
    return isDownwardClosed() ? null : "the zeros in the tables may split the support into parts";
  }

  /** Whether a run should report the share of time for which each rate is zero. */
  default boolean reportsBlocking() {
    return false;
  }

  /** Where blocking is reported: a route's offered load. */
  default double load(int route) {
    throw new UnsupportedOperationException();
  }

  /** Where blocking is reported: whether a route shares no link. */
  default boolean isAlone(int route) {
    return false;
  }

  /** Roughly the mean count, where log f is linear; otherwise 1. */
  default double typicalCount() {
    return 1;
  }

  /** f on the {@code free} components alone, with the others held at their {@code counts}. */
  default Density clamp(int[] free, int[] counts) {
    return new ClampedDensity(this, free, counts);
  }

  /** For a density with sites: f given the states of some, which stay among its sites. */
  default Density given(Map<Integer, Integer> states) {
    throw new UnsupportedOperationException();
  }

  /** For a density with sites: f times these tables, as logs. */
  default Density times(List<Factor> more) {
    throw new UnsupportedOperationException();
  }

  /** Whether f is positive at these counts. */
  default boolean allows(int[] counts) {
    return isDownwardClosed()
        ? Starts.canClimbTo(this, counts)
        : Double.isFinite(newState(Kernels.scalar(), counts).energy());
  }

  /** New counts at which f is positive. They are zero wherever the support is downward closed. */
  default int[] firstState() {
    return new int[dimension()];
  }

  /** A random start that is likelier than a dispersed one, or null if it knows of none. */
  default int @Nullable [] likelyStart(Randomness random) {
    return null;
  }

  /** A start far from the first state: random, or if {@code high}, near the top of the support. */
  default int[] disperse(Randomness random, boolean high) {
    return Starts.dispersed(this, random, high);
  }
}
