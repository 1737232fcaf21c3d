package org.sojourn.density;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.kernel.Kernel;

/** Any density with some components held still. */
final class ClampedDensity implements Density {
  private final Density whole;
  private final int[] free;
  private final int[] held;
  private final int[] placeOf;

  ClampedDensity(Density whole, int[] free, int[] held) {
    this.whole = whole;
    this.free = free;
    this.held = held;
    placeOf = new int[held.length];
    Arrays.fill(placeOf, -1);
    for (int i = 0; i < free.length; i++) {
      placeOf[free[i]] = i;
    }
    if (!whole.allows(held)) {
      throw new InputException("the clamped values have probability zero");
    }
  }

  @Override
  public int dimension() {
    return free.length;
  }

  @Override
  public boolean isBinary() {
    return whole.isBinary();
  }

  @Override
  public @Nullable Pairwise pairwise() {
    Pairwise pairs = whole.pairwise();
    return pairs == null ? null : SparsePairs.given(pairs, placeOf, held, free.length);
  }

  @Override
  public @Nullable ToDoubleFunction<int[]> formula() {
    ToDoubleFunction<int[]> formula = whole.formula();
    return formula == null
        ? null
        : counts -> {
          int[] all = held.clone();
          for (int i = 0; i < free.length; i++) {
            all[free[i]] = counts[i];
          }
          return formula.applyAsDouble(all);
        };
  }

  @Override
  public double load(int route) {
    return whole.load(free[route]);
  }

  @Override
  public boolean isAlone(int route) {
    return whole.isAlone(free[route]);
  }

  @Override
  public double typicalCount() {
    return whole.typicalCount();
  }

  @Override
  public boolean isLinear() {
    return whole.isLinear();
  }

  @Override
  public double visitCost() {
    return whole.visitCost();
  }

  @Override
  public double jumpCost() {
    return whole.jumpCost();
  }

  @Override
  public boolean reportsBlocking() {
    return whole.reportsBlocking();
  }

  @Override
  public State newState(Kernel kernel, int[] counts) {
    State inner = whole.newState(kernel, held.clone());
    int[] innerTouched = new int[held.length];
    return new State(counts) {
      @Override
      public double logRatio(int component, int count) {
        return inner.logRatio(free[component], count);
      }

      @Override
      public boolean isBlocked(int component) {
        return inner.isBlocked(free[component]);
      }

      @Override
      public int room(int route) {
        return inner.room(free[route]);
      }

      @Override
      public int fallsFrom(int component) {
        return inner.fallsFrom(free[component]);
      }

      @Override
      public int reach(int component) {
        return inner.reach(free[component]);
      }

      @Override
      public double[] weigh(int site) {
        return inner.weigh(free[site]);
      }

      @Override
      public void change(int component, int delta) {
        counts[component] += delta;
        inner.change(free[component], delta);
      }

      @Override
      public int touched(int component, int[] list) {
        int all = inner.touched(free[component], innerTouched);
        int count = 0;
        for (int k = 0; k < all; k++) {
          if (placeOf[innerTouched[k]] >= 0) {
            list[count++] = placeOf[innerTouched[k]];
          }
        }
        return count;
      }

      @Override
      public double energy() {
        return inner.energy();
      }

      @Override
      public void refresh() {
        for (int i = 0; i < free.length; i++) {
          inner.counts[free[i]] = counts[i];
        }
        inner.refresh();
      }
    }.ready();
  }
}
