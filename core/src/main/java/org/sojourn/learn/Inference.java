package org.sojourn.learn;

import java.util.Arrays;
import org.sojourn.density.Density;
import org.sojourn.engine.Workers;
import org.sojourn.fit.ClampedRow;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;

/**
 * Posterior means, row by row. Each comes from independent chains with dispersed starts, so its
 * standard error also shows chains that disagree.
 */
final class Inference {
  private static final int CHAINS = 16;

  /** Rows are dealt to this many streams, whatever the number of threads. */
  private static final int STREAMS = 16;

  private static final double VISITS = 2e7;

  private Inference() {}

  static Posterior run(Network network, int[][] rows, long seed) {
    Columns.summarise(network.labels().subList(0, network.visible()), rows, network.family());
    Density density = network.target().density();
    long latent =
        Arrays.stream(rows).mapToLong(row -> ClampedRow.latentCount(row, network.hidden())).sum();
    int sweeps = (int) Math.max(64, Math.min(2048, VISITS / (latent + 1.0)));
    double[][] means = new double[rows.length][density.dimension()];
    double[][] errors = new double[rows.length][density.dimension()];
    try (Workers workers = new Workers(Runtime.getRuntime().availableProcessors())) {
      workers.forEach(
          STREAMS,
          stream -> {
            Randomness random = new Randomness(seed, stream);
            Trajectory discarded = Trajectory.discarded();
            for (int r = stream; r < rows.length; r += STREAMS) {
              int[] row = rows[r];
              Arrays.setAll(means[r], i -> i < row.length ? Math.max(0, row[i]) : 0);
              if (ClampedRow.latentCount(row, network.hidden()) > 0) {
                fill(new ClampedRow(density, row), sweeps, random, discarded, means[r], errors[r]);
              }
            }
          });
    }
    return new Posterior(means, errors);
  }

  private static void fill(
      ClampedRow row,
      int sweeps,
      Randomness random,
      Trajectory discarded,
      double[] means,
      double[] errors) {
    for (int chain = 0; chain < CHAINS; chain++) {
      int[] counts = row.density.disperse(random, false);
      Sampler sampler = row.start(counts, random);
      sampler.advance(sweeps / 4, discarded);
      double[] sums = new double[counts.length];
      for (int sweep = 0; sweep < sweeps; sweep++) {
        sampler.advance(1, discarded);
        for (int a = 0; a < counts.length; a++) {
          sums[a] += counts[a];
        }
      }
      for (int a = 0; a < counts.length; a++) {
        means[row.latent[a]] += sums[a] / sweeps / CHAINS;
        errors[row.latent[a]] += Math.pow(sums[a] / sweeps, 2) / CHAINS;
      }
    }
    for (int unit : row.latent) {
      // A cell that never moved is known no better than one draw in all the sweeps.
      errors[unit] =
          Math.max(
              1.0 / CHAINS / sweeps,
              Math.sqrt(Math.max(0, errors[unit] - means[unit] * means[unit]) / (CHAINS - 1)));
    }
  }
}
