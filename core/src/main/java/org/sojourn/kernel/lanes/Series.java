package org.sojourn.kernel.lanes;

import java.util.stream.IntStream;

/** The constants of the lanes' exp and log. Each is good to 3 parts in 10⁷. */
final class Series {
  /** Rates are held within 2^±100, so that no product of them overflows. */
  static final int LARGEST_POWER = Float.floatToRawIntBits(100);

  /** Adding it rounds a float to a whole number, which then stands in the lowest bits. */
  static final float ROUNDER = 0x1.8p23f;

  static final int ROOT_HALF = Float.floatToRawIntBits((float) Math.sqrt(0.5));
  static final int FRACTION = (1 << 23) - 1;
  static final float LOG_TWO = (float) StrictMath.log(2);

  static final float TWO_OVER_LOG_TWO = (float) (2 / StrictMath.log(2));

  // Taylor's series of 2^f.
  static final float E1 = term(1);
  static final float E2 = term(2);
  static final float E3 = term(3);
  static final float E4 = term(4);
  static final float E5 = term(5);
  static final float E6 = term(6);

  /** Metropolis takes half the flips whose ratio is this near 1, since all would be periodic. */
  static final float TIE = 1e-4f;

  private Series() {}

  private static float term(int k) {
    return (float)
        (StrictMath.pow(StrictMath.log(2), k)
            / IntStream.rangeClosed(1, k).reduce(1, (a, b) -> a * b));
  }
}
