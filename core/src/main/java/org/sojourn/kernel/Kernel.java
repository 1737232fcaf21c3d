package org.sojourn.kernel;

import org.sojourn.kernel.random.Streams;
import org.sojourn.kernel.slots.ShortSlots;

/**
 * The passes that a jump makes over all components. No method allocates, and threads may share a
 * kernel.
 *
 * <p>The rate passes multiply {@code products} by {@code column}, form each component's rate from
 * its product p and its factors, and leave running sums for a {@link Selector}. Their arrays are
 * laid out by {@link Padded}. Every kernel does the same roundings in the same order, so a seed
 * gives the same path on all of them.
 */
public interface Kernel {
  /** Either "vector" or "scalar". */
  String name();

  /** Whether it runs on the Vector API. */
  default boolean usesVectors() {
    return false;
  }

  /** Multiplies the products by the column. */
  void multiply(double[] products, double[] column);

  /** The rate is p·up. */
  void arrivals(double[] products, double[] column, double[] up, double[] sums);

  /** The rate is p + |p|, so a negative product is switched off with no factor to store. */
  void signed(double[] products, double[] column, double[] sums);

  /** The rate is p·up + down. */
  void birthDeath(double[] products, double[] column, double[] up, double[] down, double[] sums);

  /** The rate is p·up + down/p. */
  void sqrt(double[] products, double[] column, double[] up, double[] down, double[] sums);

  /** The rate is min(1, p·up) + min(1, down/p). */
  void min(double[] products, double[] column, double[] up, double[] down, double[] sums);

  /** The rate is h(p·up) + h(down/p) with h(z) = z/(1 + z), over one common denominator. */
  void barker(double[] products, double[] column, double[] up, double[] down, double[] sums);

  /** Fills a padded row with a uniform on (0, 1) from each stream. */
  void uniforms(Streams streams, double[] row);

  /** Fills a padded row with a unit exponential from each stream. */
  void exponentials(Streams streams, double[] row);

  /** Finds each slot's thresholds from its positions and hazards. */
  void thresholds(ShortSlots slots);

  /** Replaces each slot's positions by those that arrive at its scale. */
  void positions(ShortSlots slots);

  /** Adds a·x + b·y to a padded row, reading x and y from {@code shift} places further on. */
  void addCombination(double[] row, double a, double[] x, double b, double[] y, int shift);
}
