package org.sojourn.fit.ascent;

import java.util.Arrays;
import org.sojourn.fit.Conditionals;
import org.sojourn.fit.Form;
import org.sojourn.fit.Patterns;
import org.sojourn.kernel.arrays.Dense;

/**
 * Estimates a network's moments from its states. In each product, one unit's count gives way to its
 * mean given the others. That keeps the expectation and takes out most of the noise, above all for
 * pairs too rare ever to be drawn. One thread owns it.
 */
final class FreeMoments {
  /** An evenly spaced share of the states. */
  final Patterns kept;

  private final Form form;
  private final Conditionals conditionals;
  private final long keptApart;
  private final double[] means;
  private final double[] countSums;
  private final double[] sums;

  /** By unit: the sums of its count times each unit's conditional mean. */
  private final double[][] products;

  private long states;

  FreeMoments(Form form, double[] parameters, double keptShare) {
    this.form = form;
    conditionals = new Conditionals(form, parameters);
    // An odd gap takes the walkers in turn.
    keptApart = (long) (1 / keptShare) | 1;
    kept = new Patterns(form.units());
    means = new double[form.units()];
    countSums = new double[form.units()];
    sums = new double[form.size()];
    products = new double[form.units()][form.units()];
  }

  void add(int[] counts) {
    if (states++ % keptApart == 0) {
      kept.add(counts);
    }
    System.arraycopy(conditionals.biases, 0, means, 0, means.length);
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] != 0) {
        Dense.addScaled(means, counts[i], conditionals.couplings[i]);
      }
    }
    for (int i = 0; i < means.length; i++) {
      means[i] = form.isBinary() ? 1 / (1 + Math.exp(-means[i])) : meanCount(i, means[i]);
    }
    Dense.addScaled(sums, 1, means);
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] != 0) {
        countSums[i] += counts[i];
        Dense.addScaled(products[i], counts[i], means);
      }
    }
  }

  /** It also sums the statistic of the unit's weight to itself. */
  private double meanCount(int unit, double field) {
    double total = 0;
    double first = 0;
    double second = 0;
    for (int y = conditionals.weigh(unit, field) - 1; y >= 0; y--) {
      // Summing the sums from the top gives Σ wy and Σ wy(y − 1)/2.
      second += first;
      first += total;
      total += conditionals.weights[y];
    }
    sums[form.place(unit, unit)] += second / total;
    return first / total;
  }

  double[] moments() {
    double[] moments = Arrays.stream(sums).map(sum -> sum / (double) states).toArray();
    for (int i = 0; i < means.length; i++) {
      for (int j = 0; j < i; j++) {
        moments[form.place(i, j)] = product(i, j, moments[i], moments[j]);
      }
    }
    return moments;
  }

  /**
   * The product comes from the rarest cell of the pair's table, which is a unit's mean times the
   * other's mean given that unit. So its error is a share of that cell, however small it is.
   */
  private double product(int i, int j, double meanI, double meanJ) {
    double rarest = Double.POSITIVE_INFINITY;
    double product = meanI * meanJ;
    for (int kind = form.isBinary() ? 0 : 3; kind < 4; kind++) {
      int a = kind / 2;
      int b = kind % 2;
      double byI = cell(a, b, products[i][j], countSums[i], sums[j], (double) states);
      double byJ = cell(a, b, products[j][i], sums[i], countSums[j], (double) states);
      double seen = side(a, countSums[i], (double) states) + side(b, countSums[j], (double) states);
      double cell = (byI * side(a, meanI, 1) + byJ * side(b, meanJ, 1)) / seen;
      if (seen == 0) {
        return meanI * meanJ;
      } else if (cell < rarest) {
        rarest = cell;
        product = (a == b ? 1 : -1) * (cell - cell(a, b, 0, meanI, meanJ, 1));
      }
    }
    return product;
  }

  /** The part of a whole in which a unit has this value. */
  private static double side(int value, double on, double whole) {
    return value == 1 ? on : whole - on;
  }

  /** The part in which two units have the values a and b. */
  private static double cell(int a, int b, double both, double first, double second, double whole) {
    return side(b, side(a, both, second), side(a, first, whole));
  }
}
