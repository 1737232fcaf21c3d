package org.sojourn.sampler.intensity;

import org.sojourn.InputException;
import org.sojourn.kernel.points.PointHeap;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.Window;

/**
 * See {@link BaseIntensity#check}. Each trial adds a point drawn from g to the last trial's window.
 */
public final class IntensityCheck {
  private static final int TRIALS = 12;
  private static final int LARGEST_WINDOW = 4;
  private static final int GRID = 4096;

  private final BaseIntensity g;
  private final Randomness random = new Randomness(1, 0);
  private final PointHeap points = new PointHeap();
  private final Window window = new HeapWindow(points);

  private IntensityCheck(BaseIntensity g) {
    this.g = g;
  }

  public static void run(BaseIntensity g, int size) {
    IntensityCheck check = new IntensityCheck(g);
    Arrivals arrivals = Arrivals.of(g, check.window, check.random);
    for (int trial = 0; trial < TRIALS; trial++) {
      int component = trial < 2 ? trial * (size - 1) : check.random.below(size);
      check.requireNormalised(component, Math.max(GRID, 4 * Math.min(size, 1 << 20)));
      check.requirePeriodic(component);
      double time = arrivals.place(component, 0);
      check.requireOrderNotToMatter(
          component, time, check.random.below(size), check.random.uniform());
      if (check.points.size() == LARGEST_WINDOW) {
        check.points.clear();
      }
      check.points.add(time, component);
    }
  }

  private void requireNormalised(int component, int grid) {
    double mass = 0;
    double variation = 0;
    double previous = g.density(component, 0, window);
    double worstInverse = 0;
    for (int k = 0; k < grid; k++) {
      double time = (k + 0.5) / grid;
      double density = Arrivals.checked(g, g.density(component, time, window));
      mass += density / grid;
      variation += Math.abs(density - previous) / grid;
      previous = density;
      if (g instanceof BaseIntensity.Invertible inverse && density > 0 && mass < 1) {
        double reached = inverse.waitFor(component, 0, mass - density / grid / 2, window);
        worstInverse =
            Math.max(
                worstInverse,
                Math.abs(reached - time)
                    * Math.min(density, g.density(component, reached, window)));
      }
    }
    // The midpoint rule errs by at most the density's variation over one step.
    double tolerance = 1e-9 + variation;
    if (Math.abs(mass - 1) > tolerance) {
      throw new InputException(
          "g is not normalised: component %d's density integrates to %.6f, not 1, given %d points",
          component, mass, window.size());
    }
    if (worstInverse > 2 * tolerance) {
      throw new InputException(
          "g's waitFor is not the inverse of the integral of component %d's density", component);
    }
  }

  private void requirePeriodic(int component) {
    for (int k = 0; k < 16; k++) {
      double time = random.uniform();
      double here = g.density(component, time, window);
      double later = g.density(component, time + 1 + k % 3, window);
      points.rebase(1);
      if (differ(here, later) || differ(here, g.density(component, time, window))) {
        throw new InputException(
            "g is not periodic: moving a point by whole windows changes component %d's density",
            component);
      }
      points.rebase(-1);
    }
  }

  private void requireOrderNotToMatter(int first, double firstTime, int second, double secondTime) {
    if (differ(
        pair(first, firstTime, second, secondTime), pair(second, secondTime, first, firstTime))) {
      throw new InputException(
          "this density comes from no g: two points have another joint density when added in the"
              + " other order");
    }
  }

  private double pair(int first, double firstTime, int second, double secondTime) {
    PointHeap more = new PointHeap();
    for (int k = 0; k < points.size(); k++) {
      more.add(points.time(k), points.component(k));
    }
    more.add(firstTime, first);
    double density = g.density(first, firstTime, window);
    return density == 0 ? 0 : density * g.density(second, secondTime, new HeapWindow(more));
  }

  private static boolean differ(double a, double b) {
    return !(Math.abs(a - b) <= 1e-7 * (1 + a));
  }
}
