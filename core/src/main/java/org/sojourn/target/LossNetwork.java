package org.sojourn.target;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.List;
import org.sojourn.InputException;
import org.sojourn.density.Checks;
import org.sojourn.density.counts.CapacityDensity;

/**
 * Builds a loss network: calls arrive on each route as a Poisson stream, and are lost unless every
 * link on the route has room. The variables are the calls in progress on each route, and results
 * report each route's blocking probability.
 */
public final class LossNetwork {
  private final int[] capacities;
  private final DoubleArrayList loads = new DoubleArrayList();
  private final List<int[]> routes = new ArrayList<>();

  /** A network whose links have these numbers of circuits. */
  public LossNetwork(int... capacities) {
    for (int capacity : capacities) {
      if (capacity < 0) {
        throw new InputException("a link's capacity is %d, but must not be negative", capacity);
      }
    }
    this.capacities = capacities.clone();
  }

  /**
   * Adds a route.
   *
   * @param load the offered load in erlangs
   * @param links the links that a call holds; list a link twice if a call holds two of its circuits
   */
  public LossNetwork addRoute(double load, int... links) {
    Checks.rate("a route's load", load);
    for (int link : links) {
      if (link < 0 || link >= capacities.length) {
        throw new InputException("link %d is outside 0 to %d", link, capacities.length - 1);
      }
    }
    loads.add(load);
    routes.add(links.clone());
    return this;
  }

  /** The stationary distribution. */
  public Target target() {
    return Target.ofCounts(new CapacityDensity(loads.toDoubleArray(), routes, capacities));
  }
}
