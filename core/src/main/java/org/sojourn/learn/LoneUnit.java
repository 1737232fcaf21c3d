package org.sojourn.learn;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The parameters that give a unit with no couplings a wanted mean and variance, by bisection. */
final class LoneUnit {
  private static final int HALVINGS = 30;

  /** The counts that are summed over end where the refractory term reaches e^9. */
  private static final double LAST_EXPONENT = 9;

  /** log π less the terms of the bias and the self weight. */
  private final double[] base;

  private final double a1;

  LoneUnit(Family family, double a1) {
    this.a1 = a1;
    base = new double[family == Family.BINARY ? 2 : 2 + (int) (LAST_EXPONENT / a1)];
    for (int count = 1; family == Family.COUNTS && count < base.length; count++) {
      base[count] = base[count - 1] - Math.exp(a1 * (count - 1)) - Math.log(count);
    }
  }

  double bias(double mean, double selfWeight) {
    return solve(-500, 500, bias -> moment(bias, selfWeight, 1), mean);
  }

  /** Wᵢᵢ, which is 0 for a binary unit. At a fixed mean, the variance rises with it. */
  double selfWeight(double mean, double meanSquare) {
    return base.length == 2
        ? 0
        : solve(-1, 30 * a1, weight -> moment(bias(mean, weight), weight, 2), meanSquare);
  }

  private static double solve(
      double least, double most, DoubleUnaryOperator rising, double wanted) {
    double low = least;
    double high = most;
    for (int halving = 0; halving < HALVINGS; halving++) {
      double middle = (low + high) / 2;
      if (rising.applyAsDouble(middle) < wanted) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private double moment(double bias, double selfWeight, int power) {
    IntToDoubleFunction log = count -> base[count] + count * (bias + selfWeight * (count - 1) / 2);
    double top = IntStream.range(0, base.length).mapToDouble(log).max().orElse(0);
    double total = 0;
    double sum = 0;
    for (int count = 0; count < base.length; count++) {
      double weight = Math.exp(log.applyAsDouble(count) - top);
      total += weight;
      sum += weight * (power == 1 ? count : count * count);
    }
    return sum / total;
  }
}
