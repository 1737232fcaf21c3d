package org.sojourn.learn.ascent;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.Recorder;
import org.sojourn.learn.Network;
import org.sojourn.learn.start.FitSettings;
import org.sojourn.learn.start.Patterns;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Run;
import org.sojourn.run.Temper;
import org.sojourn.sampler.SamplerKind;

/**
 * Draws from a binary network through the engines of {@code sample}, in two independent halves.
 *
 * @param work roughly the nanoseconds that it took, over all threads
 */
record NetworkRun(List<Patterns> halves, Result result, double work) {
  private static final int CHAINS = 4;
  private static final int WALKERS = 16;

  /**
   * Makes about this many sweeps of one walker in all, and keeps a draw from every few. Returns
   * null if it was stopped.
   */
  static @Nullable NetworkRun of(
      Network network,
      double sweeps,
      double sweepsApart,
      Temper temper,
      long seed,
      FitSettings settings) {
    int units = network.biases().length;
    long steps = (long) Math.max(200, sweeps / CHAINS / WALKERS);
    List<Patterns> chains = Stream.generate(() -> new Patterns(units)).limit(CHAINS).toList();
    Options options =
        new Options()
            .walkers(WALKERS)
            .temper(temper)
            .chains(CHAINS)
            .threads(settings.threads())
            .seed(seed)
            .steps(steps)
            .burnIn(Math.min(steps / 4, 2000))
            .drawCount(
                (int)
                    Math.min(
                        Recorder.MAX_DRAWS / 2.0,
                        Math.max(1, (double) steps * WALKERS / sweepsApart)))
            .draws((chain, values, energy) -> chains.get(chain).add(values));
    if (temper != Temper.AUTO) {
      options.sampler(SamplerKind.SCAN);
    }
    try (Run run = new Run(network.target(), options)) {
      while (!run.isDone()) {
        if (settings.stopped().getAsBoolean()) {
          return null;
        }
        run.advance();
      }
      Result result = run.result();
      chains.get(0).addAll(chains.get(1));
      chains.get(2).addAll(chains.get(3));
      return new NetworkRun(
          List.of(chains.get(0), chains.get(2)),
          result,
          (double) steps
              * CHAINS
              * WALKERS
              * sweepCost(units)
              * Math.max(1, result.ladder().size() / WALKERS));
    }
  }

  /** Roughly the nanoseconds of one walker's sweep, with its share of the estimators. */
  static double sweepCost(int units) {
    return units * (6 + 0.025 * units);
  }

  /**
   * Whether its walkers sat in different modes, so that their shares say nothing of the modes'
   * weights.
   */
  boolean isSplit() {
    return Objects.requireNonNullElse(result.rhatMax(), 1.0) > 1.1;
  }

  /** The sweeps that one walker needs to forget its energy. */
  double autocorrelationTime() {
    return (double) result.steps()
        * CHAINS
        * result.walkers()
        / Objects.requireNonNullElse(result.energy().ess(), 1.0);
  }

  Patterns all() {
    Patterns all = new Patterns(halves.get(0).units);
    halves.forEach(all::addAll);
    return all;
  }
}
