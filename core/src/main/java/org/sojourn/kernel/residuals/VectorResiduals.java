package org.sojourn.kernel.residuals;

import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.arrays.Padded.LANES;
import static org.sojourn.kernel.arrays.VectorShape.SPECIES;
import static org.sojourn.kernel.arrays.VectorShape.WIDTH;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/** The passes on the Vector API. It is loaded only once the module is known to be there. */
final class VectorResiduals implements ResidualKernel {
  private static final ResidualKernel INSTANCE = new VectorResiduals();

  private VectorResiduals() {}

  static ResidualKernel instance() {
    return INSTANCE;
  }

  @Override
  public void addRows(double[][] rows, double[] factors, int first, int count, double[] sum) {
    double[] w = rows[first];
    double[] x = rows[Math.min(first + 1, count - 1)];
    double[] y = rows[Math.min(first + 2, count - 1)];
    double[] z = rows[Math.min(first + 3, count - 1)];
    DoubleVector a = wide(factors[first]);
    DoubleVector b = wide(first + 1 < count ? factors[first + 1] : 0);
    DoubleVector c = wide(first + 2 < count ? factors[first + 2] : 0);
    DoubleVector d = wide(first + 3 < count ? factors[first + 3] : 0);
    for (int i = FIRST; i < sum.length; i += WIDTH) {
      DoubleVector left = load(w, i).mul(a).add(load(x, i).mul(b));
      DoubleVector terms = left.add(load(y, i).mul(c).add(load(z, i).mul(d)));
      if (first == 0) {
        terms.intoArray(sum, i);
      } else {
        terms.add(load(sum, i)).intoArray(sum, i);
      }
    }
  }

  @Override
  public boolean update(Step step, Residuals before, Residuals after) {
    double[] sums = after.selector.sums();
    int halfPowers = step.halfPowers;
    int firstBit = Integer.highestOneBit(halfPowers) >> 1;
    boolean shutOut = false;
    for (int i = FIRST; i < step.direction.length; i += WIDTH) {
      DoubleVector s = load(step.direction, i);
      DoubleVector d = load(before.variances, i).add(s.mul(s).mul(wide(step.toVariance)));
      DoubleVector c = load(before.covariances, i).add(s.mul(wide(step.toCovariance)));
      d.intoArray(after.variances, i);
      c.intoArray(after.covariances, i);
      DoubleVector whole = d.mul(wide(step.misfit));
      DoubleVector left = whole.sub(c.mul(c));
      DoubleVector least = d.mul(wide(step.leastMisfit));
      DoubleVector base = whole.mul(wide(step.shrink)).div(left.blend(least, left.lt(least)));
      DoubleVector power = base;
      for (int bit = firstBit; bit > 1; bit >>= 1) {
        power = power.mul(power);
        if ((halfPowers & bit) != 0) {
          power = power.mul(base);
        }
      }
      if ((halfPowers & 1) != 0) {
        power = power.mul(base.sqrt());
      }
      VectorMask<Double> closed = d.lt(wide(step.leastVariance));
      shutOut |= closed.and(d.compare(VectorOperators.GE, wide(Residuals.DEPENDENT))).anyTrue();
      DoubleVector ratio =
          power.mul(load(step.weights, i).mul(wide(step.factor))).blend(wide(0), closed);
      ratio.intoArray(after.ratios, i);
      load(sums, i).add(ratio).intoArray(sums, i + LANES);
    }
    return shutOut;
  }

  @Override
  public double largestGain(Residuals residuals, double leastVariance) {
    DoubleVector largest = wide(0);
    for (int i = FIRST; i < residuals.variances.length; i += WIDTH) {
      DoubleVector d = load(residuals.variances, i);
      DoubleVector c = load(residuals.covariances, i);
      largest = largest.max(c.mul(c).div(d).blend(wide(0), d.lt(wide(leastVariance))));
    }
    return largest.reduceLanes(VectorOperators.MAX);
  }

  @Override
  public void addProbabilities(double[] ratios, double weight, double[] sums) {
    for (int i = FIRST; i < ratios.length; i += WIDTH) {
      DoubleVector r = load(ratios, i);
      load(sums, i).add(r.mul(wide(weight)).div(r.add(wide(1)))).intoArray(sums, i);
    }
  }

  private static DoubleVector wide(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  private static DoubleVector load(double[] array, int index) {
    return DoubleVector.fromArray(SPECIES, array, index);
  }
}
