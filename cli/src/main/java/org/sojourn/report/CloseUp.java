package org.sojourn.report;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sojourn.run.Options;
import org.sojourn.run.PointListener;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.target.Target;

/**
 * A short extra chain, recorded finely. A run's own estimators keep only block averages, which are
 * too coarse for an autocorrelation or a raster.
 */
final class CloseUp {
  private static final int LAGS = 60;
  private static final int DRAWS = 20_000;
  private static final int RASTER_POINTS = 4000;
  private static final int RASTER_VARIABLES = 100;
  private static final double RASTER_WINDOWS = 40;

  private final Target target;
  private final Result result;
  private final Supplier<Options> options;
  private final long steps;

  /** The options must be fresh ones that repeat the run's sampler. */
  CloseUp(Target target, Result result, Supplier<Options> options) {
    this.target = target;
    this.result = result;
    this.options = options;
    steps =
        Math.min(
            result.steps(),
            result.sampler().sweeps() ? Math.max(200, 20_000_000 / target.size()) : 3_000_000);
  }

  private Options brief(long length) {
    return options.get().window(1).chains(1).steps(length).burnIn(Math.min(result.burnIn(), steps));
  }

  Panel autocorrelation() {
    int slowest =
        IntStream.range(0, target.size())
            .boxed()
            .min(
                Comparator.comparingDouble(
                    v ->
                        Objects.requireNonNullElse(
                            result.estimates().get(v).ess(), Double.MAX_VALUE)))
            .orElse(0);
    double slowestTime = (double) result.steps() * result.chains() / Math.max(1, result.essMin());
    // The lags span about four autocorrelation times.
    long length = (long) Math.min((double) steps, Math.max(DRAWS, DRAWS * 4 * slowestTime / LAGS));
    int wanted = (int) Math.max(10 * LAGS, Math.min(DRAWS, length / (4 * slowestTime / LAGS)));
    DoubleArrayList energies = new DoubleArrayList();
    DoubleArrayList values = new DoubleArrayList();
    Sojourn.sample(
        target,
        brief(length)
            .drawCount(wanted)
            .draws(
                (chain, state, energy) -> {
                  energies.add(energy);
                  values.add(state[slowest]);
                }));
    double stepsPerLag = (double) length / Math.max(1, values.size());
    return new Panel(
            "Autocorrelation",
            result.sampler().sweeps() ? "lag in sweeps" : "lag in mean jumps",
            "correlation")
        .add(
            "slowest variable",
            0,
            Panel.Style.MARKED_LINE,
            correlations(values.toDoubleArray(), stepsPerLag))
        .add(
            "energy",
            1,
            Panel.Style.MARKED_LINE,
            correlations(energies.toDoubleArray(), stepsPerLag));
  }

  private static List<Panel.Point> correlations(double[] series, double stepsPerLag) {
    double mean = Arrays.stream(series).average().orElse(0);
    IntToDoubleFunction lagged =
        lag ->
            IntStream.range(lag, series.length)
                .mapToDouble(k -> (series[k] - mean) * (series[k - lag] - mean))
                .sum();
    return IntStream.range(0, Math.min(LAGS, series.length))
        .mapToObj(
            lag ->
                new Panel.Point(
                    lag * stepsPerLag, lagged.applyAsDouble(lag) / lagged.applyAsDouble(0), 0))
        .toList();
  }

  /**
   * The points of the first variables, or for a sampler that has none, the sweeps in which each is
   * positive.
   */
  Panel raster() {
    List<Panel.Point> ticks = new ArrayList<>();
    PointListener keep =
        (chain, time, variable) -> {
          if (variable < RASTER_VARIABLES
              && ticks.size() < RASTER_POINTS
              && (time < RASTER_WINDOWS || ticks.size() < 50)) {
            ticks.add(new Panel.Point(time, variable, 0));
          }
        };
    boolean sweeps = result.sampler().sweeps();
    Options brief =
        brief(sweeps ? (long) RASTER_WINDOWS : Math.min(steps, 1000 + 200L * target.size()));
    boolean hasPoints = !sweeps || result.sampler() == SamplerKind.SCAN;
    int[] sweep = {0};
    Sojourn.sample(
        target,
        hasPoints
            ? brief.points(keep)
            : brief.draws(
                (chain, state, energy) -> {
                  IntStream.range(0, state.length)
                      .filter(v -> state[v] > 0)
                      .forEach(v -> keep.point(chain, sweep[0], v));
                  sweep[0]++;
                }));
    return new Panel(
            hasPoints ? "Spike raster" : "Raster of positive values",
            sweeps ? "time in sweeps" : "time in windows",
            "variable")
        .add("", 5, Panel.Style.TICKS, ticks);
  }
}
