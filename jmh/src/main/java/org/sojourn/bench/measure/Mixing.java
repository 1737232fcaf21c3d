package org.sojourn.bench.measure;

import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sojourn.bench.Case;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.run.Temper;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.stats.Estimate;

/**
 * The ESS that a step earns in a seeded run. It does not depend on the machine's speed.
 *
 * @param typical the geometric mean over the variables
 * @param worst of the variables and the energy; NaN if the run warned
 */
public record Mixing(double typical, double energy, double worst) implements Serializable {
  private static final int CHAINS = 2;
  private static final int LARGEST = 20_000;

  /** From a run of {@code length} times the gate's. Null for a case that estimates nothing. */
  public static @Nullable Mixing of(Case benchmark, long seed, int length) {
    SamplerKind rule = benchmark.rule();
    boolean ladder = benchmark.subject().equals("ladder");
    if (!ladder && (rule == null || !benchmark.estimators() || benchmark.size() > LARGEST)) {
      return null;
    }
    Options options = new Options().chains(CHAINS).seed(seed);
    if (rule == null) {
      options.temper(Temper.ON);
    } else {
      options.sampler(rule).walkers(benchmark.walkers()).temper(Temper.OFF);
    }
    long steps =
        benchmark.sweeps()
            ? Math.max(1000, 4_000_000 / benchmark.size() / Math.min(benchmark.walkers(), 4))
            : benchmark.isRegression() ? 200_000 : Math.max(2_000_000, 200L * benchmark.size());
    Result result = Sojourn.sample(benchmark.build(), options.steps(length * steps));
    double taken = (double) result.steps() * CHAINS;
    double logs =
        result.estimates().stream()
            .map(Estimate::ess)
            // A variable that never moved is worth one draw.
            .mapToDouble(ess -> ess == null ? 0 : Math.log(ess))
            .average()
            .orElse(Double.NaN);
    double energy = Objects.requireNonNullElse(result.energy().ess(), Double.NaN);
    double worst = energy < result.essMin() ? energy : result.essMin();
    return new Mixing(
        Math.exp(logs) / taken,
        energy / taken,
        result.warnings().isEmpty() ? worst / taken : Double.NaN);
  }
}
