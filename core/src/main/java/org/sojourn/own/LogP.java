package org.sojourn.own;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Factor;
import org.sojourn.kernel.Kernel;

/** A user's log probability within some bounds. It is immutable and shared. */
public interface LogP {
  /** The most entries in one of its {@link #tables}. */
  int LARGEST_TABLE = 1 << 20;

  /** Takes the terms of a quadratic function of bits. */
  interface Quadratic {
    void constant(double value);

    void linear(int component, double value);

    void pair(int one, int other, double value);
  }

  /** A new evaluator, which must be reset before it is used. */
  Evaluator evaluator(Kernel kernel);

  /** Roughly the nanoseconds that weighing a step of one component takes. */
  double cost();

  /** Roughly how many components a step touches. */
  double neighbours();

  /** Whether what a step touches was worked out from its terms, and not taken on trust. */
  default boolean knowsItsTerms() {
    return false;
  }

  /** Whether it is proved to be finite at every state within the bounds. */
  default boolean isFinite() {
    return false;
  }

  /**
   * Its terms as tables over the components, or null if they would be too large. Where a state is
   * not wanted, its entries may be −∞ instead.
   */
  @Nullable List<Factor> tables(Predicate<int[]> wanted);

  /** If it is a quadratic function of bits, gives its terms to the reader and returns true. */
  default boolean listQuadratic(Quadratic reader) {
    return false;
  }
}
