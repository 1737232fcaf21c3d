package org.sojourn.sampler.walkers;

import java.util.function.IntFunction;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.SamplerKind;

/** A model laid out for one kind of {@link Walkers}. It is immutable and shared. */
public interface WalkerModel {
  /** How many walkers sweep together. */
  int walkers();

  /** The number of components. */
  int size();

  /** The most points that a component may hold. */
  int depth();

  /** Roughly the nanoseconds that a sweep of all the walkers takes. */
  double sweepCost();

  /** Roughly the nanoseconds that finding one of {@link Walkers#words} takes. */
  double wordCost();

  /** Starts every walker at β = 1, from the counts that {@code start} gives for it. */
  Walkers start(SamplerKind rule, Kernel kernel, Randomness random, IntFunction<int[]> start);
}
