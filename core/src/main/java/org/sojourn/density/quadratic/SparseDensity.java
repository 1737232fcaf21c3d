package org.sojourn.density.quadratic;

import org.sojourn.density.Density;
import org.sojourn.density.Pairwise;
import org.sojourn.density.SparsePairs;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernel;

/**
 * A binary pairwise model on a sparse graph: log f = constant + bᵀy + ½yᵀAy. Component i has the
 * {@code neighbours} and {@code couplings} in places {@code starts[i]} to {@code starts[i + 1]} −
 * 1.
 */
public record SparseDensity(
    int[] starts, int[] neighbours, double[] couplings, double[] biases, double constant)
    implements Density {
  /** Any binary pairwise model, without its constant. */
  public static Levelled levelled(Pairwise model) {
    SparsePairs pairs = SparsePairs.copyOf(model);
    return new Levelled(
        new SparseDensity(pairs.starts(), pairs.neighbours(), pairs.couplings(), pairs.biases(), 0),
        model.logFAtZero());
  }

  @Override
  public int dimension() {
    return biases.length;
  }

  @Override
  public boolean isBinary() {
    return true;
  }

  @Override
  public Pairwise pairwise() {
    return new SparsePairs(starts, neighbours, couplings, biases, constant);
  }

  @Override
  public double visitCost() {
    return 15 + (double) neighbours.length / dimension();
  }

  @Override
  public double jumpCost() {
    return 60 + 20.0 * neighbours.length / dimension();
  }

  @Override
  public State newState(Kernel kernel, int[] counts) {
    return new NeighbourState(this, counts).ready();
  }

  private static final class NeighbourState extends State {
    private final SparseDensity density;
    private final int[] starts;
    private final int[] neighbours;
    private final double[] couplings;
    private final double[] fields;

    NeighbourState(SparseDensity density, int[] counts) {
      super(counts);
      this.density = density;
      starts = density.starts;
      neighbours = density.neighbours;
      couplings = density.couplings;
      fields = new double[counts.length];
    }

    @Override
    public double logRatio(int component, int count) {
      return count == 0 ? fields[component] : Double.NEGATIVE_INFINITY;
    }

    @Override
    public void change(int component, int delta) {
      energy -= delta * fields[component];
      counts[component] += delta;
      changed(component, delta);
    }

    @Override
    protected void changed(int component, int delta) {
      for (int k = starts[component]; k < starts[component + 1]; k++) {
        fields[neighbours[k]] += delta * couplings[k];
      }
    }

    @Override
    public int touched(int component, int[] list) {
      int count = 0;
      for (int k = starts[component]; k < starts[component + 1]; k++) {
        list[count++] = neighbours[k];
      }
      list[count] = component;
      return count + 1;
    }

    @Override
    public void refresh() {
      energy = -density.constant;
      for (int i = 0; i < counts.length; i++) {
        double field = density.biases[i];
        for (int k = starts[i]; k < starts[i + 1]; k++) {
          field += couplings[k] * counts[neighbours[k]];
        }
        fields[i] = field;
        energy -= counts[i] * (field + density.biases[i]) / 2;
      }
    }
  }
}
