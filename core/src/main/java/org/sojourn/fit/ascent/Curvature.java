package org.sojourn.fit.ascent;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.fit.Form;
import org.sojourn.fit.Pattern;
import org.sojourn.kernel.arrays.Dense;

/**
 * The information in a row of data, known by its products with vectors, and the one solver for it.
 *
 * <p>It works on <i>centred</i> statistics: each less what its own units' counts predict of it.
 * These are little correlated, so their variances both damp and precondition the conjugate
 * gradients. Threads may share it.
 */
public final class Curvature {
  /** A statistic that the states show fewer times than this leans on its own variance. */
  private static final double RARE = 3;

  private static final double MOST_DAMPING = 2;

  /** A solve ends once this many iterations together add next to nothing. */
  private static final int IDLE = 4;

  private final Form form;
  private final UnaryOperator<double[]> information;
  private final boolean exact;
  private final double penalty;
  private final double states;
  private final double[] means;

  /**
   * For each unit and each of its weights: how much of the unit's count centring takes from that
   * statistic.
   */
  private final double[][] shifts;

  private final double[] variances;

  /**
   * @param moments where the statistics are centred
   * @param patterns the states that the information comes from, or none if it is exact
   * @param states how many independent ones they are worth
   * @param penalty on the weights, for each row
   */
  Curvature(
      Form form,
      double[] moments,
      UnaryOperator<double[]> information,
      List<Pattern> patterns,
      double states,
      double penalty) {
    this.form = form;
    this.information = information;
    this.states = states;
    this.penalty = penalty;
    exact = patterns.isEmpty();
    means = form.biases(moments);
    shifts = new double[means.length][means.length];
    double[] skews = new double[means.length];
    variances = new double[form.size()];
    double[][] powers = centralPowers(form.isBinary() ? List.of() : patterns);

    for (int i = 0; i < means.length; i++) {
      variances[i] = Math.max(1e-12, form.product(moments, i, i) - means[i] * means[i]);

      skews[i] = form.isBinary() ? 1 - 2 * means[i] : powers[3][i] / (powers[2][i] + 1e-12);
      for (int j = 0; j < i; j++) {
        double covariance = moments[form.place(i, j)] - means[i] * means[j];
        shifts[i][j] = means[j] + covariance * skews[i] / variances[i];
        shifts[j][i] = means[i] + covariance * skews[j] / variances[j];
        variances[form.place(i, j)] = pairVariance(moments[form.place(i, j)], i, j);
      }
      if (!form.isBinary()) {
        shifts[i][i] = means[i] + (skews[i] - 1) / 2;
        double square = powers[4][i] - powers[2][i] * powers[2][i] - skews[i] * powers[3][i];
        variances[form.place(i, i)] =
            Math.max(square / 4, Math.min(moments[form.place(i, i)], 1 / states) + 1e-12);
      }
    }
  }

  /** What is left of the variance of a pair's product beside the two units' own counts. */
  private double pairVariance(double both, int i, int j) {
    if (!form.isBinary()) {
      double independent = variances[i] * variances[j];
      return Math.max(1e-15, Math.min(both, Math.max(independent, both - means[i] * means[j])));
    }
    return 1
        / DoubleStream.of(both, means[i] - both, means[j] - both, 1 - means[i] - means[j] + both)
            .map(cell -> 1 / Math.max(1e-15, cell))
            .sum();
  }

  /** The means of the powers of each unit's count less its mean, up to the fourth. */
  private double[][] centralPowers(List<Pattern> patterns) {
    double[][] powers = new double[5][means.length];
    double[] counts = new double[means.length];
    for (Pattern pattern : patterns) {
      pattern.spread(counts);
      for (int i = 0; i < counts.length; i++) {
        double term = pattern.share();
        for (double[] power : powers) {
          power[i] += term;
          term *= counts[i] - means[i];
        }
      }
    }
    return powers;
  }

  /** The gradient along the centred statistics. */
  double[] centred(double[] gradient) {
    double[] centred = gradient.clone();
    for (int i = 0; i < means.length; i++) {
      for (int j = 0; j < form.weightsOf(i); j++) {
        centred[form.place(i, j)] -=
            shifts[i][j] * gradient[i] + (j == i ? 0 : shifts[j][i] * gradient[j]);
      }
    }
    return centred;
  }

