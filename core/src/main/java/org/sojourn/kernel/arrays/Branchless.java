package org.sojourn.kernel.arrays;

/** Choices made by arithmetic, for tests whose outcome a branch predictor cannot learn. */
public final class Branchless {
  private Branchless() {}

  /** 1 if a is below b, and otherwise 0. Neither may be NaN. */
  public static int below(double a, double b) {
    return (int) (Double.doubleToRawLongBits(a - b) >>> 63);
  }

  /** {@code ifOne} when the bit is 1, and {@code ifZero} when it is 0. */
  public static double choose(int bit, double ifOne, double ifZero) {
    long mask = -(long) bit;
    return Double.longBitsToDouble(
        (Double.doubleToRawLongBits(ifOne) & mask) | (Double.doubleToRawLongBits(ifZero) & ~mask));
  }
}
