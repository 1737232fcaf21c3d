package org.sojourn.sampler.lanes;

import java.util.stream.IntStream;
import org.sojourn.density.Pairwise;
import org.sojourn.kernel.lanes.Lanes;

/**
 * A pairwise model rounded to whole multiples of one unit, so that a lane's fields and energy are
 * exact sums, which cannot drift and do not depend on their order.
 *
 * @param depth the most points that a site may hold
 * @param error the most that rounding moves any conditional log ratio, in any state
 */
record FixedPoint(Pairwise model, int depth, double unit, double error) {
  /** A count is cut off where, whatever the others are, the ratio up is below e^−21 = 10⁻⁹. */
  private static final double NEGLIGIBLE = -21;

  private static final int CHECKED_COUNTS = 128;

  /** The depth may pass {@link Lanes#DEEPEST}, and then nothing else has meaning. */
  static FixedPoint of(Pairwise model) {
    int size = model.dimension();
    double[] rise = new double[size];
    double[] fall = new double[size];
    int depth = 1;
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < model.degree(i); k++) {
        rise[i] += Math.max(0, model.coupling(i, k));
        fall[i] += Math.max(0, -model.coupling(i, k));
      }
      boolean binary = model.ownLogRatio(i, 1) == Double.NEGATIVE_INFINITY;
      for (int count = depth; !binary && count < CHECKED_COUNTS; count++) {
        depth = model.ownLogRatio(i, count) + rise[i] * count > NEGLIGIBLE ? count + 1 : depth;
      }
    }
    double largest = Double.MIN_NORMAL;
    for (int i = 0; i < size; i++) {
      for (int count = 0; count < Math.min(depth, Lanes.DEEPEST); count++) {
        double own = model.ownLogRatio(i, count);
        largest =
            Math.max(
                largest,
                Math.max(Math.abs(own + rise[i] * depth), Math.abs(own - fall[i] * depth)));
      }
    }
    // Sums may wrap on the way, but every whole field must fit an int, rounding included.
    FixedPoint rounded =
        new FixedPoint(model, depth, Math.scalb(1.0, Math.getExponent(1.01 * largest) - 30), 0);
    return new FixedPoint(
        model,
        depth,
        rounded.unit,
        depth > Lanes.DEEPEST
            ? 0
            : IntStream.range(0, size).mapToDouble(rounded::errorAt).max().orElse(0));
  }

  /**
   * Whether the roundings, summed over the whole model, are too small to bias log Z or the energy.
   * Their sizes may reach a float's precision for each term. Roundings that lean the same way add
   * up in typical states, so their sum may grow only as the energy's spread does.
   */
  boolean isFaithfulInAll() {
    double sizes = 0;
    double sum = 0;
    double alongCouplings = 0;
    long terms = 0;
    for (int i = 0; i < model.dimension(); i++) {
      for (int k = -1; k < model.degree(i); k++) {
        double value =
            k < 0 ? model.ownLogRatio(i, 0) : model.neighbour(i, k) < i ? model.coupling(i, k) : 0;
        double lost = value - unit * Math.rint(value / unit);
        sizes += Math.abs(lost);
        sum += lost;
        alongCouplings += lost * Math.signum(value);
        terms += value == 0 ? 0 : 1;
      }
    }
    double spread = LaneModel.TOLERANCE * Math.sqrt(model.dimension());
    return sizes <= LaneModel.TOLERANCE + 1e-7 * (double) terms
        && Math.max(Math.abs(sum), Math.abs(alongCouplings)) <= spread;
  }

  private double errorAt(int site) {
    double sum = 0;
    for (int count = 0; count < depth; count++) {
      sum = Math.max(sum, lost(model.ownLogRatio(site, count)));
    }
    for (int k = 0; k < model.degree(site); k++) {
      sum += depth * lost(model.coupling(site, k));
    }
    return sum;
  }

  private double lost(double value) {
    return Math.abs(value - unit * Math.rint(value / unit));
  }

  int own(int site, int count) {
    return round(model.ownLogRatio(site, count));
  }

  int coupling(int site, int k) {
    return round(model.coupling(site, k));
  }

  private int round(double value) {
    return (int) (long) Math.rint(value / unit);
  }
}
