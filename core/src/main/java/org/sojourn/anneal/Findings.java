package org.sojourn.anneal;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import org.sojourn.Deadline;
import org.sojourn.density.Density;
import org.sojourn.kernel.random.Randomness;

/**
 * The lowest distinct states that the searches have found, and how often and how soon. Threads may
 * share it.
 */
public final class Findings {
  /** Energies this close, as a share of their size, are the same but for rounding. */
  private static final double ROUNDING = 1e-13;

  private static final int MOST_EXPANDED = 100;
  private static final int LARGEST_CORNER = 20_000;

  /** A state as counts, with its −log f. */
  public record Found(double energy, int[] counts) {}

  private static final Comparator<Found> ORDER =
      Comparator.comparingDouble(Found::energy).thenComparing(Found::counts, Arrays::compare);

  private final Landscape landscape;
  private final int keep;
  private final Deadline clock;
  private final TreeSet<Found> lowest = new TreeSet<>(ORDER);
  private final DoubleArrayList results = new DoubleArrayList();
  private final double tolerance;
  private double secondsToBest;

  public Findings(Landscape landscape, int keep, Deadline clock) {
    this.clock = clock;
    this.landscape = landscape;
    this.keep = keep;
    tolerance = ROUNDING * landscape.density().largestTerm() * landscape.density().dimension();
  }

  /** Takes a copy of a state, and returns its −log f. */
  public double offer(int[] counts) {
    Found found = new Found(landscape.energy(counts), counts.clone());
    synchronized (this) {
      if (lowest.isEmpty() || found.energy < best().energy - tolerance) {
        secondsToBest = clock.elapsed();
      }
      if (Double.isFinite(found.energy) && lowest.add(found) && lowest.size() > keep) {
        lowest.pollLast();
      }
    }
    return found.energy;
  }

  /**
   * Takes a copy of a state with about this −log f, unless that is too high to be kept. One thread
   * calls it.
   */
  public void consider(int[] counts, double energy) {
    if (lowest.size() < keep || energy < lowest.last().energy) {
      offer(counts);
    }
  }

  /**
   * Takes the state that one search ended with. Returns whether it tied with the best from before.
   */
  public boolean endSearch(int[] counts, double bestBefore) {
    double energy = offer(counts);
    synchronized (this) {
      results.add(energy);
    }
    return Math.abs(energy - bestBefore) <= tolerance;
  }

  /**
   * Anneals end in local minima, so the next lowest states are often a single step from the best.
   */
  public void addNeighbours(Deadline deadline) {
    for (int rank = 0; keep > 1 && rank < Math.min(MOST_EXPANDED, lowest.size()); rank++) {
      Found found = lowest.stream().skip(rank).findFirst().orElseThrow();
      DoubleArrayList rises = new DoubleArrayList();
      landscape.showNeighbours(found.counts, (counts, rise) -> rises.add(rise));
      // Only the lowest can be kept, and each costs a whole evaluation.
      double highest = rises.doubleStream().sorted().limit(keep).max().orElse(0);
      landscape.showNeighbours(
          found.counts,
          (counts, rise) -> {
            if (rise <= highest && !deadline.hasPassed()) {
              consider(counts, found.energy + rise);
            }
          });
      if (deadline.hasPassed()) {
        return;
      }
    }
  }

  /**
   * A narrow valley often lies where everything is switched on, which no random start comes near.
   */
  public void addCorner(Deadline deadline) {
    Density density = landscape.density();
    if (density.sites() == null && density.dimension() <= LARGEST_CORNER) {
      int[] corner = density.disperse(new Randomness(1, 0), true);
      landscape.descend(corner, deadline);
      offer(corner);
    }
  }

  public boolean wantsMany() {
    return keep > 1;
  }

  public synchronized Found best() {
    return lowest.first();
  }

  public synchronized List<Found> states() {
    return List.copyOf(lowest);
  }

  public synchronized int searches() {
    return results.size();
  }

  /** The searches that reached the best energy on their own. */
  public synchronized int hits() {
    return (int)
        results.doubleStream().filter(energy -> energy <= best().energy + tolerance).count();
  }

  public synchronized double secondsToBest() {
    return secondsToBest;
  }
}
