package org.sojourn.stats;

import org.sojourn.density.Density;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernel;

/**
 * A loss network's blocking. Given the other routes, a route's calls are Poisson and cut off at its
 * room, so it is blocked with Erlang's probability. The average of that has a smaller error than
 * the share of time blocked, and sees a probability far too small ever to occur.
 */
final class Blocking {
  /** Entries in all routes' tables. A route that does not fit gives its share of time. */
  private static final int MOST_ENTRIES = 1 << 22;

  private final State network;
  private final BlockSeries series;
  private final int firstSeries;
  private final boolean sweeps;
  private final int[] touched;

  /** For each route: Erlang's B by room, or nothing. */
  private final double[][] erlang;

  /** A jump sampler takes Erlang's B only for a route whose room never changes. */
  Blocking(
      Density density,
      Kernel kernel,
      int[] counts,
      boolean sweeps,
      BlockSeries series,
      int firstSeries) {
    this.series = series;
    this.firstSeries = firstSeries;
    this.sweeps = sweeps;
    network = density.newState(kernel, counts.clone());
    touched = new int[counts.length];
    State empty = density.newState(kernel, new int[counts.length]);
    erlang = new double[counts.length][];
    int entries = 0;
    for (int route = 0; route < counts.length; route++) {
      boolean tabled =
          (sweeps || density.isAlone(route)) && empty.room(route) < MOST_ENTRIES - entries;
      erlang[route] = new double[tabled ? empty.room(route) + 1 : 0];
      entries += erlang[route].length;
      for (int room = 0; room < erlang[route].length; room++) {
        double lost = room == 0 ? 0 : density.load(route) * erlang[route][room - 1];
        erlang[route][room] = room == 0 ? 1 : lost / (room + lost);
      }
      series.origins[firstSeries + route] = probability(route);
    }
  }

  private double probability(int route) {
    return erlang[route].length > 0
        ? erlang[route][network.room(route)]
        : network.isBlocked(route) ? 1 : 0;
  }

  /** Takes one entry of a path, which ends at this time. */
  void read(double hold, double time, int component, int delta) {
    if (sweeps) {
      // A ladder's changes need not pass through feasible states, so wait for the sweep's end.
      network.counts()[component] += delta;
      if (hold > 0) {
        network.refresh();
        for (int route = 0; route < erlang.length; route++) {
          update(route, time - hold);
        }
      }
    } else if (delta != 0) {
      network.change(component, delta);
      for (int t = network.touched(component, touched) - 1; t >= 0; t--) {
        update(touched[t], time);
      }
    }
  }

  private void update(int route, double time) {
    series.step(firstSeries + route, probability(route) - series.value(firstSeries + route), time);
  }
}
