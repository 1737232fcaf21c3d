package org.sojourn.density.counts;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.density.Density;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernel;

/** A user's own f. Nothing is known of its structure, so a jump recomputes every ratio. */
public final class CustomDensity implements Density {
  /** log f(y + eᵢ) − log f(y). */
  @FunctionalInterface
  public interface Ratios {
    double at(int[] y, int i);
  }

  private static final int CHECKED_COMPONENTS = 16;

  /**
   * A search for a second peak covers each count up to its largest, but no further than this where
   * there is none.
   */
  private static final int UNBOUNDED_REACH = 2000;

  /** Rough nanoseconds for one such search over all counts. Each still gets the shortest reach. */
  private static final double SEARCH_WORK = 1e8;

  private static final int SHORTEST_REACH = 128;

  private final int dimension;
  private final int maxCount;
  private final Ratios logRatio;
  private final double logFAtZero;
  private final @Nullable ToDoubleFunction<int[]> logF;

  /** From its ratios alone, with f = 1 at zero. */
  public CustomDensity(int dimension, int maxCount, Ratios logRatio) {
    this(dimension, maxCount, logRatio, 0, null);
  }

  private CustomDensity(
      int dimension,
      int maxCount,
      Ratios logRatio,
      double logFAtZero,
      @Nullable ToDoubleFunction<int[]> logF) {
    if (maxCount < 0) {
      throw new InputException("the largest count must not be negative, but is %d", maxCount);
    }
    this.dimension = dimension;
    this.maxCount = maxCount;
    this.logRatio = logRatio;
    this.logFAtZero = logFAtZero;
    this.logF = logF;
    requireOrderNotToMatter();
  }

  public static CustomDensity ofLogDensity(
      int dimension, int maxCount, ToDoubleFunction<int[]> logF) {
    double atZero = logF.applyAsDouble(new int[dimension]);
    if (!Double.isFinite(atZero)) {
      throw new InputException(
          "log f is %s at the zero vector, which must be in the support", atZero);
    }
    Ratios difference =
        (y, i) -> {
          double here = logF.applyAsDouble(y);
          if (here == Double.NEGATIVE_INFINITY) {
            throw State.notDownwardClosed();
          }
          y[i]++;
          double above = logF.applyAsDouble(y);
          y[i]--;
          return above - here;
        };
    return new CustomDensity(dimension, maxCount, difference, atZero, logF);
  }

  /** Ratios that come from no f would be sampled without complaint, so spot-check them. */
  private void requireOrderNotToMatter() {
    int[] y = new int[dimension];
    for (int i = 0; i < Math.min(dimension, CHECKED_COMPONENTS); i++) {
      for (int j = 0; j < i; j++) {
        double one = twoSteps(y, i, j);
        double other = twoSteps(y, j, i);
        if (one != other
            && !(Math.abs(one - other) < 1e-6 * (1 + Math.min(Math.abs(one), Math.abs(other))))) {
          throw new InputException(
              "no f with a downward-closed support has these ratios: raising components %d and %d"
                  + " changes log f by %s in one order and %s in the other",
              j, i, other, one);
        }
      }
    }
  }

  private double twoSteps(int[] y, int first, int second) {
    double sum = checked(y, first);
    if (sum > Double.NEGATIVE_INFINITY) {
      y[first]++;
      sum += checked(y, second);
      y[first]--;
    }
    return sum;
  }

  private double checked(int[] y, int i) {
    double value = y[i] >= maxCount ? Double.NEGATIVE_INFINITY : logRatio.at(y, i);
    if (!(value < Double.POSITIVE_INFINITY)) {
      throw new InputException(
          "the log ratio of component %d is %s at a state that begins %s; a ratio must be finite"
              + " and not negative",
          i, value, Arrays.toString(Arrays.copyOf(y, Math.min(dimension, CHECKED_COMPONENTS))));
    }
    return value;
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public boolean isBinary() {
    return maxCount <= 1;
  }

  @Override
  public @Nullable ToDoubleFunction<int[]> formula() {
    return logF;
  }

  @Override
  public double visitCost() {
    return (isBinary() ? 1 : 4) * (30 + 5.0 * dimension);
  }

  @Override
  public double jumpCost() {
    return dimension * (30 + 5.0 * dimension);
  }

  @Override
  public State newState(Kernel kernel, int[] counts) {
    int[] climb = new int[dimension];
    return new State(counts) {
      @Override
      public double logRatio(int component, int count) {
        int actual = counts[component];
        counts[component] = count;
        double value = checked(counts, component);
        counts[component] = actual;
        if (count < actual && value == Double.NEGATIVE_INFINITY) {
          throw notDownwardClosed();
        }
        return value;
      }

      @Override
      public int fallsFrom(int component) {
        return -1;
      }

      @Override
      public int reach(int component) {
        return (int)
            Math.min(
                maxCount == Integer.MAX_VALUE ? UNBOUNDED_REACH : maxCount,
                Math.max(SHORTEST_REACH, SEARCH_WORK / jumpCost()));
      }

      @Override
      public void refresh() {
        Arrays.fill(climb, 0);
        energy = -logFAtZero;
        for (int i = 0; i < dimension; i++) {
          for (; climb[i] < counts[i]; climb[i]++) {
            energy -= checked(climb, i);
          }
        }
        if (energy == Double.POSITIVE_INFINITY) {
          throw notDownwardClosed();
        }
      }
    }.ready();
  }
}
