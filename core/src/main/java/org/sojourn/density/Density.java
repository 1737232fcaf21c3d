package org.sojourn.density;

import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Randomness;

/**
 * The paper's f, on components. It is immutable and shared. A new kind of target implements this
 * and a {@link State}, and then works with every sampler.
 */
public interface Density {
  int dimension();

  /** Whether no count can pass 1. */
  boolean isBinary();

  /** Whether its states are {@link Tabled}. */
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

  /** Whether a run should report the share of time for which each rate is zero. */
  default boolean reportsBlocking() {
    return false;
  }

  /** f on the {@code free} components alone, with the others held at their {@code counts}. */
  default Density clamp(int[] free, int[] counts) {
    return new ClampedDensity(this, free, counts);
  }

  /** A start far from zero: random, or if {@code high}, near the top of the support. */
  default int[] disperse(Randomness random, boolean high) {
    return Starts.dispersed(this, random, high);
  }
}
