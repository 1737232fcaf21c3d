package org.sojourn.stats.lanes;

import java.util.Arrays;
import org.sojourn.kernel.Archive;
import org.sojourn.kernel.lanes.LaneKernel;
import org.sojourn.kernel.lanes.Lanes;
import org.sojourn.sampler.walkers.Bundle;

/** For each walker and row, the sweeps in which the row held a point. One thread owns it. */
final class Tally {
  private static final int FULL = 0xffff;

  private final LaneKernel.Fold count;

  /** Two rows to an int, so that a million sites fit. */
  private final int[] counters;

  /** What the counters held when they filled. It takes no memory until they do. */
  private double[] spilled = new double[0];

  private int sweeps;

  Tally(Bundle bundle) {
    count = bundle.kernel().count();
    counters = Lanes.rows((bundle.model().size() * bundle.model().depth() + 1) / 2);
  }

  void add(int[] state) {
    if (sweeps == FULL) {
      spill();
    }
    count.run(state, counters);
    sweeps++;
  }

  private void spill() {
    int rows = 2 * (counters.length - Lanes.FIRST) / Lanes.COUNT;
    spilled = spilled.length == 0 ? new double[rows * Lanes.COUNT] : spilled;
    for (int k = 0; k < spilled.length; k++) {
      spilled[k] = of(k / Lanes.COUNT, k % Lanes.COUNT);
    }
    Arrays.fill(counters, 0);
    sweeps = 0;
  }

  double of(int row, int walker) {
    int recent = (counters[Lanes.at(row >> 1) + walker] >>> (16 * (row & 1))) & FULL;
    return spilled.length == 0 ? recent : recent + spilled[row * Lanes.COUNT + walker];
  }

  /** Over all the walkers. */
  double of(int row) {
    int at = Lanes.at(row >> 1);
    int shift = 16 * (row & 1);
    int recent = 0;
    for (int walker = 0; walker < Lanes.COUNT; walker++) {
      recent += counters[at + walker] >>> shift & FULL;
    }
    double sum = recent;
    for (int walker = 0; spilled.length > 0 && walker < Lanes.COUNT; walker++) {
      sum += spilled[row * Lanes.COUNT + walker];
    }
    return sum;
  }

  void transfer(Archive archive) {
    archive.values(counters);
    spilled = archive.resizable(spilled);
    sweeps = archive.value(sweeps);
  }
}
