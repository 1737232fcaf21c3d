package org.sojourn.learn;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sojourn.Deadline;
import org.sojourn.Internal;
import org.sojourn.density.Density;
import org.sojourn.exact.Budget;
import org.sojourn.exact.Elimination;
import org.sojourn.fit.ClampedRow;
import org.sojourn.fit.ascent.Enumeration;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.ladder.Replicas;
import org.sojourn.ladder.Tempering;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.stats.covariance.Scatter;

/**
 * A network's log likelihood for each row of some data, with missing cells and hidden units summed
 * out.
 *
 * @param error its Monte Carlo error
 * @param warnings why its log Z should not be trusted
 */
@Internal
public record Likelihood(double perRow, double error, List<String> warnings) {
  private static final int MOST_INCOMPLETE_ROWS = 2000;

  private static final int REPLICAS = 16;
  private static final int ANNEALING_STEPS = 100;

  public static Likelihood of(Network network, int[][] rows, long seed, int threads) {
    Enumeration all = Enumeration.of(network.form(), rows, 0);
    if (all != null) {
      return new Likelihood(
          all.evaluate(network.parameters(), false).logLikelihood() / rows.length, 0, List.of());
    }
    Density density = network.target().density();
    Result free =
        Sojourn.sample(network.target(), new Options().seed(seed).threads(threads).logZ(true));
    Map<Boolean, List<int[]>> byLatent =
        Arrays.stream(rows)
            .collect(
                Collectors.partitioningBy(
                    row -> ClampedRow.latentCount(row, network.hidden()) > 0));
    double sum =
        requireNonNull(byLatent.get(false)).stream()
            .mapToDouble(
                row -> -density.newState(Kernels.scalar(), row).energy() - Dense.logFactorials(row))
            .sum();
    List<int[]> incomplete = requireNonNull(byLatent.get(true));
    Randomness random = new Randomness(seed, 0);
    int tried = Math.min(incomplete.size(), MOST_INCOMPLETE_ROWS);
    Scatter spread = new Scatter(1);
    double variance = 0;
    for (int r : Arrays.copyOf(random.permutation(incomplete.size()), tried)) {
      double[] logZ = logZ(new ClampedRow(density, incomplete.get(r)).density, random);
      spread.add(new double[] {logZ[0] - Dense.logFactorials(incomplete.get(r))}, 1);
      variance += logZ[1];
    }
    if (tried > 0) {
      sum += spread.mean(0) * incomplete.size();
      variance =
          (variance + spread.covariance(0, 0) * tried * (1 - (double) tried / incomplete.size()))
              * Math.pow((double) incomplete.size() / tried, 2);
    }
    return new Likelihood(
        sum / rows.length - Objects.requireNonNullElse(free.logZ(), Double.NaN),
        Math.hypot(
            Math.sqrt(variance) / rows.length,
            Objects.requireNonNullElse(free.logZMcse(), Double.NaN)),
        free.warnings());
  }

  /** With its variance: exactly, or by annealed importance sampling (Neal, 2001). */
  private static double[] logZ(Density density, Randomness random) {
    Elimination exact = Elimination.plan(density, new Budget(1e7, 2e6, false, Deadline.none()));
    if (exact != null) {
      return new double[] {exact.solve(0, Deadline.none()).logZ(), 0};
    }
    Tempering path = Tempering.of(density, Dynamics.of(SamplerKind.GIBBS), Kernels.scalar(), null);
    Replicas replicas = path.start(new int[REPLICAS][density.dimension()], random);
    double[] logs = new double[REPLICAS];
    for (int step = 0; step < ANNEALING_STEPS; step++) {
      double power = Math.pow((double) step / ANNEALING_STEPS, 2);
      IntStream.range(0, REPLICAS).forEach(replica -> replicas.place(replica, power, 0));
      replicas.sweep();
      double rise = Math.pow((step + 1.0) / ANNEALING_STEPS, 2) - power;
      Arrays.setAll(logs, replica -> logs[replica] + rise * replicas.tempered(replica));
    }
    double mean = Dense.logSum(logs) - Math.log(REPLICAS);
    double variance =
        Arrays.stream(logs).map(log -> Math.pow(Math.exp(log - mean) - 1, 2)).sum()
            / REPLICAS
            / (REPLICAS - 1);
    // The log of a noisy mean is low by half its variance, which would add up over the rows.
    return new double[] {path.logZOfReference() + mean + variance / 2, variance};
  }
}
