package org.sojourn.sampler.lanes;

import java.util.Arrays;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.lanes.LaneKernel;
import org.sojourn.kernel.lanes.Lanes;
import org.sojourn.sampler.walkers.Tally;

/** For each walker and row, the sweeps in which the row held a point. One thread owns it. */
final class LaneTally implements Tally {
  private static final int FULL = 0xffff;

  private final LaneKernel.Fold count;
  private final LaneModel model;
  private final int[] state;

  /** Two rows to an int, so that a million sites fit. */
  private final int[] counters;

  /** What the counters held when they filled. It takes no memory until they do. */
  private double[] spilled = new double[0];

  private int sweeps;

  LaneTally(Bundle bundle) {
    count = bundle.kernel.count();
    model = bundle.model();
    state = bundle.state();
    counters = Lanes.rows((bundle.model().size() * bundle.model().depth() + 1) / 2);
  }

  @Override
  public void add() {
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
      spilled[k] = ofRow(k / Lanes.COUNT, k % Lanes.COUNT);
    }
    Arrays.fill(counters, 0);
    sweeps = 0;
  }

  @Override
  public double of(int component, int walker) {
    double sum = 0;
    for (int row = 0; row < model.depth; row++) {
      sum += ofRow(model.rowOf(component) + row, walker);
    }
    return sum;
  }

  @Override
  public double of(int component) {
    return weighted(component, 0);
  }

  /** The square of a count is the sum of that many odd numbers. */
  @Override
  public double squares(int component) {
    return weighted(component, 2);
  }

  private double weighted(int component, int rise) {
    double sum = 0;
    for (int row = 0; row < model.depth; row++) {
      sum += (rise * row + 1) * ofRow(model.rowOf(component) + row);
    }
    return sum;
  }

  private double ofRow(int row, int walker) {
    int recent = (counters[Lanes.at(row >> 1) + walker] >>> (16 * (row & 1))) & FULL;
    return spilled.length == 0 ? recent : recent + spilled[row * Lanes.COUNT + walker];
  }

  /** Over all the walkers. */
  private double ofRow(int row) {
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

  @Override
  public void transfer(Archive archive) {
    archive.values(counters);
    spilled = archive.resizable(spilled);
    sweeps = archive.value(sweeps);
  }
}
