package org.sojourn.sampler.lanes;

import java.util.Locale;
import java.util.function.IntFunction;
import org.sojourn.density.Density;
import org.sojourn.density.Pairwise;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.lanes.Lanes;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.walkers.Suitability;
import org.sojourn.sampler.walkers.WalkerModel;

/** A pairwise model laid out for a {@link Bundle}. It is immutable and shared. */
public abstract class LaneModel implements WalkerModel {
  /** The most that rounding the weights may move a conditional log ratio. */
  public static final double TOLERANCE = 5e-4;

  final int size;
  final int depth;
  final double unit;
  final double logFAtZero;

  LaneModel(FixedPoint rounded) {
    size = rounded.model().dimension();
    depth = rounded.depth();
    unit = rounded.unit();
    logFAtZero = rounded.model().logFAtZero();
  }

  public static Suitability of(Density density) {
    Pairwise pairs = density.pairwise();
    if (pairs == null) {
      return new Suitability(
          null, "only binary quadratic models and the neural model run in lanes", false);
    }
    FixedPoint rounded = FixedPoint.of(pairs);
    if (rounded.depth() > Lanes.DEEPEST) {
      return new Suitability(
          null, "a count could pass " + Lanes.DEEPEST + ", the most that a lane holds", true);
    }
    if (!(rounded.error() <= TOLERANCE)) {
      return new Suitability(
          null,
          String.format(
              Locale.ROOT,
              "the weights span too wide a range for 32-bit lanes: rounding could move a log ratio"
                  + " by %.2g, past the limit of %.2g",
              rounded.error(),
              TOLERANCE),
          true);
    }
    int[] colours = rounded.depth() == 1 ? SparseLanes.colours(pairs) : null;
    LaneModel model = colours == null ? new DenseLanes(rounded) : new SparseLanes(rounded, colours);
    return rounded.isFaithfulInAll()
        ? Suitability.of(model)
        : new Suitability(
            model,
            "the weights span too wide a range for 32-bit lanes: their rounding adds up over the"
                + " model",
            true);
  }

  @Override
  public int walkers() {
    return Lanes.COUNT;
  }

  @Override
  public double wordCost() {
    return 8;
  }

  @Override
  public Bundle start(
      SamplerKind rule, Kernel kernel, Randomness random, IntFunction<int[]> start) {
    return new Bundle(this, rule, kernel, random, start);
  }

  @Override
  public int size() {
    return size;
  }

  /** The rows of a site, which is the most points that it may hold. */
  @Override
  public int depth() {
    return depth;
  }

  /** The first of a component's rows. */
  public abstract int rowOf(int component);

  /** Derives whatever else it keeps in a bundle's lanes from their state. */
  void equip(Bundle bundle) {}

  /** Visits every site: finds its fields, and has the bundle decide. */
  abstract void sweep(Bundle bundle);
}
