package org.sojourn.kernel.residuals;

import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.arrays.Padded.LANES;

/** The passes in plain Java. */
final class ScalarResiduals {
  static final ResidualKernel KERNEL =
      new ResidualKernel(
          ScalarResiduals::addRows,
          ScalarResiduals::update,
          ScalarResiduals::raise,
          ScalarResiduals::findLargestGain,
          ScalarResiduals::addProbabilities);

  private ScalarResiduals() {}

  private static void addRows(Combination combination) {
    double[][] x = combination.rows;
    double[] a = combination.factors;
    double[] sum = combination.sum;
    for (int i = FIRST; i < sum.length; i++) {
      double low = (x[0][i] * a[0] + x[1][i] * a[1]) + (x[2][i] * a[2] + x[3][i] * a[3]);
      double high = (x[4][i] * a[4] + x[5][i] * a[5]) + (x[6][i] * a[6] + x[7][i] * a[7]);
      sum[i] = combination.continues ? (low + high) + sum[i] : low + high;
    }
  }

  private static void update(Step step) {
    double[] direction = step.direction.sum;
    step.shutOut = false;
    for (int i = FIRST; i < direction.length; i++) {
      double s = direction[i];
      double d = step.before.variances[i] + s * s * step.toVariance;
      double c = step.before.covariances[i] + s * step.toCovariance;
      step.after.variances[i] = d;
      step.after.covariances[i] = c;
      if (d >= step.leastVariance) {
        double whole = d * step.misfit;
        double base = whole * step.shrink / Math.max(whole - c * c, d * step.leastMisfit);
        step.powers[i] = step.takesRoot ? Math.sqrt(base) : base;
      } else {
        step.powers[i] = 0;
        step.shutOut |= d >= Residuals.DEPENDENT;
      }
    }
  }

  private static void raise(Step step) {
    double[] sums = step.after.selector.sums();
    for (int i = FIRST; i < step.powers.length; i++) {
      double power = step.powers[i];
      double ratio = step.products[i] * step.scale;
      for (int bit = 0; bit < Step.BITS_AT_ONCE; bit++) {
        ratio *= (step.bits >> bit & 1) == 0 ? 1 : power;
        power *= power;
      }
      step.powers[i] = power;
      step.after.ratios[i] = ratio;
      sums[i + LANES] = sums[i] + ratio;
    }
  }

  private static void findLargestGain(Step step) {
    double[] variances = step.after.variances;
    step.largestGain = 0;
    for (int i = FIRST; i < variances.length; i++) {
      double c = step.after.covariances[i];
      if (variances[i] >= step.leastVariance) {
        step.largestGain = Math.max(step.largestGain, c * c / variances[i]);
      }
    }
  }

  private static void addProbabilities(Step step) {
    double[] ratios = step.after.ratios;
    for (int i = FIRST; i < ratios.length; i++) {
      step.probabilities[i] += ratios[i] * step.time / (ratios[i] + 1);
      if (step.racingTime > 0) {
        step.arrivals[i] += ratios[i] * step.racingTime;
      }
    }
  }
}
