package org.sojourn.density;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.kernel.points.PointStore;

/**
 * What one chain knows of f around its counts. Nothing that a sampler calls allocates; one thread
 * owns it.
 */
public abstract class State {
  /** Ratios are capped at e^690. That is certainty to a sweep, and jump samplers refuse it. */
  private static final double MAX_LOG_RATIO = 690;

  /** A count's values are weighed until they have fallen this many nats below the likeliest. */
  private static final double NEGLIGIBLE = 40;

  protected final int[] counts;
  protected double energy;

  protected State(int[] counts) {
    this.counts = counts;
  }

  public final int[] counts() {
    return counts;
  }

  /** This state by sites, if its density has them. */
  public @Nullable Categorical categorical() {
    return null;
  }

  /** This state by scales and shapes, if its density {@linkplain Density#isTabled has them}. */
  public @Nullable Tabled tabled() {
    return null;
  }

  /** This state as a subset, if its density has {@link Subsets}. */
  public @Nullable Subset subset() {
    return null;
  }

  /** log rᵢ = log f(y + eᵢ) − log f(y), were yᵢ equal to {@code count} and the rest as they are. */
  public abstract double logRatio(int component, int count);

  /** The exponential of {@link #logRatio}. It is never infinite. */
  public double ratio(int component, int count) {
    double log = logRatio(component, count);
    return log == Double.NEGATIVE_INFINITY
        ? 0
        : Math.exp(log > MAX_LOG_RATIO ? MAX_LOG_RATIO : log);
  }

  /** For a binary component alone: {@code ratio(component, 0)}, which is all that a sweep needs. */
  public double odds(int component) {
    return ratio(component, 0);
  }

  /** A count from which the ratio never rises again, or −1 if none is known. */
  public int fallsFrom(int component) {
    return 0;
  }

  /** The count up to which a component's probability may rise again after it has fallen. */
  public int reach(int component) {
    return fallsFrom(component);
  }

  /**
   * How many sites it has. A site is what a Gibbs sweep visits: a component, or a factor graph's
   * variable.
   */
  public int sites() {
    return counts.length;
  }

  public int siteOf(int component) {
    return component;
  }

  public int valueAt(int site) {
    return counts[site];
  }

  /**
   * The log probability of each of a site's values, given the others and up to a constant. It
   * covers a count's whole {@link #reach}.
   */
  public double[] weigh(int site) {
    DoubleArrayList logs = DoubleArrayList.of(0);
    int own = counts[site];
    int reach = reach(site);
    double top = 0;
    for (int count = 0;
        count < Math.max(own, reach) || logs.topDouble() > top - NEGLIGIBLE;
        count++) {
      double step = count < own ? logRatio(site, count) : logRatioIfDefined(site, count);
      if (step == Double.NEGATIVE_INFINITY || count == PointStore.MAX_POINTS) {
        break;
      }
      logs.add(logs.topDouble() + step - Math.log(count + 1));
      top = Math.max(top, logs.topDouble());
    }
    return logs.toDoubleArray();
  }

  /**
   * A user's function may fail far above the counts that any chain reaches, which ends the search
   * there.
   */
  private double logRatioIfDefined(int component, int count) {
    int own = counts[component];
    try {
      return logRatio(component, count);
    } catch (RuntimeException undefined) {
      counts[component] = own;
      return Double.NEGATIVE_INFINITY;
    }
  }

  /** Gives a site a value that is allowed there. */
  public void moveTo(int site, int value) {
    if (value != counts[site]) {
      change(site, value - counts[site]);
    }
  }

  /** Whether a constraint forbids one more point on this component. */
  public boolean isBlocked(int component) {
    return logRatio(component, counts[component]) == Double.NEGATIVE_INFINITY;
  }

  /** The largest count that the constraints allow a component, given the others. */
  public int room(int component) {
    return Integer.MAX_VALUE;
  }

  /** Adds {@code delta}, which is not zero, to a count. */
  public void change(int component, int delta) {
    int from = counts[component];
    int lowest = Math.min(from, from + delta);
    int steps = Math.abs(delta);
    double gain = 0;
    for (int k = 0; k < steps; k++) {
      gain += logRatio(component, lowest + k);
    }
    if (!(gain > Double.NEGATIVE_INFINITY)) {
      throw notDownwardClosed();
    }
    energy -= Integer.signum(delta) * gain;
    counts[component] = from + delta;
    changed(component, delta);
  }

  /** Brings whatever is derived from the counts up to date. */
  protected void changed(int component, int delta) {}

  /**
   * Lists the components whose ratios the last change moved, its own included. Returns how many.
   */
  public int touched(int component, int[] list) {
    for (int i = 0; i < counts.length; i++) {
      list[i] = i;
    }
    return counts.length;
  }

  /** −log f(y). */
  public double energy() {
    return energy;
  }

  /** Rebuilds everything from the counts alone, which clears rounding drift. */
  public abstract void refresh();

  /** Refreshes a new state, and returns it. */
  public final State ready() {
    refresh();
    return this;
  }

  public static InputException notDownwardClosed() {
    return new InputException(
        "the support of f is not downward closed: f is positive at a state but zero one count below"
            + " it");
  }
}
