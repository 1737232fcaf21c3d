package org.sojourn.ladder;

import org.sojourn.density.Density;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.arrays.Dense;

/** One replica's f^power·activity^Σy, on the support of f. Unlike other densities it changes. */
final class TemperedDensity implements Density {
  private final Density whole;
  private final State inner;
  private final int highestCount;
  private double power = 1;
  private double logActivity;
  private double activity = 1;
  private long points;

  /** Its one state is at these counts. */
  TemperedDensity(Density whole, Kernel kernel, int[] counts) {
    this.whole = whole;
    inner = whole.newState(kernel, counts);
    highestCount = whole.highestCount();
  }

  State inner() {
    return inner;
  }

  double logF() {
    return (whole.hasFactorials() ? 0 : Dense.logFactorials(inner.counts())) - inner.energy();
  }

  long points() {
    return points;
  }

  void place(double newPower, double newLogActivity) {
    power = newPower;
    logActivity = newLogActivity;
    activity = Math.exp(newLogActivity);
  }

  @Override
  public int dimension() {
    return whole.dimension();
  }

  @Override
  public boolean isBinary() {
    return whole.isBinary();
  }

  @Override
  public boolean isLinear() {
    return whole.isLinear();
  }

  @Override
  public double typicalCount() {
    return whole.typicalCount();
  }

  @Override
  public State newState(Kernel kernel, int[] counts) {
    return new State(inner.counts()) {
      @Override
      public double logRatio(int component, int count) {
        double log =
            count < highestCount ? inner.logRatio(component, count) : Double.NEGATIVE_INFINITY;
        return log == Double.NEGATIVE_INFINITY ? log : power * log + logActivity;
      }

      @Override
      public double ratio(int component, int count) {
        return power == 1
            ? inner.ratio(component, count) * activity
            : super.ratio(component, count);
      }

      @Override
      public int room(int component) {
        return inner.room(component);
      }

      @Override
      public int fallsFrom(int component) {
        return inner.fallsFrom(component);
      }

      @Override
      public void change(int component, int delta) {
        inner.change(component, delta);
        points += delta;
      }

      @Override
      public int touched(int component, int[] list) {
        return inner.touched(component, list);
      }

      @Override
      public void refresh() {
        inner.refresh();
        points = 0;
        for (int count : counts) {
          points += count;
        }
      }
    }.ready();
  }
}
