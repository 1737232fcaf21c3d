package org.sojourn.sampler.walkers;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Density;
import org.sojourn.density.Pairwise;
import org.sojourn.kernel.lanes.Lanes;

/** A pairwise model laid out for a {@link Bundle}. It is immutable and shared. */
public abstract class LaneModel {
  /** The most that rounding the weights may move a conditional log ratio. */
  public static final double TOLERANCE = 5e-4;

  /** Whether a target suits the lanes: its model, or else why not. */
  public record Fit(@Nullable LaneModel model, String obstacle) {
    /** Whether only its weights keep it out. */
    public boolean isNear() {
      return model == null && !obstacle.equals(OTHER_KIND);
    }
  }

  private static final String OTHER_KIND =
      "only binary quadratic models and the neural model run in lanes";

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

  public static Fit fit(Density density) {
    Pairwise pairs = density.pairwise();
    if (pairs == null) {
      return new Fit(null, OTHER_KIND);
    }
    FixedPoint rounded = FixedPoint.of(pairs);
    if (rounded.depth() > Lanes.DEEPEST) {
      return new Fit(null, "a count could pass " + Lanes.DEEPEST + ", the most that a lane holds");
    }
    if (!(rounded.error() <= TOLERANCE)) {
      return new Fit(
          null,
          String.format(
              Locale.ROOT,
              "the weights span too wide a range for 32-bit lanes: rounding could move a log ratio"
                  + " by %.2g, past the limit of %.2g",
              rounded.error(),
              TOLERANCE));
    }
    int[] colours = rounded.depth() == 1 ? SparseLanes.colours(pairs) : null;
    return new Fit(
        colours == null ? new DenseLanes(rounded) : new SparseLanes(rounded, colours), "");
  }

  public int size() {
    return size;
  }

  /** The rows of a site, which is the most points that it may hold. */
  public int depth() {
    return depth;
  }

  /** The first of a component's rows. */
  public abstract int rowOf(int component);

  /** Roughly the nanoseconds that a sweep of all sixteen walkers takes. */
  public abstract double sweepCost();

  /** Derives whatever else it keeps in a bundle's lanes from their state. */
  void equip(Bundle bundle) {}

  /** Visits every site: finds its fields, and has the bundle decide. */
  abstract void sweep(Bundle bundle);
}
