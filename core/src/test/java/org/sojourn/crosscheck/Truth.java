package org.sojourn.crosscheck;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A figure's exact value.
 *
 * @param variance of an estimate from n independent draws, times n
 * @param kurtosis of that estimate's one term; it is large where rare states carry the variance
 */
record Truth(double value, double variance, double kurtosis) {
  /** A function of the means of some quantities, with its variance by the delta method. */
  static Truth of(
      double[] probabilities, ToDoubleFunction<double[]> function, double[]... quantities) {
    double[] means =
        Arrays.stream(quantities).mapToDouble(x -> average(probabilities, x, 1)).toArray();
    double[] influence = new double[probabilities.length];
    for (int k = 0; k < means.length; k++) {
      double[] x = quantities[k];
      double step = 1e-6 * Math.sqrt(average(probabilities, x, 2));
      double[] moved = means.clone();
      moved[k] += step;
      double slope =
          step == 0 ? 0 : (function.applyAsDouble(moved) - function.applyAsDouble(means)) / step;
      for (int state = 0; state < x.length; state++) {
        influence[state] += slope * (x[state] - means[k]);
      }
    }
    double variance = average(probabilities, influence, 2);
    return new Truth(
        function.applyAsDouble(means),
        variance,
        average(probabilities, influence, 4) / (variance * variance));
  }

  private static double average(double[] probabilities, double[] x, int power) {
    return IntStream.range(0, x.length)
        .mapToDouble(k -> probabilities[k] * Math.pow(x[k], power))
        .sum();
  }

  Truth scaled(double scale, double offset) {
    return new Truth(offset + scale * value, scale * scale * variance, kurtosis);
  }
}
