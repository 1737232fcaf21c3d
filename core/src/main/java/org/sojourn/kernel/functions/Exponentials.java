package org.sojourn.kernel.functions;

import static org.sojourn.kernel.arrays.DoubleBits.FRACTION;
import static org.sojourn.kernel.arrays.DoubleBits.LOG_TWO;
import static org.sojourn.kernel.arrays.DoubleBits.ONE;
import static org.sojourn.kernel.arrays.DoubleBits.ROOT_HALF;
import static org.sojourn.kernel.arrays.DoubleBits.WHOLE;
import static org.sojourn.kernel.arrays.DoubleBits.WHOLE_BIAS;

import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.arrays.Padded;

/**
 * Passes of exp and log over {@link Padded} rows, good to a few units in the last place. The input
 * and the result must be different rows. None allocates, and threads may share them. The scalar and
 * the vector ones do the same roundings in the same order.
 */
public final class Exponentials {
  /** Within this of zero, a power of e is a normal double. */
  static final double LARGEST_POWER = 700;

  /** The first bits of log 2, whose multiples are exact, and the rest. */
  static final double LOG_TWO_HIGH = 0x1.62e42feep-1;

  static final double LOG_TWO_LOW = 0x1.a39ef35793c76p-33;

  /**
   * Adding it rounds to a whole number, and leaves that number's biased exponent in the lowest
   * bits.
   */
  static final double ROUNDER = 0x1.8p52 + 1023;

  /** One pass. It returns false if some input was outside the range that it covers. */
  interface Pass {
    boolean run(double[] input, double[] result);
  }

  private static final Exponentials SCALAR =
      new Exponentials(Exponentials::scalarExp, Exponentials::scalarLog);

  private final Pass exp;
  private final Pass log;

  Exponentials(Pass exp, Pass log) {
    this.exp = exp;
    this.log = log;
  }

  public static Exponentials of(Kernel kernel) {
    return kernel.usesVectors() ? VectorExponentials.PASSES : SCALAR;
  }

  public void exp(double[] input, double[] result) {
    if (!run(exp, input, result)) {
      for (int i = Padded.FIRST; i < input.length; i++) {
        result[i] = Math.abs(input[i]) <= LARGEST_POWER ? result[i] : Math.exp(input[i]);
      }
    }
  }

  public void log(double[] input, double[] result) {
    if (!run(log, input, result)) {
      for (int i = Padded.FIRST; i < input.length; i++) {
        result[i] = isNormal(input[i]) ? result[i] : Math.log(input[i]);
      }
    }
  }

  /** Both passes go through this call, so each is compiled alone. */
  private static boolean run(Pass pass, double[] input, double[] result) {
    return pass.run(input, result);
  }

  private static boolean isNormal(double x) {
    return x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE;
  }

  /** e^x = 2^k·e^r, and e^r is Padé's (E + O)/(E − O), where E is even in r and O is odd. */
  private static boolean scalarExp(double[] input, double[] result) {
    boolean covered = true;
    for (int i = Padded.FIRST; i < input.length; i++) {
      double x = input[i];
      double rounded = x * (1 / LOG_TWO) + ROUNDER;
      double k = rounded - ROUNDER;
      double r = x - k * LOG_TWO_HIGH - k * LOG_TWO_LOW;
      double z = r * r;
      double even = ((z * (1.0 / 665280) + 1.0 / 792) * z + 5.0 / 44) * z + 1;
      double odd = ((z * (1.0 / 15840) + 1.0 / 66) * z + 0.5) * r;
      result[i] =
          (even + odd)
              / (even - odd)
              * Double.longBitsToDouble(Double.doubleToRawLongBits(rounded) << 52);
      covered &= Math.abs(x) <= LARGEST_POWER;
    }
    return covered;
  }

  /** x = 2^k·m with m near 1, and log m is the series of 2·atanh((m − 1)/(m + 1)). */
  private static boolean scalarLog(double[] input, double[] result) {
    boolean covered = true;
    for (int i = Padded.FIRST; i < input.length; i++) {
      long shifted = Double.doubleToRawLongBits(input[i]) + (ONE - ROOT_HALF);
      double m = Double.longBitsToDouble((shifted & FRACTION) + ROOT_HALF);
      double k = Double.longBitsToDouble(shifted >>> 52 | WHOLE) - WHOLE_BIAS;
      double s = (m - 1) / (m + 1);
      double z = s * s;
      double w = z * z;
      double even = (((w * (2.0 / 17) + 2.0 / 13) * w + 2.0 / 9) * w + 2.0 / 5) * w + 2;
      double odd = (((w * (2.0 / 19) + 2.0 / 15) * w + 2.0 / 11) * w + 2.0 / 7) * w + 2.0 / 3;
      result[i] = k * LOG_TWO + (odd * z + even) * s;
      covered &= isNormal(input[i]);
    }
    return covered;
  }
}
