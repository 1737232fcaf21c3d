package org.sojourn.bench.measure;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.statistics.distribution.TDistribution;
import org.openjdk.jmh.util.ListStatistics;

/** The mean of independent measurements, and Student's confidence interval for it. */
public record Interval(double mean, double low, double high) {
  /** The confidence of every interval that is printed. */
  public static final double USUAL = 0.95;

  /** One measurement gives an infinite interval. */
  public static <T> Interval of(List<T> runs, ToDoubleFunction<T> figure, double confidence) {
    ListStatistics values = new ListStatistics(runs.stream().mapToDouble(figure).toArray());
    double half =
        runs.size() < 2
            ? Double.POSITIVE_INFINITY
            : TDistribution.of(runs.size() - 1.0).inverseCumulativeProbability((1 + confidence) / 2)
                * values.getStandardDeviation()
                / Math.sqrt(runs.size());
    return new Interval(values.getMean(), values.getMean() - half, values.getMean() + half);
  }

  /** For ratios: the geometric mean, whose interval is found on the logs. */
  public static <T> Interval geometric(List<T> runs, ToDoubleFunction<T> ratio, double confidence) {
    Interval logs = of(runs, run -> Math.log(ratio.applyAsDouble(run)), confidence);
    return new Interval(Math.exp(logs.mean), Math.exp(logs.low), Math.exp(logs.high));
  }

  /** The quotient of two positive figures that were measured apart, whose relative errors add. */
  public Interval over(Interval other) {
    double spread = 1 + Math.hypot(relativeError(), other.relativeError());
    double quotient = mean / other.mean;
    return new Interval(quotient, quotient / spread, quotient * spread);
  }

  public Interval times(double factor) {
    return new Interval(factor * mean, factor * low, factor * high);
  }

  /** How far the upper end lies from the mean. */
  public double error() {
    return high - mean;
  }

  public double relativeError() {
    return error() / mean;
  }
}
