package org.sojourn.learn.ascent;

import java.util.Arrays;
import java.util.List;
import org.sojourn.kernel.arrays.Dense;

/**
 * The Fisher information, as the covariance of the centred statistics over a list of free states.
 * It is never formed: conjugate gradients need only its products, at O(d²) for each state.
 *
 * <p>A step V changes log f by the sum of Vᵢⱼ·zᵢ·zⱼ over a {@link Triangle}, where z is y less the
 * centre. The Fisher information of independent units both damps and preconditions the solve.
 */
final class Curvature {
  private static final int MAX_ITERATIONS = 60;
  private static final double RESIDUAL_SHARE = 0.003;

  private final int units;
  private final boolean hasDiagonal;
  private final double penalty;
  private final double damping;
  private final double[][] points;

  // For each unit: the variance of z, of z², and their covariance.
  private final double[] variance;
  private final double[] squareVariance;
  private final double[] cross;

  /**
   * The {@code dataMoments} set a floor under the variance of a unit that the states hardly move.
   */
  Curvature(
      List<int[]> states,
      double[] centre,
      double[][] dataMoments,
      boolean hasDiagonal,
      double penalty) {
    this.hasDiagonal = hasDiagonal;
    this.penalty = penalty;
    units = dataMoments.length - 1;
    int count = states.size();
    // Few states to a parameter leave directions whose curvature is far too low.
    damping = 1e-3 + 0.5 * units * units / count;
    points = new double[count][units + 1];
    variance = new double[units];
    squareVariance = new double[units];
    cross = new double[units];
    for (int n = 0; n < count; n++) {
      points[n][units] = 1;
      for (int i = 0; i < units; i++) {
        double z = states.get(n)[i] - centre[i];
        points[n][i] = z;
        variance[i] += z * z / count;
        cross[i] += hasDiagonal ? z * z * z / count : 0;
        squareVariance[i] += z * z * z * z / count;
      }
    }
    for (int i = 0; i < units; i++) {
      squareVariance[i] =
          Math.max(
                  squareVariance[i] - variance[i] * variance[i],
                  cross[i] * cross[i] / (variance[i] + 1e-300))
              + 4.0 / count;
      variance[i] =
          Math.max(variance[i], dataMoments[i][i] - Math.pow(dataMoments[units][i], 2))
              + 1.0 / count;
    }
  }

  /** The Newton step for a gradient. */
  double[][] solve(double[][] gradient) {
    double[][] step = Triangle.zeros(units);
    double[][] residual = Triangle.add(Triangle.zeros(units), 1, gradient);
    double[][] direction = precondition(residual);
    double size = Triangle.dot(residual, direction);
    double enough = RESIDUAL_SHARE * size / (1 + 1 / damping / 30);
    for (int iteration = 0; iteration < MAX_ITERATIONS && size > enough; iteration++) {
      double[][] product = times(direction);
      double length = size / Triangle.dot(direction, product);
      Triangle.add(step, length, direction);
      Triangle.add(residual, -length, product);
      double[][] next = precondition(residual);
      double nextSize = Triangle.dot(residual, next);
      direction = Triangle.add(next, nextSize / size, direction);
      size = nextSize;
    }
    return step;
  }

  private double[][] times(double[][] step) {
    double[] changes = new double[points.length];
    double[] partial = new double[units + 1];
    for (int n = 0; n < points.length; n++) {
      Arrays.fill(partial, 0);
      for (int i = 0; i <= units; i++) {
        Dense.addScaled(partial, points[n][i], step[i]);
      }
      changes[n] = Dense.dot(partial, points[n]);
    }
    double mean = Arrays.stream(changes).sum() / points.length;
    double[][] product = Triangle.zeros(units);
    for (int n = 0; n < points.length; n++) {
      Triangle.addOuter(product, (changes[n] - mean) / points.length, points[n]);
    }
    product[units][units] = 0;
    for (int i = 0; i < units; i++) {
      for (int j = 0; j < i; j++) {
        product[i][j] += (damping * variance[i] * variance[j] + penalty) * step[i][j];
      }
      product[units][i] += damping * (variance[i] * step[units][i] + cross[i] * step[i][i]);
      double own =
          damping * (squareVariance[i] * step[i][i] + cross[i] * step[units][i])
              + 4 * penalty * step[i][i];
      product[i][i] = hasDiagonal ? product[i][i] + own : 0;
    }
    return product;
  }

  private double[][] precondition(double[][] residual) {
    double[][] scaled = Triangle.zeros(units);
    for (int i = 0; i < units; i++) {
      for (int j = 0; j < i; j++) {
        scaled[i][j] = residual[i][j] / (variance[i] * variance[j] + penalty);
      }
      double slope = cross[i] / variance[i];
      if (hasDiagonal) {
        scaled[i][i] =
            (residual[i][i] - slope * residual[units][i])
                / (squareVariance[i] + 4 * penalty - slope * cross[i]);
      }
      scaled[units][i] = residual[units][i] / variance[i] - slope * scaled[i][i];
    }
    return scaled;
  }
}
