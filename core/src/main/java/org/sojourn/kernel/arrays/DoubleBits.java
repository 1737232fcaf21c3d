package org.sojourn.kernel.arrays;

/** What a logarithm that is written out needs, to split a double into 2^k·m with m near 1. */
public final class DoubleBits {
  public static final double LOG_TWO = 0x1.62e42fefa39efp-1;
  public static final long ONE = Double.doubleToRawLongBits(1);
  public static final long ROOT_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));
  public static final long FRACTION = (1L << 52) - 1;

  /** With a biased exponent in its lowest bits, this is that exponent plus {@link #WHOLE_BIAS}. */
  public static final long WHOLE = Double.doubleToRawLongBits(0x1p52);

  public static final double WHOLE_BIAS = 0x1p52 + Double.MAX_EXPONENT;

  private DoubleBits() {}
}
