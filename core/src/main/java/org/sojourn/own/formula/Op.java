package org.sojourn.own.formula;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.Erfc;

/**
 * What a node of a {@link Formula} does with its inputs. The functions have the names and the
 * meanings that NumPy and scipy.special give them, and saved models use those names.
 */
@SuppressWarnings("ImmutableEnumChecker") // Each function is free of state.
public enum Op {
  VARIABLE,
  CONSTANT,

  /** The sum of its inputs times their weights. */
  SUM,

  /** Its second input if the first is not zero, and otherwise its third. */
  WHERE,

  /** The entry of a table that its input numbers. */
  LOOKUP,

  /** The one among its other inputs that the first numbers. */
  PICK,

  NEGATIVE(Trend.MONOTONE, x -> -x),
  ABSOLUTE(Trend.EVEN, x -> Math.abs(x)),
  SQUARE(Trend.EVEN, x -> x * x),
  SQRT(Trend.MONOTONE, Math::sqrt),
  CBRT(Trend.MONOTONE, Math::cbrt),
  EXP(Trend.MONOTONE, Math::exp),
  EXPM1(Trend.MONOTONE, Math::expm1),
  LOG(Trend.MONOTONE, Math::log),
  LOG2(Trend.MONOTONE, Special::log2),
  LOG10(Trend.MONOTONE, Math::log10),
  LOG1P(Trend.MONOTONE, Math::log1p),
  SIN(Trend.WAVE, Math::sin),
  COS(Trend.WAVE, Math::cos),
  TAN(Trend.UNKNOWN, Math::tan),
  ARCSIN(Trend.MONOTONE, Math::asin),
  ARCCOS(Trend.MONOTONE, Math::acos),
  ARCTAN(Trend.MONOTONE, Math::atan),
  SINH(Trend.MONOTONE, Math::sinh),
  COSH(Trend.EVEN, Math::cosh),
  TANH(Trend.MONOTONE, Math::tanh),
  EXPIT(Trend.MONOTONE, x -> 1 / (1 + Math.exp(-x))),
  LOG_EXPIT(Trend.MONOTONE, x -> -Special.logAddExp(0, -x)),
  LOGIT(Trend.MONOTONE, x -> Math.log(x / (1 - x))),
  GAMMA(Trend.GAMMA, Special::gamma),
  GAMMALN(Trend.GAMMA, Special::logGamma),
  PSI(Trend.UNKNOWN, Special::digamma),
  ERF(Trend.MONOTONE, (DoubleUnaryOperator) Erf::value),
  ERFC(Trend.MONOTONE, Erfc::value),
  LOG_NDTR(Trend.MONOTONE, Special::logNormalBelow),
  SIGN(Trend.STEPS, x -> Math.signum(x)),
  FLOOR(Trend.STEPS, Math::floor),
  CEIL(Trend.STEPS, Math::ceil),
  RINT(Trend.STEPS, Math::rint),
  TRUNC(Trend.STEPS, x -> x < 0 ? Math.ceil(x) : Math.floor(x)),

  ADD(Trend.MONOTONE, (a, b) -> a + b),
  SUBTRACT(Trend.MONOTONE, (a, b) -> a - b),
  MULTIPLY(Trend.MONOTONE, (a, b) -> a * b),
  DIVIDE(Trend.MONOTONE, (a, b) -> a / b),
  POWER(Trend.MONOTONE, Special::power),
  MAXIMUM(Trend.MONOTONE, (a, b) -> Math.max(a, b)),
  MINIMUM(Trend.MONOTONE, (a, b) -> Math.min(a, b)),
  LOGADDEXP(Trend.MONOTONE, Special::logAddExp),
  XLOGY(Trend.MONOTONE, (a, b) -> a == 0 && !Double.isNaN(b) ? 0 : a * Math.log(b)),
  XLOG1PY(Trend.MONOTONE, (a, b) -> a == 0 && !Double.isNaN(b) ? 0 : a * Math.log1p(b)),
  BETALN(Trend.MONOTONE, Special::logBeta),
  BINOM(Trend.UNKNOWN, Special::binomial),
  ARCTAN2(Trend.JUMPS, Math::atan2),
  FLOOR_DIVIDE(Trend.STEPS, Special::floorDivide),
  REMAINDER(Trend.JUMPS, Special::remainder),
  FMOD(Trend.JUMPS, (a, b) -> a % b),
  BITWISE_AND(Trend.JUMPS, (a, b) -> (double) ((long) a & (long) b)),
  BITWISE_OR(Trend.JUMPS, (a, b) -> (double) ((long) a | (long) b)),
  BITWISE_XOR(Trend.JUMPS, (a, b) -> (double) ((long) a ^ (long) b)),
  EQUAL(Trend.TEST, (a, b) -> a == b ? 1 : 0),
  NOT_EQUAL(Trend.TEST, (a, b) -> a != b ? 1 : 0),
  LESS(Trend.TEST, (a, b) -> a < b ? 1 : 0),
  LESS_EQUAL(Trend.TEST, (a, b) -> a <= b ? 1 : 0),

  /** An index into so many places, counted from the end if it is negative; NaN if there is none. */
  INDEX(Trend.JUMPS, (a, b) -> a >= b || a < -b ? Double.NaN : a < 0 ? a + b : a);

  /** How a function's value follows its inputs, which is what {@link Ranges} needs to know. */
  enum Trend {
    /** Where it is defined, it only rises or only falls with each input. */
    MONOTONE,
    /** The same, by steps between whole numbers. */
    STEPS,
    /** It rises with the size of its input. */
    EVEN,
    /** For a positive input it falls to one minimum, and then rises. */
    GAMMA,
    /** It lies from −1 to 1. */
    WAVE,
    /** It is 0 or 1. */
    TEST,
    JUMPS,
    UNKNOWN
  }

  final Trend trend;

  /** The inputs of a function, or 0 for any other node. */
  public final int arity;

  private final DoubleBinaryOperator function;

  Op() {
    this(Trend.JUMPS, 0, (a, b) -> Double.NaN);
  }

  Op(Trend trend, DoubleUnaryOperator function) {
    this(trend, 1, (a, b) -> function.applyAsDouble(a));
  }

  Op(Trend trend, DoubleBinaryOperator function) {
    this(trend, 2, function);
  }

  Op(Trend trend, int arity, DoubleBinaryOperator function) {
    this.trend = trend;
    this.arity = arity;
    this.function = function;
  }

  /** A function's value. One with a single input ignores the second. */
  public double apply(double a, double b) {
    return function.applyAsDouble(a, b);
  }

  /** Whether a rounding error in an input can make its value jump. */
  public boolean jumps() {
    return this != SUM && (trend == Trend.STEPS || trend == Trend.TEST || trend == Trend.JUMPS);
  }
}
