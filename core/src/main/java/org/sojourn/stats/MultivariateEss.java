package org.sojourn.stats;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Internal;
import org.sojourn.stats.covariance.Scatter;

/**
 * The paper's ESS, k·(det Ξ / det Σ)^(1/d), after Vats, Flegal and Jones (2019). Σ is the batch
 * size times the covariance of the batch means of all chains.
 *
 * @param states the pooled moments, or null past {@link Estimator#MAX_COVARIANCE_SIZE}
 * @param reason why there is no {@code ess}
 */
@Internal
public record MultivariateEss(
    @Nullable Double ess, @Nullable String reason, @Nullable Scatter states, long batch) {
  /** A batch that is not given is at least this many times the slowest autocorrelation time. */
  private static final int WANTED_TIMES = 10;

  /** With fewer batches to a dimension, the determinant of Σ is biased by over a tenth. */
  private static final int WANTED_BATCHES = 5;

  /** Pools the chains, whose slowest component has this autocorrelation time in steps. */
  public static MultivariateEss of(List<Measured> chains, double slowestTime) {
    Measured first = chains.get(0);
    int size = first.components();
    if (size > Estimator.MAX_COVARIANCE_SIZE) {
      return new MultivariateEss(
          null,
          "it is not computed for more than " + Estimator.MAX_COVARIANCE_SIZE + " components",
          null,
          0);
    }
    if (first.states() == null) {
      return new MultivariateEss(null, "it is not computed for a regression", null, 0);
    }
    int merged = 1;
    while (merged * first.series().blockSteps() < WANTED_TIMES * slowestTime
        && first.series().closedBlocks() / (2 * merged) * chains.size()
            > 2 * WANTED_BATCHES * size + 100) {
      merged *= 2;
    }
    Scatter states = new Scatter(size);
    Scatter batches = new Scatter(size);
    for (Measured chain : chains) {
      states.merge(requireNonNull(chain.states()));
      batches.merge(
          first.batch() > 0 ? chain.batchMeans() : fromBlocks(chain.series(), size, merged));
    }
    long batch = first.batch() > 0 ? first.batch() : merged * first.series().blockSteps();
    double count = batches.weight;
    double logStates = states.logDeterminant();
    if (Double.isNaN(logStates)) {
      return new MultivariateEss(
          null,
          "the covariance is singular, since some component is constant or fixed by the others",
          states,
          batch);
    }
    if (count <= size + 1) {
      return new MultivariateEss(
          null,
          String.format(
              Locale.ROOT,
              "it needs more batches than components, and has %.0f for %d",
              count,
              size),
          states,
          batch);
    }
    double ess =
        (double) first.steps()
            * chains.size()
            / batch
            * (count - 1)
            / count
            * Math.exp((logStates - batches.logDeterminant()) / size);
    return Double.isFinite(ess)
        ? new MultivariateEss(ess, null, states, batch)
        : new MultivariateEss(null, "the covariance of the batch means is singular", states, batch);
  }

  private static Scatter fromBlocks(Blocks series, int size, int merged) {
    Scatter batches = new Scatter(size);
    double[] mean = new double[size];
    for (int first = 0; first + merged <= series.closedBlocks(); first += merged) {
      double time = IntStream.range(first, first + merged).mapToDouble(series::duration).sum();
      Arrays.setAll(mean, series::origin);
      for (int block = first; block < first + merged; block++) {
        for (int i = 0; i < size; i++) {
          mean[i] += series.sum(block, i) / time;
        }
      }
      batches.add(mean, 1);
    }
    return batches;
  }
}
