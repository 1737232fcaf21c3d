package org.sojourn.own.terms;

import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.arrays.Padded;
import org.sojourn.kernel.functions.Exponentials;
import org.sojourn.own.formula.Op;

/**
 * A formula's functions over whole {@link Padded} rows of finite numbers. The common ones are built
 * from the kernel's exp and log, and from loops that the compiler vectorises. One thread owns it.
 */
final class RowFunctions {
  private final Exponentials passes;
  private final int end;
  private final double[] first;
  private final double[] second;
  private final double[] zeros;

  RowFunctions(Kernel kernel, int rows) {
    passes = Exponentials.of(kernel);
    end = Padded.FIRST + rows;
    first = Padded.filled(rows, 0);
    second = Padded.filled(rows, 0);
    zeros = Padded.filled(rows, 0);
  }

  /** The result must be neither input. */
  void apply(Op op, double[] a, double[] b, double[] result) {
    switch (op) {
      case ADD -> combine(1, a, 1, b, result);
      case SUBTRACT -> combine(1, a, -1, b, result);
      case NEGATIVE -> combine(-1, a, 0, zeros, result);
      case MULTIPLY, SQUARE -> multiply(a, b, result);
      case DIVIDE -> divide(a, b, result);
      case EXP -> passes.exp(a, result);
      case LOG -> passes.log(a, result);
      case LOG1P -> logOnePlus(a, result);
      case LOGADDEXP -> logAddExp(a, b, result);
      case LOG_EXPIT -> {
        combine(-1, a, 0, zeros, second);
        logAddExp(second, zeros, result);
        combine(-1, result, 0, zeros, result);
      }
      case EXPIT -> expit(a, result);
      default -> {
        for (int i = Padded.FIRST; i < result.length; i++) {
          result[i] = op.apply(a[i], b[i]);
        }
      }
    }
  }

  private static void combine(double x, double[] a, double y, double[] b, double[] result) {
    for (int i = Padded.FIRST; i < result.length; i++) {
      result[i] = x * a[i] + y * b[i];
    }
  }

  private static void multiply(double[] a, double[] b, double[] result) {
    for (int i = Padded.FIRST; i < result.length; i++) {
      result[i] = a[i] * b[i];
    }
  }

  private static void divide(double[] a, double[] b, double[] result) {
    for (int i = Padded.FIRST; i < result.length; i++) {
      result[i] = a[i] / b[i];
    }
  }

  private void expit(double[] a, double[] result) {
    combine(-1, a, 0, zeros, first);
    passes.exp(first, result);
    for (int i = Padded.FIRST; i < result.length; i++) {
      result[i] = 1 / (1 + result[i]);
    }
  }

  /** The last term restores what rounding took from x in 1 + x. */
  private void logOnePlus(double[] a, double[] result) {
    double[] sum = first;
    for (int i = Padded.FIRST; i < sum.length; i++) {
      sum[i] = 1 + a[i];
    }
    passes.log(sum, result);
    for (int i = Padded.FIRST; i < sum.length; i++) {
      result[i] += (a[i] - (sum[i] - 1)) / sum[i];
    }
  }

  /** Its error is small beside 1, which is all that a term of a log probability needs. */
  private void logAddExp(double[] a, double[] b, double[] result) {
    double[] sum = first;
    for (int i = Padded.FIRST; i < sum.length; i++) {
      result[i] = -Math.abs(a[i] - b[i]);
    }
    passes.exp(result, sum);
    for (int i = Padded.FIRST; i < sum.length; i++) {
      sum[i] += 1;
    }
    passes.log(sum, result);
    for (int i = Padded.FIRST; i < sum.length; i++) {
      result[i] += Math.max(a[i], b[i]);
    }
  }

  /**
   * Over the rows, without their padding. Four sums keep the additions from waiting on each other.
   */
  double dot(double[] a, double[] b) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = Padded.FIRST;
    for (; i + 3 < end; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < end; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }
}
