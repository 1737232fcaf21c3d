package org.sojourn.kernel.residuals;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.arrays.Padded.LANES;
import static org.sojourn.kernel.arrays.VectorShape.SPECIES;
import static org.sojourn.kernel.arrays.VectorShape.WIDTH;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.sojourn.kernel.arrays.Padded;

/**
 * The passes on the Vector API. It is loaded only once the module is known to be there. They call
 * no helpers, because the compiler stops inlining those in bodies this long, and then allocates
 * their vectors.
 */
final class VectorResiduals {
  static final ResidualKernel KERNEL =
      new ResidualKernel(
          VectorResiduals::addRows,
          VectorResiduals::update,
          VectorResiduals::raise,
          VectorResiduals::findLargestGain,
          VectorResiduals::addProbabilities);

  /** A vector that a loop carries on must begin as a load: a broadcast may get allocated. */
  private static final double[] ZEROS = Padded.filled(LANES, 0);

  private VectorResiduals() {}

  private static void addRows(Combination combination) {
    double[] x0 = combination.rows[0];
    double[] x1 = combination.rows[1];
    double[] x2 = combination.rows[2];
    double[] x3 = combination.rows[3];
    double[] x4 = combination.rows[4];
    double[] x5 = combination.rows[5];
    double[] x6 = combination.rows[6];
    double[] x7 = combination.rows[7];
    DoubleVector a0 = broadcast(SPECIES, combination.factors[0]);
    DoubleVector a1 = broadcast(SPECIES, combination.factors[1]);
    DoubleVector a2 = broadcast(SPECIES, combination.factors[2]);
    DoubleVector a3 = broadcast(SPECIES, combination.factors[3]);
    DoubleVector a4 = broadcast(SPECIES, combination.factors[4]);
    DoubleVector a5 = broadcast(SPECIES, combination.factors[5]);
    DoubleVector a6 = broadcast(SPECIES, combination.factors[6]);
    DoubleVector a7 = broadcast(SPECIES, combination.factors[7]);
    double[] sum = combination.sum;
    boolean continues = combination.continues;
    for (int i = FIRST; i < sum.length; i += WIDTH) {
      DoubleVector first = fromArray(SPECIES, x0, i).mul(a0).add(fromArray(SPECIES, x1, i).mul(a1));
      DoubleVector second =
          fromArray(SPECIES, x2, i).mul(a2).add(fromArray(SPECIES, x3, i).mul(a3));
      DoubleVector third = fromArray(SPECIES, x4, i).mul(a4).add(fromArray(SPECIES, x5, i).mul(a5));
      DoubleVector fourth =
          fromArray(SPECIES, x6, i).mul(a6).add(fromArray(SPECIES, x7, i).mul(a7));
      DoubleVector terms = first.add(second).add(third.add(fourth));
      if (continues) {
        terms.add(fromArray(SPECIES, sum, i)).intoArray(sum, i);
      } else {
        terms.intoArray(sum, i);
      }
    }
  }

  private static void update(Step step) {
    double[] direction = step.direction.sum;
    double[] oldVariances = step.before.variances;
    double[] oldCovariances = step.before.covariances;
    double[] variances = step.after.variances;
    double[] covariances = step.after.covariances;
    double[] powers = step.powers;
    DoubleVector toVariance = broadcast(SPECIES, step.toVariance);
    DoubleVector toCovariance = broadcast(SPECIES, step.toCovariance);
    DoubleVector misfit = broadcast(SPECIES, step.misfit);
    DoubleVector leastMisfit = broadcast(SPECIES, step.leastMisfit);
    DoubleVector shrink = broadcast(SPECIES, step.shrink);
    DoubleVector leastVariance = broadcast(SPECIES, step.leastVariance);
    DoubleVector dependent = broadcast(SPECIES, Residuals.DEPENDENT);
    DoubleVector zero = fromArray(SPECIES, ZEROS, FIRST);
    DoubleVector shutOut = zero;
    boolean takesRoot = step.takesRoot;
    for (int i = FIRST; i < direction.length; i += WIDTH) {
      DoubleVector s = fromArray(SPECIES, direction, i);
      DoubleVector d = fromArray(SPECIES, oldVariances, i).add(s.mul(s).mul(toVariance));
      DoubleVector c = fromArray(SPECIES, oldCovariances, i).add(s.mul(toCovariance));
      d.intoArray(variances, i);
      c.intoArray(covariances, i);
      DoubleVector whole = d.mul(misfit);
      DoubleVector left = whole.sub(c.mul(c));
      DoubleVector least = d.mul(leastMisfit);
      VectorMask<Double> closed = d.lt(leastVariance);
      shutOut = shutOut.add(zero.blend(d, closed).blend(zero, d.lt(dependent)));
      DoubleVector base =
          whole.mul(shrink).div(left.blend(least, left.lt(least))).blend(zero, closed);
      if (takesRoot) {
        base.sqrt().intoArray(powers, i);
      } else {
        base.intoArray(powers, i);
      }
    }
    step.shutOut = shutOut.reduceLanes(VectorOperators.ADD) > 0;
  }

