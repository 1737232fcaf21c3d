package org.sojourn.own.formula;

import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.Gamma;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * The functions whose Java forms differ from NumPy's and SciPy's, at their poles or in rounding.
 */
final class Special {
  private static final double LOG_TWO = Math.log(2);
  private static final double ROOT_HALF = Math.sqrt(0.5);

  /** A binomial coefficient with no more factors than this is multiplied out. */
  private static final int MOST_FACTORS = 20;

  private Special() {}

  /** It is exact at the powers of two. */
  static double log2(double x) {
    int exponent = Math.getExponent(x);
    return x == Math.scalb(1.0, exponent) && Double.isFinite(x) ? exponent : Math.log(x) / LOG_TWO;
  }

  static double logAddExp(double a, double b) {
    return a == b ? a + LOG_TWO : Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
  }

  static double power(double a, double b) {
    return a == 1 || (a == -1 && Double.isInfinite(b)) ? 1 : Math.pow(a, b);
  }

  private static boolean isPole(double x) {
    return x <= 0 && x == Math.rint(x);
  }

  static double gamma(double x) {
    return x == 0 ? 1 / x : Gamma.value(x);
  }

  /** The log of the absolute value of Γ. */
  static double logGamma(double x) {
    if (Double.isInfinite(x)) {
      return x;
    }
    if (isPole(x)) {
      return Double.POSITIVE_INFINITY;
    }
    return x < 0
        ? Math.log(Math.PI / Math.abs(Math.sin(Math.PI * (x - Math.rint(x))))) - logGamma(1 - x)
        : LogGamma.value(x);
  }

  static double digamma(double x) {
    if (isPole(x)) {
      return x == 0 ? -1 / x : Double.NaN;
    }
    if (x < 0) {
      return digamma(1 - x) - Math.PI / Math.tan(Math.PI * (x - Math.rint(x)));
    }
    // The library's series is good to 1e-8 where it starts, and to the last digit from here.
    double shift = 0;
    double from = x;
    for (; from < 200; from++) {
      shift -= 1 / from;
    }
    return Digamma.value(from) + shift;
  }

  static double logBeta(double a, double b) {
    if (a > 0 && b > 0 && Double.isFinite(a + b)) {
      return LogBeta.value(a, b);
    }
    if (isPole(a) || isPole(b)) {
      double pole = isPole(a) ? a : b;
      double other = isPole(a) ? b : a;
      // Two poles cancel where the sum has one too.
      return other > 0 && isPole(pole + other)
          ? logBeta(1 - pole - other, other)
          : Double.POSITIVE_INFINITY;
    }
    return logGamma(a) + logGamma(b) - logGamma(a + b);
  }

  static double binomial(double n, double k) {
    if (n < 0 && isPole(n)) {
      return Double.NaN;
    }
    double factors = n == Math.rint(n) && k == Math.rint(k) ? Math.min(k, n - k) : k;
    if (factors == Math.rint(factors) && factors < MOST_FACTORS) {
      double product = factors < 0 ? 0 : 1;
      for (int i = 1; i <= factors; i++) {
        product = product * (n - factors + i) / i;
      }
      return product;
    }
    return k > -1 && n - k > -1 && n > -1
        ? Math.exp(-logBeta(n - k + 1, k + 1)) / (n + 1)
        : isPole(n - k + 1) ? 0 : gamma(n + 1) / gamma(k + 1) / gamma(n - k + 1);
  }

  /** The log of the standard normal distribution function. */
  static double logNormalBelow(double x) {
    return x < -1
        ? Math.log(Erfcx.value(-x * ROOT_HALF) / 2) - x * x / 2
        : Math.log1p(-Erfc.value(x * ROOT_HALF) / 2);
  }

  /** It has the sign of the divisor. */
  static double remainder(double a, double b) {
    double rest = a % b;
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
  }

  static double floorDivide(double a, double b) {
    if (b == 0) {
      return a / b;
    }
    double rest = a % b;
    return Math.rint((a - rest) / b) - (rest != 0 && (rest < 0) != (b < 0) ? 1 : 0);
  }
}
