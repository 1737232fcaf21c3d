package org.sojourn.bench.versus;

import static java.util.Objects.requireNonNull;

import org.sojourn.bench.Case;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.run.Temper;

/**
 * One run of the paper's experiment, at a third of its length.
 *
 * @param ess the paper's multivariate ESS for a jump
 * @param worstEss the worst component's ESS for a jump
 */
public record Seeded(double ess, double worstEss) {
  private static final int BATCH = 3000;
  private static final int BATCHES = 1000;
  private static final int PAPERS_BATCHES = 3000;
  private static final int BURN_IN = 100_000;

  static Seeded of(Case benchmark, long seed) {
    long jumps = (long) BATCHES * BATCH;
    Result result =
        Sojourn.sample(
            benchmark.build(),
            new Options()
                .sampler(requireNonNull(benchmark.sampler()))
                .temper(Temper.OFF)
                .chains(1)
                .seed(seed)
                .burnIn(BURN_IN)
                .steps(jumps)
                .batch(BATCH));
    // The determinant of n batch means in d dimensions makes the ESS too large by about
    // exp((d + 1) / 2n), so take off what the shorter run adds to the paper's own bias.
    double bias = Math.exp((benchmark.size() + 1) / 2.0 * (1.0 / BATCHES - 1.0 / PAPERS_BATCHES));
    return new Seeded(
        requireNonNull(result.uncheckedEss()) / bias / jumps, result.essMin() / jumps);
  }
}
