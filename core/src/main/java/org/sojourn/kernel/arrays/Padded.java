package org.sojourn.kernel.arrays;

import java.util.Arrays;

/**
 * The layout of a kernel's arrays: whole rows of {@link #LANES} values, so no pass needs a tail.
 */
public final class Padded {
  /** Values in a row, whatever the width of the machine's vectors. */
  public static final int LANES = 8;

  /**
   * The index of component 0. An array's header takes 16 bytes, so under {@code
   * -XX:ObjectAlignmentInBytes=64} each row then fills one cache line.
   */
  public static final int FIRST = 6;

  private Padded() {}

  /** Room for {@code size} components, with {@code value} in every place. */
  public static double[] filled(int size, double value) {
    double[] array = new double[FIRST + (size + LANES - 1) / LANES * LANES];
    Arrays.fill(array, value);
    return array;
  }
}
