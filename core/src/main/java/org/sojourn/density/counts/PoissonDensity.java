package org.sojourn.density.counts;

import org.sojourn.density.Density;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernel;

/** Independent Poisson counts that share one rate: f = Λ^Σy. */
public record PoissonDensity(int dimension, double rate) implements Density {
  @Override
  public boolean isBinary() {
    return false;
  }

  @Override
  public double typicalCount() {
    return rate;
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public double visitCost() {
    return 20 + 5 * rate;
  }

  @Override
  public double jumpCost() {
    return 40;
  }

  @Override
  public State newState(Kernel kernel, int[] counts) {
    double logRate = Math.log(rate);
    double lambda = rate;
    return new State(counts) {
      @Override
      public double logRatio(int component, int count) {
        return logRate;
      }

      @Override
      public double ratio(int component, int count) {
        return lambda;
      }

      @Override
      public void change(int component, int delta) {
        counts[component] += delta;
        energy -= delta * logRate;
      }

      @Override
      public int touched(int component, int[] list) {
        list[0] = component;
        return 1;
      }

      @Override
      public void refresh() {
        long points = 0;
        for (int count : counts) {
          points += count;
        }
        energy = -logRate * (double) points;
      }
    }.ready();
  }
}