  /** The change of the parameters that a step along the centred statistics stands for. */
  double[] uncentred(double[] step) {
    double[] change = step.clone();
    for (int i = 0; i < means.length; i++) {
      for (int j = 0; j < form.weightsOf(i); j++) {
        change[i] -= step[form.place(i, j)] * shifts[i][j];
        change[j] -= j == i ? 0 : step[form.place(i, j)] * shifts[j][i];
      }
    }
    return change;
  }

  /** Few states for each parameter leave directions whose curvature is far too low. */
  private double leastDamping() {
    return Math.min(MOST_DAMPING, variances.length / states);
  }

  /** Roughly how many times too small that damping makes a solve's product with its gradient. */
  double shrinkage() {
    return Math.hypot(1, leastDamping());
  }

  /**
   * Newton's step for a centred gradient, as far as there is time. Null if the damped information
   * is not positive definite.
   */
  double @Nullable [] solve(double[] gradient, double damping, Deadline deadline) {
    double[] ridge = new double[gradient.length];
    double[] scales = new double[gradient.length];
    for (int k = 0; k < ridge.length; k++) {
      ridge[k] =
          variances[k] * (damping + leastDamping() + RARE / (RARE + states * variances[k]))
              + (k < means.length ? 0 : penalty);
      scales[k] = 1 / (variances[k] + ridge[k]);
    }
    double[] step = new double[gradient.length];
    double[] residual = gradient.clone();
    double[] direction = new double[gradient.length];
    double[] reached = new double[exact ? 1000 : 150];
    double size = 1;
    for (int n = 1; n < reached.length; n++) {
      double last = size;
      size =
          IntStream.range(0, scales.length)
              .mapToDouble(k -> residual[k] * residual[k] * scales[k])
              .sum();
      if (size <= 1e-20 * reached[n - 1] || (n > 1 && deadline.hasPassed())) {
        break;
      }
      double kept = size / last;
      Arrays.setAll(direction, k -> residual[k] * scales[k] + kept * direction[k]);
      double[] product = centred(information.apply(uncentred(direction)));
      Arrays.setAll(product, k -> product[k] + ridge[k] * direction[k]);
      double length = size / Dense.dot(direction, product);
      if (!(length > 0)) {
        return null;
      }
      Dense.addScaled(step, length, direction);
      Dense.addScaled(residual, -length, product);
      reached[n] = reached[n - 1] + length * size;
      if (n > IDLE && reached[n] - reached[n - IDLE] < (exact ? 1e-9 : 0.02) * reached[n]) {
        break;
      }
    }
    return step;
  }

  /** The products of the statistics' covariance over some states, which is never formed. */
  static UnaryOperator<double[]> covariance(Form form, List<Pattern> patterns) {
    int units = form.units();
    double mass = patterns.stream().mapToDouble(Pattern::share).sum();
    return vector -> {
      double[] linear = form.biases(vector);
      double[][] triangle = Form.triangle(units);
      for (int i = 0; i < units; i++) {
        System.arraycopy(vector, i == 0 ? 0 : form.place(i, 0), triangle[i], 0, i);
        triangle[i][i] = form.isBinary() ? 0 : vector[form.place(i, i)] / 2;
        linear[i] -= triangle[i][i];
      }
      double[] scratch = new double[units];
      double[] changes = new double[patterns.size()];
      double mean = 0;
      for (int n = 0; n < changes.length; n++) {
        Pattern pattern = patterns.get(n);
        changes[n] = pattern.dot(linear) + pattern.quadratic(triangle, scratch);
        mean += changes[n] * pattern.share() / mass;
      }
      double centre = mean;
      return moments(form, patterns, n -> (changes[n] - centre) * patterns.get(n).share() / mass);
    };
  }

  /** The sum of the statistics over some states, with a weight for each. */
  static double[] moments(Form form, List<Pattern> patterns, IntToDoubleFunction weight) {
    double[] moments = new double[form.size()];
    double[][] sums = Form.triangle(form.units());
    double[] scratch = new double[form.units()];
    for (int n = 0; n < patterns.size(); n++) {
      double scale = weight.applyAsDouble(n);
      patterns.get(n).addTo(moments, scale);
      patterns.get(n).addProducts(sums, scale, scratch);
    }
    for (int i = 0; i < sums.length; i++) {
      for (int j = 0; j < form.weightsOf(i); j++) {
        moments[form.place(i, j)] = j < i ? sums[i][j] : (sums[i][i] - moments[i]) / 2;
      }
    }
    return moments;
  }
}
