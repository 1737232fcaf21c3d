package org.sojourn.density.regression;

import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.residuals.Residuals.DEPENDENT;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.ObjectArrays;
import java.util.Arrays;
import org.sojourn.kernel.residuals.ResidualKernel;
import org.sojourn.kernel.residuals.Step;

/**
 * The fit of the response on a model's k members, kept by the sweep operator in O(k²) for each
 * change. A change moves every other predictor's residuals along one combination of the members'
 * rows of correlations, so no table of k rows has to be written. It allocates only to grow; one
 * thread owns it.
 */
final class LeastSquares {
  private final Predictors data;
  private int size;
  private int[] members = new int[0];
  private double[][] rows = new double[0][];
  private double[][] inverse = new double[0][];
  private double[] coefficients = new double[0];
  private double[] slopes = new double[0];
  private double unexplained = 1;

  /** The combination of rows that the last change moved along. */
  private double[] factors = new double[0];

  private int combined;
  private double toVariance;
  private double toCovariance;

  LeastSquares(Predictors data) {
    this.data = data;
    grow();
  }

  int size() {
    return size;
  }

  int member(int slot) {
    return members[slot];
  }

  int slotOf(int predictor) {
    int slot = 0;
    while (members[slot] != predictor) {
      slot++;
    }
    return slot;
  }

  double coefficient(int slot) {
    return coefficients[slot];
  }

  /** One over the member's residual variance, given the others. */
  double inflation(int slot) {
    return inverse[slot][slot];
  }

  double largestInflation() {
    double largest = 1;
    for (int slot = 0; slot < size; slot++) {
      largest = inflation(slot) > largest ? inflation(slot) : largest;
    }
    return largest;
  }

  /** 1 − R². */
  double unexplained() {
    return unexplained;
  }

  /** By how much that would rise without a member. */
  double gain(int slot) {
    return coefficients[slot] * coefficients[slot] / inflation(slot);
  }

  void clear() {
    size = 0;
    unexplained = 1;
  }

  /**
   * Whether a predictor would have enough residual variance, and leave every member enough. So the
   * support does not depend on the order in which the members came.
   */
  boolean admits(int predictor) {
    double variance = residualVariance(predictor);
    boolean admitted = variance >= DEPENDENT;
    for (int slot = 0; slot < size; slot++) {
      admitted &= inflation(slot) + slopes[slot] * slopes[slot] / variance <= 1 / DEPENDENT;
    }
    return admitted;
  }

  /** It is the variance of what the slopes leave, so their rounding counts only by its square. */
  double residualVariance(int predictor) {
    for (int slot = 0; slot < size; slot++) {
      slopes[slot] = slope(slot, predictor);
    }
    double variance = 1;
    for (int slot = 0; slot < size; slot++) {
      double fitted = 0;
      for (int other = 0; other < size; other++) {
        fitted += slopes[other] * rows[slot][FIRST + members[other]];
      }
      variance += slopes[slot] * (fitted - 2 * rows[slot][FIRST + predictor]);
    }
    return variance;
  }

  /** A predictor's own coefficient on a member. */
  private double slope(int slot, int predictor) {
    double[] line = inverse[slot];
    double sum = 0;
    for (int other = 0; other < size; other++) {
      sum += line[other] * rows[other][FIRST + predictor];
    }
    return sum;
  }

  void add(int predictor) {
    if (size + 1 == members.length) {
      grow();
    }
    double variance = 1;
    double covariance = data.withResponse()[FIRST + predictor];
    for (int slot = 0; slot < size; slot++) {
      factors[slot] = -slope(slot, predictor);
      variance += factors[slot] * rows[slot][FIRST + predictor];
      covariance -= coefficients[slot] * rows[slot][FIRST + predictor];
      inverse[slot][size] = 0;
    }
    factors[size] = 1;
    coefficients[size] = 0;
    Arrays.fill(inverse[size], 0, size + 1, 0);
    members[size] = predictor;
    rows[size] = data.gram().row(predictor);
    size++;
    toVariance = -1 / Math.max(variance, DEPENDENT / 2);
    toCovariance = toVariance * covariance;
    sweep(covariance);
  }

  void remove(int predictor) {
    swap(slotOf(predictor), size - 1);
    System.arraycopy(inverse[size - 1], 0, factors, 0, size);
    double coefficient = coefficients[size - 1];
    toVariance = 1 / inflation(size - 1);
    toCovariance = toVariance * coefficient;
    sweep(coefficient);
    size--;
  }

  private void sweep(double covariance) {
    combined = size;
    for (int slot = 0; slot < size; slot++) {
      double[] line = inverse[slot];
      double factor = factors[slot];
      for (int other = 0; other < size; other++) {
        line[other] -= factor * factors[other] * toVariance;
      }
      coefficients[slot] -= factor * toCovariance;
    }
    unexplained += covariance * toCovariance;
  }

  /** Says how the last change moved the residuals. */
  void describeChange(ResidualKernel kernel, Step step) {
    step.direction.sum(kernel, rows, factors, combined);
    step.toVariance = toVariance;
    step.toCovariance = toCovariance;
  }

  private void swap(int a, int b) {
    IntArrays.swap(members, a, b);
    ObjectArrays.swap(rows, a, b);
    ObjectArrays.swap(inverse, a, b);
    DoubleArrays.swap(coefficients, a, b);
    for (int slot = 0; slot < size; slot++) {
      DoubleArrays.swap(inverse[slot], a, b);
    }
  }

  private void grow() {
    int capacity = Math.max(32, 2 * members.length);
    members = Arrays.copyOf(members, capacity);
    rows = Arrays.copyOf(rows, capacity);
    coefficients = Arrays.copyOf(coefficients, capacity);
    factors = new double[capacity];
    slopes = new double[capacity];
    double[][] old = inverse;
    inverse = new double[capacity][capacity];
    for (int slot = 0; slot < size; slot++) {
      System.arraycopy(old[slot], 0, inverse[slot], 0, size);
    }
  }
}
