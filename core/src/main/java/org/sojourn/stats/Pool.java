package org.sojourn.stats;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Internal;

/**
 * Estimates from all chains together.
 *
 * <p>A mean is a ratio of integrals, so its error comes from the blocks' residuals, integral less
 * mean × duration. Their autocovariances are summed by Geyer's initial monotone sequence. They are
 * taken about the mean of all chains, so chains that disagree get an ESS near their number.
 */
@Internal
public final class Pool {
  static final double MAX_RHAT = 1000;

  /** A variance below the square of this share of the mean is rounding, not movement. */
  private static final double ROUNDING = 1e-12;

  private final List<Blocks> chains;
  private final int blocks;
  private final double[][] sums;
  private final double[] origins;
  private final double[] durations;
  private final double totalTime;
  private final double essCeiling;

  private final @Nullable WalkerSpread walkers;

  public Pool(List<Blocks> chains) {
    this(chains, true);
  }

  /** Comparing the walkers with each other costs a pass over every one of them. */
  public Pool(List<Blocks> chains, boolean comparesWalkers) {
    this.chains = chains;
    walkers = comparesWalkers && chains.get(0).walkers() > 1 ? new WalkerSpread(chains) : null;
    blocks = chains.stream().mapToInt(Blocks::blocks).min().orElseThrow();
    sums = new double[chains.size()][blocks];
    origins = new double[chains.size()];
    durations = new double[chains.size()];
    double squaredTimes = 0;
    for (int c = 0; c < chains.size(); c++) {
      for (int b = 0; b < blocks; b++) {
        durations[c] += chains.get(c).duration(b);
        squaredTimes += Math.pow(chains.get(c).duration(b), 2);
      }
    }
    totalTime = Arrays.stream(durations).sum();
    // When a few long waits hold nearly all the time, their residuals vanish and hide the error.
    double effectiveBlocks = totalTime * totalTime / squaredTimes;
    essCeiling =
        effectiveBlocks < Math.min(30, totalBlocks() / 4.0) ? effectiveBlocks : Double.MAX_VALUE;
  }

  /** The time that one chain's walkers cover together, on average. */
  public double timePerChain() {
    return totalTime / chains.size() * chains.get(0).walkers();
  }

  public int totalBlocks() {
    return blocks * chains.size();
  }

  /** One series. */
  public Estimate estimate(int series) {
    double mean = load(series, series + 1, i -> 1);
    double variance = 0;
    double within = 0;
    for (int c = 0; c < chains.size(); c++) {
      double shift = total(sums[c], 0, blocks) / durations[c];
      double own = Math.max(0, chains.get(c).squares(series) / durations[c] - shift * shift);
      variance += (own + Math.pow(origins[c] + shift - mean, 2)) * durations[c] / totalTime;
      within += own / chains.size();
    }
    Estimate overTime = finish(mean, variance, splitRhat(within));
    return walkers == null || overTime.variance() == 0
        ? overTime
        : walkers.correct(series, overTime);
  }

  /** A weighted sum of the exclusive binary series {@code from} to {@code to} − 1. */
  public Estimate exclusiveSum(int from, int to, IntToDoubleFunction weight) {
    double meanSquare = load(from, to, i -> Math.pow(weight.applyAsDouble(i), 2));
    double mean = load(from, to, weight);
    double variance = meanSquare - mean * mean;
    return finish(mean, variance > ROUNDING * meanSquare ? variance : 0, Double.NaN);
  }

  /** Each chain's block means of one series. */
  public List<double[]> traces(int series) {
    return chains.stream()
        .map(
            chain ->
                IntStream.range(0, blocks)
                    .filter(b -> chain.duration(b) > 0)
                    .mapToDouble(
                        b -> chain.origin(series) + chain.sum(b, series) / chain.duration(b))
                    .toArray())
        .toList();
  }

  /** Gathers a combination's block integrals, and returns its mean. */
  private double load(int from, int to, IntToDoubleFunction weight) {
    double shift = 0;
    for (int c = 0; c < chains.size(); c++) {
      Blocks chain = chains.get(c);
      origins[c] = 0;
      Arrays.fill(sums[c], 0);
      for (int series = from; series < to; series++) {
        double factor = weight.applyAsDouble(series);
        origins[c] += factor * chain.origin(series);
        for (int b = 0; b < blocks; b++) {
          sums[c][b] += factor * chain.sum(b, series);
        }
      }
      shift += (origins[c] - origins[0]) * durations[c] + total(sums[c], 0, blocks);
    }
    return origins[0] + shift / totalTime;
  }

  private Estimate finish(double mean, double variance, double rhat) {
    if (variance <= Math.pow(ROUNDING * mean, 2)) {
      return new Estimate(mean, 0, Double.NaN, Double.NaN);
    }
    for (int c = 0; c < chains.size(); c++) {
      for (int b = 0; b < blocks; b++) {
        sums[c][b] += (origins[c] - mean) * chains.get(c).duration(b);
      }
    }
    double ess = variance * totalTime * totalTime / residualVariance();
    // Blocks that all agree on a moving series mean a periodic chain, not a perfect one.
    return new Estimate(
        mean,
        variance,
        Double.isFinite(ess) && totalBlocks() > 1 ? Math.min(ess, essCeiling) : Double.NaN,
        rhat);
  }

  private double residualVariance() {
    double lagZero = lagged(0);
    double sum = -lagZero;
    double pair = Double.POSITIVE_INFINITY;
    for (int lag = 0; lag < blocks && pair > 0; lag += 2) {
      pair = Math.min(pair, lagged(lag) + lagged(lag + 1));
      sum += 2 * Math.max(0, pair);
    }
    // Long blocks are not anticorrelated, so a sum below lag zero is noise.
    return Math.max(sum, lagZero) * totalBlocks() / (totalBlocks() - 1);
  }

  private double lagged(int lag) {
    double sum = 0;
    for (double[] residuals : sums) {
      for (int b = lag; b < blocks; b++) {
        sum += residuals[b] * residuals[b - lag];
      }
    }
    return sum;
  }

  private double splitRhat(double withinChains) {
    double within = withinChains;
    double sum = 0;
    double squares = 0;
    for (int c = 0; c < chains.size(); c++) {
      double firstTime = 0;
      for (int b = 0; b < blocks / 2; b++) {
        firstTime += chains.get(c).duration(b);
      }
      double share = firstTime / durations[c];
      double first = origins[c] - origins[0] + total(sums[c], 0, blocks / 2) / firstTime;
      double second =
          origins[c] - origins[0] + total(sums[c], blocks / 2, blocks) / (durations[c] - firstTime);
      within -= share * (1 - share) * (first - second) * (first - second) / chains.size();
      sum += first + second;
      squares += first * first + second * second;
    }
    int halves = 2 * chains.size();
    double between = Math.max(0, squares - sum * sum / halves) / (halves - 1);
    return Math.min(MAX_RHAT, Math.sqrt(1 + between / Math.max(0, within)));
  }

  private static double total(double[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum;
  }
}