  private static void raise(Step step) {
    double[] powers = step.powers;
    double[] products = step.products;
    double[] ratios = step.after.ratios;
    double[] sums = step.after.selector.sums();
    int bits = step.bits;
    for (int strip = FIRST; strip < FIRST + LANES; strip += WIDTH) {
      DoubleVector scale = broadcast(SPECIES, step.scale);
      DoubleVector sum = fromArray(SPECIES, sums, strip);
      for (int i = strip; i < powers.length; i += LANES) {
        DoubleVector power = fromArray(SPECIES, powers, i);
        DoubleVector ratio = fromArray(SPECIES, products, i).mul(scale);
        ratio = (bits & 1) == 0 ? ratio : ratio.mul(power);
        power = power.mul(power);
        ratio = (bits & 2) == 0 ? ratio : ratio.mul(power);
        power = power.mul(power);
        ratio = (bits & 4) == 0 ? ratio : ratio.mul(power);
        power = power.mul(power);
        ratio = (bits & 8) == 0 ? ratio : ratio.mul(power);
        power = power.mul(power);
        ratio = (bits & 16) == 0 ? ratio : ratio.mul(power);
        power = power.mul(power);
        ratio = (bits & 32) == 0 ? ratio : ratio.mul(power);
        ratio.intoArray(ratios, i);
        sum = sum.add(ratio);
        if (bits >> Step.BITS_AT_ONCE == 0) {
          sum.intoArray(sums, i + LANES);
        } else {
          power.mul(power).intoArray(powers, i);
        }
      }
    }
  }

  private static void findLargestGain(Step step) {
    double[] variances = step.after.variances;
    double[] covariances = step.after.covariances;
    DoubleVector leastVariance = broadcast(SPECIES, step.leastVariance);
    DoubleVector zero = fromArray(SPECIES, ZEROS, FIRST);
    DoubleVector largest = zero;
    for (int i = FIRST; i < variances.length; i += WIDTH) {
      DoubleVector d = fromArray(SPECIES, variances, i);
      DoubleVector c = fromArray(SPECIES, covariances, i);
      DoubleVector gain = c.mul(c).div(d).blend(zero, d.lt(leastVariance));
      largest = largest.blend(gain, largest.lt(gain));
    }
    step.largestGain = largest.reduceLanes(VectorOperators.MAX);
  }

  private static void addProbabilities(Step step) {
    double[] ratios = step.after.ratios;
    double[] sums = step.probabilities;
    double[] arrivals = step.arrivals;
    boolean races = step.racingTime > 0;
    DoubleVector racingTime = broadcast(SPECIES, step.racingTime);
    DoubleVector time = broadcast(SPECIES, step.time);
    DoubleVector one = broadcast(SPECIES, 1.0);
    for (int i = FIRST; i < ratios.length; i += WIDTH) {
      DoubleVector r = fromArray(SPECIES, ratios, i);
      fromArray(SPECIES, sums, i).add(r.mul(time).div(r.add(one))).intoArray(sums, i);
      if (races) {
        fromArray(SPECIES, arrivals, i).add(r.mul(racingTime)).intoArray(arrivals, i);
      }
    }
  }
}
