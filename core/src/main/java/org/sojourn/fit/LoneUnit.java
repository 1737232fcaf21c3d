package org.sojourn.fit;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.kernel.arrays.Dense;

/** The parameters that give a unit with no couplings a wanted mean and variance, by bisection. */
public final class LoneUnit {
  private static final int HALVINGS = 30;

  /** log π less the terms of the bias and the self weight. */
  private final double[] base;

  private final double a1;

  /** A binary unit has no refractory term. */
  public LoneUnit(@Nullable Refractory term) {
    a1 = term == null ? 0 : term.a1();
    base = new double[term == null ? 2 : term.highestCount() + 1];
    for (int count = 1; term != null && count < base.length; count++) {
      base[count] = base[count - 1] - Math.exp(a1 * (count - 1) + term.a0()) - Math.log(count);
    }
  }

  public double bias(double mean, double selfWeight) {
    return solve(-500, 500, bias -> moment(bias, selfWeight, 1), mean);
  }

  /** Wᵢᵢ, which is 0 for a binary unit. At a fixed mean, the variance rises with it. */
  public double selfWeight(double mean, double meanSquare) {
    return base.length == 2
        ? 0
        : solve(-4, 30 * a1, weight -> moment(bias(mean, weight), weight, 2), meanSquare);
  }

  /** Of a histogram of counts, at the parameters that match its mean and variance. */
  double logLikelihood(double[] histogram) {
    double cells = Arrays.stream(histogram).sum();
    double mean =
        IntStream.range(0, histogram.length).mapToDouble(y -> y * histogram[y]).sum() / cells;
    double weight =
        selfWeight(
            mean,
            IntStream.range(0, histogram.length).mapToDouble(y -> y * (y * histogram[y])).sum()
                / cells);
    double[] logs = logs(bias(mean, weight), weight);
    return Dense.dot(histogram, logs) - cells * Dense.logSum(logs);
  }

  private double[] logs(double bias, double selfWeight) {
    double[] logs = new double[base.length];
    Arrays.setAll(logs, count -> base[count] + count * (bias + selfWeight * (count - 1) / 2));
    return logs;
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
    double[] logs = logs(bias, selfWeight);
    double top = Double.NEGATIVE_INFINITY;
    for (double log : logs) {
      top = Math.max(top, log);
    }
    double total = 0;
    double sum = 0;
    for (int count = 0; count < base.length; count++) {
      double weight = logs[count] < top - 50 ? 0 : Math.exp(logs[count] - top);
      total += weight;
      sum += weight * (power == 1 ? count : count * count);
    }
    return sum / total;
  }
}
