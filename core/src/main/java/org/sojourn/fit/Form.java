package org.sojourn.fit;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.target.Target;

/**
 * A kind and size of network. Its parameters lie in one flat vector: the biases, the weights of the
 * pairs (1, 0), (2, 0), (2, 1) and so on, and for counts each unit's weight to itself. What they
 * multiply in log f are its <i>statistics</i>: yᵢ, yᵢyⱼ and yᵢ(yᵢ − 1)/2. Moments, gradients and
 * errors take the same order.
 *
 * @param hidden how many of the last units are never observed
 * @param term null for binary units
 */
public record Form(int units, int hidden, @Nullable Refractory term) {
  public boolean isBinary() {
    return term == null;
  }

  public int size() {
    return units * (units + (isBinary() ? 1 : 3)) / 2;
  }

  /** How many weights a unit has to earlier ones, with its own if it is a count. */
  public int weightsOf(int unit) {
    return isBinary() ? unit : unit + 1;
  }

  /** The place of a weight, where j is no later than i. */
  public int place(int i, int j) {
    return j < i ? units + i * (i - 1) / 2 + j : units * (units + 1) / 2 + i;
  }

  public double[] biases(double[] parameters) {
    return Arrays.copyOf(parameters, units);
  }

  public double[][] weights(double[] parameters) {
    double[][] weights = new double[units][units];
    for (int i = 0; i < units; i++) {
      for (int j = 0; j < weightsOf(i); j++) {
        weights[i][j] = parameters[place(i, j)];
        weights[j][i] = weights[i][j];
      }
    }
    return weights;
  }

  /** A binary unit's weight to itself joins its bias. */
  public double[] parameters(double[][] weights, double[] biases) {
    double[] parameters = Arrays.copyOf(biases, size());
    for (int i = 0; i < units; i++) {
      parameters[i] += isBinary() ? weights[i][i] / 2 : 0;
      for (int j = 0; j < weightsOf(i); j++) {
        parameters[place(i, j)] = weights[i][j];
      }
    }
    return parameters;
  }

  public Target target(double[] parameters) {
    return term == null
        ? Target.boltzmann(weights(parameters), biases(parameters))
        : Target.neural(weights(parameters), biases(parameters), term.a0(), term.a1());
  }

  /** Adds a multiple of the statistics at these values. */
  public void addStatistics(double[] sums, double scale, IntToDoubleFunction values) {
    double[] y = new double[units];
    Arrays.setAll(y, values);
    for (int i = 0; i < units; i++) {
      sums[i] += scale * y[i];
      for (int j = 0; y[i] != 0 && j < weightsOf(i); j++) {
        sums[place(i, j)] += scale * y[i] * (j < i ? y[j] : (y[i] - 1) / 2);
      }
    }
  }

  /** The mean of yᵢyⱼ, where j is no later than i. */
  public double product(double[] moments, int i, int j) {
    return j < i ? moments[place(i, j)] : moments[i] + (isBinary() ? 0 : 2 * moments[place(i, i)]);
  }

  /** A lower triangle of zeros, with its diagonal. */
  public static double[][] triangle(int size) {
    return IntStream.rangeClosed(1, size).mapToObj(double[]::new).toArray(double[][]::new);
  }
}
