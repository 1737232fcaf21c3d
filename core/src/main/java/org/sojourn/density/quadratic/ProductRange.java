package org.sojourn.density.quadratic;

import org.sojourn.density.Rule;

/**
 * Proves, before a run, that exp(field) cannot overflow in any state that a chain can reach.
 *
 * @param maxCount a count from which the rate up underflows to zero, whatever the other counts are,
 *     or {@link Integer#MAX_VALUE} if there is none within the tables' reach
 * @param maxField a bound on the size of every field, or infinity where products do not suit
 */
record ProductRange(int maxCount, double maxField) {
  private static final int MAX_TABULATED_COUNT = 127;
  private static final double UNDERFLOW = -750;

  /** Below this, the logarithm of a product keeps too few digits of the energy. */
  private static final double SMALLEST_WEIGHT = 1e-5;

  static ProductRange of(double[][] couplings, double[] biases, SelfTerm self) {
    int size = biases.length;
    double[] rise = new double[size];
    double[] fall = new double[size];
    double largest = 0;
    for (int i = 0; i < size; i++) {
      for (double coupling : couplings[i]) {
        rise[i] += Math.max(0, coupling);
        fall[i] += Math.max(0, -coupling);
      }
      largest = Math.max(largest, rise[i] + fall[i] + Math.abs(biases[i]));
    }
    int maxCount = 1;
    while (maxCount <= MAX_TABULATED_COUNT && canPass(maxCount, biases, rise, self)) {
      maxCount++;
    }
    if (maxCount > MAX_TABULATED_COUNT) {
      return new ProductRange(Integer.MAX_VALUE, Double.POSITIVE_INFINITY);
    }
    if (largest > 0 && largest < SMALLEST_WEIGHT) {
      return new ProductRange(maxCount, Double.POSITIVE_INFINITY);
    }
    double maxField = 0;
    for (int i = 0; i < size; i++) {
      double own = self.isBinary() ? 0 : Math.abs(self.diagonal()[i]);
      maxField =
          Math.max(maxField, Math.abs(biases[i]) + (Math.max(rise[i], fall[i]) + own) * maxCount);
    }
    return new ProductRange(maxCount, maxField);
  }

  private static boolean canPass(int count, double[] biases, double[] rise, SelfTerm self) {
    for (int i = 0; i < biases.length; i++) {
      // This bound is concave in the count, so once it is low and falling it stays low.
      double bound = biases[i] + rise[i] * count + self.logRatio(i, count);
      if (bound > UNDERFLOW || rise[i] + self.logRatio(i, count + 1) > self.logRatio(i, count)) {
        return true;
      }
    }
    return false;
  }

  /** Barker's pass squares the products, so it has half the room. */
  boolean suits(Rule rule) {
    return maxField <= (rule == Rule.BARKER ? 300 : 600);
  }
}
