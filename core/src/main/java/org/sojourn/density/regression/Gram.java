package org.sojourn.density.regression;

import static org.sojourn.kernel.arrays.Padded.FIRST;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.arrays.Padded;
import org.sojourn.kernel.residuals.Combination;
import org.sojourn.kernel.residuals.ResidualKernel;

/**
 * The predictors' correlations, a padded row at a time. A table's rows are worked out when they are
 * first needed, and kept for as long as there is room. Threads share them, which a cache for each
 * chain would not allow.
 */
final class Gram {
  private final double[][] observations;
  private final AtomicReferenceArray<double[]> rows;
  private final boolean[] usedLately;
  private final ResidualKernel kernel = ResidualKernel.of(Kernels.best());
  private long room;
  private int hand;

  private Gram(double[][] observations, double[][] rows, double bytes) {
    this.observations = observations;
    this.rows = new AtomicReferenceArray<>(rows);
    usedLately = new boolean[rows.length];
    room = Math.max(1, (long) (bytes / (8.0 * rows.length + 128)));
  }

  /** From padded observations, whose columns are centred and have length 1 or 0. */
  static Gram ofTable(double[][] observations, int size, double cacheBytes) {
    return new Gram(observations, new double[size][], cacheBytes);
  }

  static Gram ofRows(double[][] rows) {
    return new Gram(new double[0][], rows, 0);
  }

  double[] row(int predictor) {
    // A write would take the cache line from the other threads.
    if (!usedLately[predictor]) {
      usedLately[predictor] = true;
    }
    double[] row = rows.get(predictor);
    if (row == null) {
      row = times(Arrays.stream(observations).mapToDouble(x -> x[FIRST + predictor]).toArray());
      keep(predictor, row);
    }
    return row;
  }

  /** For a table: each column's product with this one. */
  double[] times(double[] column) {
    double[] products = Padded.filled(rows.length(), 0);
    new Combination(products).sum(kernel, observations, column, column.length);
    return products;
  }

  /**
   * When there is no room, the first row that has not been used since the hand last passed goes.
   */
  private synchronized void keep(int predictor, double[] row) {
    if (rows.get(predictor) != null) {
      return;
    }
    for (; room == 0; hand = (hand + 1) % usedLately.length) {
      if (!usedLately[hand] && rows.getAndSet(hand, null) != null) {
        room++;
      }
      usedLately[hand] = false;
    }
    room--;
    rows.set(predictor, row);
  }

  /** One entry, without its row. */
  double at(int first, int second) {
    double[] row = rows.get(first);
    double sum = 0;
    for (int i = 0; row == null && i < observations.length; i++) {
      sum += observations[i][FIRST + first] * observations[i][FIRST + second];
    }
    return row == null ? sum : row[FIRST + second];
  }

  /** Roughly the nanoseconds for each predictor that working out a row takes. */
  double rowCost() {
    return 0.4 * observations.length;
  }
}
