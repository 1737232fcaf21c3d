package org.sojourn.fit.ascent;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sojourn.density.Density;
import org.sojourn.density.State;
import org.sojourn.fit.ClampedRow;
import org.sojourn.fit.Form;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;

/**
 * Looks for a mode of high activity that the data never show. Positive couplings between units that
 * seldom fire create one easily, and chains that start near the data can miss it while it holds
 * nearly all the mass.
 */
final class Runaway {
  private static final int SWEEPS = 200;

  /** The best fit may have a lighter mode than this, which the fit's own chains then weigh. */
  static final double HEAVY = 0.01;

  /** A state in a mode of high activity, and roughly that mode's weight over the data's mode's. */
  record Mode(int[] state, double weight) {}

  private final int[] highest;
  private final int[] typical;
  private final double busiest;

  private final Randomness random;

  Runaway(Form form, int[][] rows, Randomness random) {
    this.random = random;
    int units = form.units();
    highest =
        IntStream.range(0, units)
            .map(
                i ->
                    i < units - form.hidden()
                        ? Arrays.stream(rows).mapToInt(row -> row[i]).max().orElse(1)
                        : 1)
            .toArray();
    long mostSeen = Arrays.stream(rows).mapToLong(Runaway::seen).max().orElse(0);
    // A row with few cells says little of how busy the whole network was.
    busiest =
        Arrays.stream(rows)
            .filter(row -> 2 * seen(row) >= mostSeen)
            .mapToDouble(this::activity)
            .max()
            .orElse(0);

    typical = ClampedRow.startAt(rows[0], units);
  }

  private static long seen(int[] row) {
    return Arrays.stream(row).filter(cell -> cell >= 0).count();
  }

  /** A row's total, with its missing cells as full as its others, and every hidden unit on. */
  private double activity(int[] row) {
    double total = 0;
    double room = 0;
    double missingRoom = 0;
    for (int i = 0; i < row.length; i++) {
      if (row[i] < 0) {
        missingRoom += highest[i];
      } else {
        total += row[i];
        room += highest[i];
      }
    }
    return total + missingRoom * total / Math.max(1, room) + highest.length - row.length;
  }

  /** Where a chain from the top ends. The weight is 0 unless it stayed busier than any row. */
  Mode modeOf(Density network) {
    int[] counts = highest.clone();
    Sampler sampler =
        Dynamics.of(SamplerKind.GIBBS).start(network, Kernels.best(), counts, random, false, null);
    Trajectory discarded = Trajectory.discarded();
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      sampler.advance(1, discarded);
      if (Arrays.stream(counts).asLongStream().sum() <= busiest) {
        return new Mode(counts, 0);
      }
    }
    return new Mode(counts, Math.exp(logMass(network, counts) - logMass(network, typical.clone())));
  }

  /**
   * Roughly the log of the weight around a state: its own, over the chance of each unit's count
   * given the others.
   */
  private static double logMass(Density network, int[] counts) {
    State state = network.newState(Kernels.best(), counts);
    double log = -state.energy() - Dense.logFactorials(counts);
    for (int unit = 0; unit < counts.length; unit++) {
      double[] logs = state.weigh(unit);
      log += Dense.logSum(logs) - logs[Math.min(counts[unit], logs.length - 1)];
    }
    return log;
  }
}
