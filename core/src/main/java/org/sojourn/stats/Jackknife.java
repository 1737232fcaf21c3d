package org.sojourn.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sojourn.Internal;

/**
 * Functions of several series' means, with errors from leaving out one block at a time.
 * Neighbouring blocks may still be correlated, so {@link Pool} sums the autocovariances of the
 * changes that leaving them out makes.
 */
@Internal
public final class Jackknife {
  /**
   * A variance below this share of the mean square is what rounding leaves of a series that never
   * moved.
   */
  private static final double ROUNDING = 1e-13;

  private final List<Blocks> chains;
  private final Pool pool;

  public Jackknife(List<Blocks> chains) {
    this.chains = chains;
    pool = new Pool(chains);
  }

  /**
   * The function takes the means of these series, in order. Its ESS and R-hat are the worst of
   * theirs.
   */
  public Estimate estimate(ToDoubleFunction<double[]> function, int... series) {
    List<Estimate> inputs = Arrays.stream(series).mapToObj(pool::estimate).toList();
    double[] means = inputs.stream().mapToDouble(Estimate::mean).toArray();
    double value = function.applyAsDouble(means);
    Worst worst = new Worst();
    inputs.stream()
        .filter(input -> input.variance() > ROUNDING * Math.min(1, input.mean() * input.mean()))
        .forEach(input -> worst.add(0, input));
    if (Double.isInfinite(worst.ess()) || !Double.isFinite(value)) {
      return new Estimate(value, 0, Double.NaN, Double.NaN);
    }
    int blocks = chains.stream().mapToInt(Blocks::blocks).min().orElseThrow();
    double time =
        chains.stream()
            .mapToDouble(
                chain -> IntStream.range(0, chain.blocks()).mapToDouble(chain::duration).sum())
            .sum();
    List<Blocks> changes = new ArrayList<>();
    double[] without = new double[means.length];
    for (Blocks chain : chains) {
      double[] own = new double[blocks];
      for (int block = 0; block < blocks; block++) {
        double duration = chain.duration(block);
        for (int k = 0; k < series.length; k++) {
          without[k] =
              means[k]
                  - (chain.sum(block, series[k]) + (chain.origin(series[k]) - means[k]) * duration)
                      / (time - duration);
        }
        own[block] =
            (value - function.applyAsDouble(without))
                * (time - duration)
                / time
                * blocks
                * chains.size();
      }
      changes.add(new Residuals(own));
    }
    Double error = new Pool(changes).estimate(0).mcse();
    boolean known = error != null && Double.isFinite(error);
    return new Estimate(
        value,
        error != null && known ? error * error * worst.ess() : 0,
        known ? worst.ess() : Double.NaN,
        Objects.requireNonNullElse(worst.rhat(), Double.NaN));
  }
}
