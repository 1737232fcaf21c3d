package org.sojourn.density;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A binary {@link Pairwise} whose component i lists places {@code starts[i]} to {@code starts[i +
 * 1]} − 1.
 */
public record SparsePairs(
    int[] starts, int[] neighbours, double[] couplings, double[] biases, double logFAtZero)
    implements Pairwise {
  /** From terms that may repeat: term t joins {@code ends} 2t and 2t + 1. */
  public static SparsePairs of(
      IntArrayList ends, IntToDoubleFunction weight, double[] biases, double logFAtZero) {
    Groups byVariable = Groups.of(biases.length, ends);
    int[] starts = new int[biases.length + 1];
    int[] neighbours = new int[ends.size()];
    double[] weights = new double[ends.size()];
    int[] placeOf = new int[biases.length];
    Arrays.fill(placeOf, -1);
    int filled = 0;
    for (int i = 0; i < biases.length; i++) {
      for (int k = byVariable.start(i); k < byVariable.end(i); k++) {
        int end = byVariable.item(k);
        int other = ends.getInt(end ^ 1);
        if (placeOf[other] < starts[i]) {
          placeOf[other] = filled;
          neighbours[filled++] = other;
        }
        weights[placeOf[other]] += weight.applyAsDouble(end / 2);
      }
      starts[i + 1] = filled;
    }
    return new SparsePairs(starts, neighbours, weights, biases, logFAtZero);
  }

  public static SparsePairs copyOf(Pairwise model) {
    int size = model.dimension();
    return model instanceof SparsePairs sparse
        ? sparse
        : given(model, IntStream.range(0, size).toArray(), new int[size], size);
  }

  /** A binary model on the components that have a place, with the others held. */
  static SparsePairs given(Pairwise whole, int[] placeOf, int[] held, int size) {
    IntArrayList ends = new IntArrayList();
    DoubleArrayList weights = new DoubleArrayList();
    double[] biases = new double[size];
    double logF = whole.logFAtZero();
    for (int i = 0; i < held.length; i++) {
      double pull = 0;
      for (int k = 0; k < whole.degree(i); k++) {
        int other = whole.neighbour(i, k);
        pull += held[other] * whole.coupling(i, k);
        if (placeOf[other] >= 0 && placeOf[other] < placeOf[i]) {
          ends.add(placeOf[i]);
          ends.add(placeOf[other]);
          weights.add(whole.coupling(i, k));
        }
      }
      logF += held[i] * (whole.ownLogRatio(i, 0) + pull / 2);
      if (placeOf[i] >= 0) {
        biases[placeOf[i]] = whole.ownLogRatio(i, 0) + pull;
      }
    }
    return of(ends, weights::getDouble, biases, logF);
  }

  @Override
  public int dimension() {
    return biases.length;
  }

  @Override
  public double ownLogRatio(int component, int count) {
    return count == 0 ? biases[component] : Double.NEGATIVE_INFINITY;
  }

  @Override
  public int degree(int component) {
    return starts[component + 1] - starts[component];
  }

  @Override
  public int neighbour(int component, int k) {
    return neighbours[starts[component] + k];
  }

  @Override
  public double coupling(int component, int k) {
    return couplings[starts[component] + k];
  }
}
