package org.sojourn.kernel.random;

import static org.sojourn.kernel.arrays.DoubleBits.FRACTION;
import static org.sojourn.kernel.arrays.DoubleBits.LOG_TWO;
import static org.sojourn.kernel.arrays.DoubleBits.ONE;
import static org.sojourn.kernel.arrays.DoubleBits.ROOT_HALF;
import static org.sojourn.kernel.arrays.DoubleBits.WHOLE;
import static org.sojourn.kernel.arrays.DoubleBits.WHOLE_BIAS;
import static org.sojourn.kernel.arrays.Padded.FIRST;

import org.apache.commons.rng.core.source64.SplitMix64;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.arrays.Padded;

/**
 * A XoRoShiRo128++ stream for each place in a padded row, so that a kernel can fill the row at
 * once, with uniforms u or unit exponentials −log u. The logarithm is written out, because the
 * Vector API's own rounds differently once compiled.
 */
public final class Streams {

  /** Taken from a number in [1, 2), it leaves the middle of one of 2^52 equal parts of (0, 1). */
  static final double NEARLY_ONE = Math.nextDown(1.0);

  final long[] lows;
  final long[] highs;

  /** Scratch: each k, as WHOLE_BIAS + k. */
  final double[] exponents;

  /** Starts each stream at a random place in the generator's cycle of 2^128 draws. */
  public Streams(int size, Randomness random) {
    exponents = Padded.filled(size, 0);
    lows = new long[exponents.length];
    highs = new long[lows.length];
    for (int i = FIRST; i < lows.length; i++) {
      SplitMix64 mixer = new SplitMix64(random.source().nextLong());
      lows[i] = mixer.next();
      highs[i] = mixer.next();
    }
  }

  /** The scalar kernel's pass. */
  public void uniforms(double[] row) {
    for (int i = FIRST; i < row.length; i++) {
      long low = lows[i];
      long bits = Long.rotateLeft(low + highs[i], 17) + low;
      long mixed = low ^ highs[i];
      lows[i] = Long.rotateLeft(low, 49) ^ mixed ^ (mixed << 21);
      highs[i] = Long.rotateLeft(mixed, 28);
      row[i] = Double.longBitsToDouble((bits >>> 12) | ONE) - NEARLY_ONE;
    }
  }

  /**
   * The scalar kernel's pass. With u = m·2^k and m within √2 of 1, log m is 2 artanh s for s = (m −
   * 1)/(m + 1), and ten terms of that series leave out less than a rounding. The compiler makes
   * vector code of the last two loops only while they stand apart.
   */
  public void minusLogs(double[] row) {
    for (int i = FIRST; i < row.length; i++) {
      long shifted = Double.doubleToRawLongBits(row[i]) + (ONE - ROOT_HALF);
      row[i] = Double.longBitsToDouble((shifted & FRACTION) + ROOT_HALF);
      exponents[i] = Double.longBitsToDouble((shifted >>> 52) | WHOLE);
    }
    for (int i = FIRST; i < row.length; i++) {
      row[i] = (row[i] - 1) / (row[i] + 1);
    }
    for (int i = FIRST; i < row.length; i++) {
      double s = row[i];
      double z = s * s;
      double w = z * z;
      double even = (((w * (2.0 / 17) + 2.0 / 13) * w + 2.0 / 9) * w + 2.0 / 5) * w + 2;
      double odd = (((w * (2.0 / 19) + 2.0 / 15) * w + 2.0 / 11) * w + 2.0 / 7) * w + 2.0 / 3;
      row[i] = (exponents[i] - WHOLE_BIAS) * -LOG_TWO - (odd * z + even) * s;
    }
  }

  public void transfer(Archive archive) {
    for (int i = FIRST; i < lows.length; i++) {
      lows[i] = archive.value(lows[i]);
      highs[i] = archive.value(highs[i]);
    }
  }
}
