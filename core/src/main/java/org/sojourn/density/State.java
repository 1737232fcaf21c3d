package org.sojourn.density;

import org.sojourn.InputException;

/** What one chain knows of f around its counts. Nothing here allocates; one thread owns it. */
public abstract class State {
  /** Ratios are capped at e^690. That is certainty to a sweep, and jump samplers refuse it. */
  private static final double MAX_LOG_RATIO = 690;

  protected final int[] counts;
  protected double energy;

  protected State(int[] counts) {
    this.counts = counts;
  }

  public final int[] counts() {
    return counts;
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
