package org.sojourn.density.regression;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The prior on models, as a factor for the number of free members times a weight for each.
 *
 * @param logBySize the log of that factor, up to the largest size that is allowed
 * @param weights by predictor; 0 for one that is never or always in
 */
public record ModelPrior(double[] logBySize, double[] weights) {
  /** Each predictor is in by itself, with its own probability. */
  public static ModelPrior bernoulli(double[] probabilities, int largest) {
    return bySteps(
        Arrays.stream(probabilities).map(p -> Math.log1p(-p)).sum(),
        size -> 0,
        largest,
        Arrays.stream(probabilities).map(p -> p / (1 - p)).toArray());
  }

  /**
   * They share one probability, which has a Beta(1, b) prior with the same mean (Ley and Steel,
   * 2009).
   */
  public static ModelPrior betaBinomial(double[] probabilities, int largest) {
    double[] weights = Arrays.stream(probabilities).map(Math::signum).toArray();
    double free = Arrays.stream(weights).sum();
    double b = free / Arrays.stream(probabilities).sum() - 1;
    return bySteps(
        Math.log(b / (free + b)),
        size -> Math.log((size + 1) / (free - size - 1 + b)),
        largest,
        weights);
  }

  private static ModelPrior bySteps(
      double logEmpty, IntToDoubleFunction logStep, int largest, double[] weights) {
    double[] logs = new double[largest + 1];
    Arrays.setAll(
        logs, size -> size == 0 ? logEmpty : logs[size - 1] + logStep.applyAsDouble(size - 1));
    return new ModelPrior(logs, weights);
  }

  int largest() {
    return logBySize.length - 1;
  }
}
