package org.sojourn.study;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.distribution.TDistribution;

/** The mean of some runs' figures, with its standard error. What is undefined is NaN. */
record Mean(double value, double error, int count) {
  static Mean of(DoubleStream figures) {
    double[] values = figures.filter(Double::isFinite).toArray();
    double mean = Arrays.stream(values).sum() / values.length;
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    return new Mean(mean, Math.sqrt(squares / (values.length - 1) / values.length), values.length);
  }

  /** Half the width of the 95% t interval. */
  double halfWidth() {
    return count < 2
        ? Double.NaN
        : error * TDistribution.of(count - 1).inverseCumulativeProbability(0.975);
  }

  /** How many combined standard errors this lies above another. */
  double scoreAgainst(Mean other) {
    return (value - other.value) / Math.hypot(error, other.error);
  }
}
