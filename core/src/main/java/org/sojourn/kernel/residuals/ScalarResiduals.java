package org.sojourn.kernel.residuals;

import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.arrays.Padded.LANES;

/** The passes in plain Java. */
final class ScalarResiduals implements ResidualKernel {
  @Override
  public void addRows(double[][] rows, double[] factors, int first, int count, double[] sum) {
    double[] w = rows[first];
    double[] x = rows[Math.min(first + 1, count - 1)];
    double[] y = rows[Math.min(first + 2, count - 1)];
    double[] z = rows[Math.min(first + 3, count - 1)];
    double a = factors[first];
    double b = first + 1 < count ? factors[first + 1] : 0;
    double c = first + 2 < count ? factors[first + 2] : 0;
    double d = first + 3 < count ? factors[first + 3] : 0;
    for (int i = FIRST; i < sum.length; i++) {
      double terms = (w[i] * a + x[i] * b) + (y[i] * c + z[i] * d);
      sum[i] = first == 0 ? terms : terms + sum[i];
    }
  }

  @Override
  public boolean update(Step step, Residuals before, Residuals after) {
    double[] sums = after.selector.sums();
    boolean shutOut = false;
    for (int i = FIRST; i < step.direction.length; i++) {
      double s = step.direction[i];
      double d = before.variances[i] + s * s * step.toVariance;
      double c = before.covariances[i] + s * step.toCovariance;
      after.variances[i] = d;
      after.covariances[i] = c;
      double ratio = 0;
      if (d >= step.leastVariance) {
        double whole = d * step.misfit;
        double base = whole * step.shrink / Math.max(whole - c * c, d * step.leastMisfit);
        ratio = step.raised(base) * (step.weights[i] * step.factor);
      } else {
        shutOut |= d >= Residuals.DEPENDENT;
      }
      after.ratios[i] = ratio;
      sums[i + LANES] = sums[i] + ratio;
    }
    return shutOut;
  }

  @Override
  public double largestGain(Residuals residuals, double leastVariance) {
    double largest = 0;
    for (int i = FIRST; i < residuals.variances.length; i++) {
      double c = residuals.covariances[i];
      if (residuals.variances[i] >= leastVariance) {
        largest = Math.max(largest, c * c / residuals.variances[i]);
      }
    }
    return largest;
  }

  @Override
  public void addProbabilities(double[] ratios, double weight, double[] sums) {
    for (int i = FIRST; i < ratios.length; i++) {
      sums[i] += ratios[i] * weight / (ratios[i] + 1);
    }
  }
}
