package org.sojourn.fit.ascent;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sojourn.Deadline;
import org.sojourn.density.Density;
import org.sojourn.fit.ClampedRow;
import org.sojourn.fit.Form;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.ladder.Replicas;
import org.sojourn.ladder.Tempering;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.lanes.Bundle;
import org.sojourn.sampler.lanes.LaneModel;
import org.sojourn.sampler.walkers.Suitability;

/**
 * The chains behind one estimate of the gradient, which persist from step to step. One thread owns
 * them.
 */
final class Chains {
  private static final int LONGEST_BURN_IN = 1000;

  private final Form form;
  private final int[][] rows;
  private final int[][] incomplete;
  private final int[][] latentCounts;
  private final int[][] walkers = new int[Bundle.WALKERS][];
  private final Randomness random;
  private final Trajectory discarded = Trajectory.discarded();

  Chains(Form form, int[][] rows, Randomness random) {
    this.form = form;
    this.rows = rows;
    this.random = random;
    incomplete =
        Arrays.stream(rows)
            .filter(row -> ClampedRow.latentCount(row, form.hidden()) > 0)
            .toArray(int[][]::new);
    latentCounts =
        Arrays.stream(incomplete)
            .map(row -> new int[ClampedRow.latentCount(row, form.hidden())])
            .toArray(int[][]::new);
    restart();
  }

  /** From data rows, so that every mode of the data has a chance of a walker. */
  void restart() {
    Arrays.setAll(
        walkers, walker -> ClampedRow.startAt(rows[random.below(rows.length)], form.units()));
  }

  /**
   * Puts a walker into a mode that it would seldom find, so that the gradient leads away from it.
   */
  void plant(int[] state) {
    walkers[0] = state.clone();
  }

  /** Gives the reader about this many states of the free network, so many sweeps apart. */
  void runFree(Density network, long states, int apart, Consumer<int[]> reader, Deadline deadline) {
    Suitability lanes = LaneModel.of(network);
    Replicas replicas =
        Tempering.of(
                network,
                Dynamics.of(SamplerKind.SCAN),
                Kernels.best(),
                lanes.suits() ? lanes.model() : null)
            .start(walkers, random);
    IntStream.range(0, walkers.length).forEach(walker -> replicas.place(walker, 1, 0));
    long sweeps = apart * (1 + states / walkers.length);
    for (long sweep = 1 - Math.min(sweeps / 8, LONGEST_BURN_IN); sweep <= sweeps; sweep++) {
      deadline.check();
      replicas.sweep();
      for (int walker = 0; sweep > 0 && sweep % apart == 0 && walker < walkers.length; walker++) {
        replicas.read(walker, walkers[walker]);
        reader.accept(walkers[walker]);
      }
    }
  }

  /**
   * What the rows with latent units add to the data's moments, from about this many sweeps over all
   * rows.
   */
  double[] runClamped(Density network, long sweeps, Deadline deadline) {
    double[] moments = new double[form.size()];
    for (int r = 0; r < incomplete.length; r++) {
      deadline.check();
      addClamped(network, r, Math.max(2, sweeps / rows.length), moments);
    }
    return moments;
  }

  private void addClamped(Density network, int r, long sweeps, double[] moments) {
    ClampedRow row = new ClampedRow(network, incomplete[r]);
    int[] counts = latentCounts[r];
    Sampler sampler = row.start(counts, random);
    sampler.advance(1 + sweeps / 8, discarded);
    double[] filled =
        Arrays.stream(ClampedRow.startAt(incomplete[r], form.units())).asDoubleStream().toArray();
    for (long sweep = 0; sweep < sweeps; sweep++) {
      sampler.advance(1, discarded);
      addAmong(row.latent, a -> counts[a], 1.0 / (double) sweeps / rows.length, moments);
      for (int a = 0; a < counts.length; a++) {
        filled[row.latent[a]] += counts[a] / (double) sweeps;
      }
    }
    // The row filled with its means gives every product but those among the latent units.
    form.addStatistics(moments, 1.0 / rows.length, unit -> filled[unit]);
    addAmong(row.latent, a -> filled[row.latent[a]], -1.0 / rows.length, moments);
  }

  private void addAmong(int[] units, IntToDoubleFunction values, double scale, double[] moments) {
    for (int a = 0; a < units.length; a++) {
      double own = values.applyAsDouble(a);
      for (int b = 0; own != 0 && b < form.weightsOf(a); b++) {
        moments[form.place(units[a], units[b])] +=
            scale * own * (b < a ? values.applyAsDouble(b) : (own - 1) / 2);
      }
    }
  }
}
