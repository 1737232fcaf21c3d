package org.sojourn.learn.ascent;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.learn.start.Patterns;

/**
 * The covariance of the statistics over some sparse rows, with a little added to its diagonal. It
 * is never formed: conjugate gradients need only its products, and each costs two passes over the
 * rows' active pairs. Threads may share it.
 */
final class SparseCovariance {
  private static final int MOST_ITERATIONS = 150;

  private final int[] starts;
  private final int[] places;
  private final double[] weights;
  private final double[] means;
  private final double[] ridge;

  /**
   * Mixes some sets of rows in equal parts. A set too long for the budget of places gives only its
   * frequent rows and a share of the others.
   */
  SparseCovariance(List<Patterns> parts, double[] ridge, double mostPlaces) {
    this.ridge = ridge;
    IntArrayList ends = IntArrayList.of(0);
    IntArrayList all = new IntArrayList();
    DoubleArrayList shares = new DoubleArrayList();
    int[] own = new int[ridge.length];
    means = new double[ridge.length];
    for (Patterns part : parts) {
      double[] length = {0, 0};
      part.forEach((row, times) -> length[0] += Patterns.statistics(row.length));
      double thinning = Math.max(1, length[0] / mostPlaces);
      part.forEach(
          (row, times) -> {
            length[1] += times < thinning ? times : 0;
            if (times >= thinning || length[1] >= thinning) {
              length[1] -= times < thinning ? thinning : 0;
              double share = Math.max(times, thinning) / part.total() / parts.size();
              int count = part.places(row, own);
              all.addElements(all.size(), own, 0, count);
              ends.add(all.size());
              shares.add(share);
              for (int k = 0; k < count; k++) {
                means[own[k]] += share;
              }
            }
          });
    }
    double mass = shares.doubleStream().sum();
    Arrays.setAll(means, k -> means[k] / mass);
    starts = ends.toIntArray();
    places = all.toIntArray();
    weights = shares.doubleStream().map(share -> share / mass).toArray();
  }

  private double[] times(double[] vector) {
    double centre = Dense.dot(means, vector);
    double[] product = new double[vector.length];
    for (int row = 0; row < weights.length; row++) {
      double sum = -centre;
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        sum += vector[places[k]];
      }
      sum *= weights[row];
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        product[places[k]] += sum;
      }
    }
    for (int k = 0; k < product.length; k++) {
      product[k] += ridge[k] * vector[k];
    }
    return product;
  }

  /**
   * Its inverse times a vector. It stops once ten iterations together add less than this share to
   * the product of the two.
   */
  double[] solve(double[] right, double tolerance) {
    double[] solution = new double[right.length];
    double[] residual = right.clone();
    double[] direction = scaled(residual);
    double size = Dense.dot(residual, direction);
    double[] reached = new double[MOST_ITERATIONS + 1];
    for (int step = 0;
        step < MOST_ITERATIONS
            && size > 0
            && (step < 10 || reached[step] - reached[step - 10] > tolerance * reached[step]);
        step++) {
      double[] product = times(direction);
      double length = size / Dense.dot(direction, product);
      reached[step + 1] = reached[step] + length * size;
      Dense.addScaled(solution, length, direction);
      Dense.addScaled(residual, -length, product);
      double[] next = scaled(residual);
      double nextSize = Dense.dot(residual, next);
      Dense.addScaled(next, nextSize / size, direction);
      direction = next;
      size = nextSize;
    }
    return solution;
  }

  private double[] scaled(double[] residual) {
    double[] scaled = new double[residual.length];
    Arrays.setAll(scaled, k -> residual[k] / (means[k] * (1 - means[k]) + ridge[k]));
    return scaled;
  }
}
