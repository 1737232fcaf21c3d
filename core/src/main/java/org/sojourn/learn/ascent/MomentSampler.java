package org.sojourn.learn.ascent;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sojourn.density.Density;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.learn.Network;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.lanes.Bundle;
import org.sojourn.sampler.lanes.LaneModel;
import org.sojourn.sampler.walkers.PairTally;
import org.sojourn.sampler.walkers.Suitability;
import org.sojourn.sampler.walkers.WalkerModel;
import org.sojourn.sampler.walkers.Walkers;
import org.sojourn.stats.covariance.Covariance;
import org.sojourn.stats.covariance.Scatter;

/**
 * One independent estimate of the gradient's two halves, from chains that persist between steps.
 */
final class MomentSampler {
  private static final int FREE_CHAINS = Bundle.WALKERS;
  private static final int SWEEPS_BETWEEN_REFRESHES = 2048;

  /**
   * The moments with the data clamped and with the network free, and a thinned list of free states.
   */
  record Sample(double[][] clamped, double[][] free, List<int[]> states) {}

  private final int units;
  private final int[][] incomplete;
  private final int rowCount;
  private final double[][] completeSums;
  private final int[][] latentCounts;
  private final int[][] rows;
  private final int[][] freeCounts = new int[FREE_CHAINS][];
  private final Randomness random;
  private final Trajectory discarded = Trajectory.discarded();

  MomentSampler(Network start, int[][] rows, Randomness random) {
    this.random = random;
    units = start.biases().length;
    rowCount = rows.length;
    completeSums = Triangle.zeros(units);
    List<int[]> rest = new ArrayList<>();
    for (int[] row : rows) {
      if (ClampedRow.latentCount(row, start.hidden()) == 0) {
        Triangle.addOuter(completeSums, 1, observed(row));
      } else {
        rest.add(row);
      }
    }
    incomplete = rest.toArray(int[][]::new);
    latentCounts =
        rest.stream()
            .map(row -> new int[ClampedRow.latentCount(row, start.hidden())])
            .toArray(int[][]::new);
    this.rows = rows;
    restartFreeChains();
  }

  /** From data rows, so that every mode of the data has a chance of a chain. */
  void restartFreeChains() {
    Arrays.setAll(freeCounts, chain -> ClampedRow.startAt(rows[random.below(rows.length)], units));
  }

  private double[] observed(int[] row) {
    double[] point = new double[units + 1];
    for (int i = 0; i < row.length; i++) {
      point[i] = row[i];
    }
    point[units] = 1;
    return point;
  }

  /** Runs about this many free sweeps, and as many clamped ones over all the rows. */
  Sample sample(Density network, long sweeps, int wantedStates) {
    List<int[]> states = new ArrayList<>();
    Scatter free = new Scatter(units);
    Suitability lanes = LaneModel.of(network);
    long thinning = Math.max(1, sweeps / wantedStates);
    if (lanes.suits()) {
      free.merge(runBundle(requireNonNull(lanes.model()), sweeps / FREE_CHAINS, thinning, states));
    } else {
      for (int[] counts : freeCounts) {
        free.merge(runFree(network, counts, sweeps / FREE_CHAINS, thinning, states));
      }
    }
    double[][] moments = Triangle.zeros(units);
    for (int i = 0; i < units; i++) {
      moments[units][i] = free.mean(i);
      for (int j = 0; j <= i; j++) {
        moments[i][j] = free.covariance(i, j) + free.mean(i) * free.mean(j);
      }
    }
    double[][] clamped = Triangle.add(Triangle.zeros(units), 1.0 / rowCount, completeSums);
    for (int r = 0; r < incomplete.length; r++) {
      addClamped(network, r, Math.max(2, sweeps / rowCount), clamped);
    }
    return new Sample(clamped, moments, states);
  }

  private Scatter runBundle(WalkerModel model, long sweeps, long thinning, List<int[]> states) {
    Walkers walkers =
        model.start(SamplerKind.SCAN, Kernels.best(), random, walker -> freeCounts[walker]);
    PairTally products = walkers.newPairTally();
    for (long sweep = -Math.min(sweeps / 8, SWEEPS_BETWEEN_REFRESHES); sweep < sweeps; sweep++) {
      walkers.sweep();
      if (sweep >= 0) {
        products.add();
      }
      for (int walker = 0;
          sweep >= 0 && (sweep % thinning == 0 || sweep == sweeps - 1) && walker < walkers.count();
          walker++) {
        walkers.read(walker, freeCounts[walker]);
        states.add(freeCounts[walker].clone());
      }
    }
    PairTally.Sums sums = products.sums();
    return Scatter.ofSums(sums.states(), sums.totals(), sums.products());
  }

  private Scatter runFree(
      Density network, int[] counts, long sweeps, long thinning, List<int[]> states) {
    Sampler sampler =
        Dynamics.of(SamplerKind.SCAN).start(network, Kernels.best(), counts, random, false, null);
    sampler.advance(Math.min(sweeps / 8, SWEEPS_BETWEEN_REFRESHES), discarded);
    Covariance covariance = new Covariance(Kernels.best(), counts, true);
    Trajectory path = new Trajectory(covariance::read);
    for (long sweep = 0; sweep < sweeps; sweep++) {
      if (sweep % SWEEPS_BETWEEN_REFRESHES == 0) {
        sampler.refresh();
      }
      sampler.advance(1, path);
      if (sweep % thinning == 0) {
        states.add(counts.clone());
      }
    }
    path.flush();
    return covariance.states();
  }

  private void addClamped(Density network, int r, long sweeps, double[][] moments) {
    ClampedRow row = new ClampedRow(network, incomplete[r]);
    int[] counts = latentCounts[r];
    Sampler sampler = row.start(counts, random);
    sampler.advance(1 + sweeps / 8, discarded);
    double[] sums = new double[counts.length];
    double weight = 1.0 / sweeps / rowCount;
    for (long sweep = 0; sweep < sweeps; sweep++) {
      sampler.advance(1, discarded);
      for (int a = 0; a < counts.length; a++) {
        sums[a] += counts[a];
        for (int b = 0; counts[a] != 0 && b <= a; b++) {
          moments[row.latent[a]][row.latent[b]] += weight * counts[a] * counts[b];
        }
      }
    }
    // The row filled with its means gives every product but those among the latent units.
    double[] filled = observed(incomplete[r]);
    for (int a = 0; a < counts.length; a++) {
      filled[row.latent[a]] = sums[a] / sweeps;
      for (int b = 0; b <= a; b++) {
        moments[row.latent[a]][row.latent[b]] -=
            filled[row.latent[a]] * filled[row.latent[b]] / rowCount;
      }
    }
    Triangle.addOuter(moments, 1.0 / rowCount, filled);
  }
}
