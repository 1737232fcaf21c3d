package org.sojourn.fit;

import java.util.Arrays;
import org.sojourn.kernel.arrays.Dense;

/**
 * A state of a network, by its active units in rising order and their counts.
 *
 * @param share of all the states that it stands for
 */
public record Pattern(int size, int[] units, double[] counts, double share) {
  /** With more than one unit in this many active, vector passes over whole rows are the quicker. */
  private static final int BUSY = 5;

  /** Roughly the nanoseconds that a pass over the pairs of so many active units takes. */
  public static double cost(int size, int active) {
    return 10 + active * (5 + Math.min(active, size / BUSY) * 0.7);
  }

  public Pattern times(double factor) {
    return new Pattern(size, units, counts, factor * share);
  }

  private boolean isBusy() {
    return BUSY * units.length > size;
  }

  /** Writes every unit's count, and returns that array. */
  public double[] spread(double[] into) {
    Arrays.fill(into, 0);
    for (int a = 0; a < units.length; a++) {
      into[units[a]] = counts[a];
    }
    return into;
  }

  public double dot(double[] vector) {
    double sum = 0;
    for (int a = 0; a < units.length; a++) {
      sum += vector[units[a]] * counts[a];
    }
    return sum;
  }

  public void addTo(double[] sums, double scale) {
    for (int a = 0; a < units.length; a++) {
      sums[units[a]] += scale * counts[a];
    }
  }

  /** Σ Tᵢⱼyᵢyⱼ over a lower triangle. */
  public double quadratic(double[][] triangle, double[] scratch) {
    if (isBusy()) {
      Arrays.fill(scratch, 0);
      for (int a = 0; a < units.length; a++) {
        Dense.addScaled(scratch, counts[a], triangle[units[a]]);
      }
      return dot(scratch);
    }
    double sum = 0;
    for (int a = 0; a < units.length; a++) {
      double[] row = triangle[units[a]];
      double own = 0;
      for (int b = 0; b <= a; b++) {
        own += row[units[b]] * counts[b];
      }
      sum += own * counts[a];
    }
    return sum;
  }

  /** Adds a multiple of yᵢyⱼ to a lower triangle. */
  public void addProducts(double[][] triangle, double scale, double[] scratch) {
    double[] all = isBusy() ? spread(scratch) : null;
    for (int a = 0; a < units.length; a++) {
      double[] row = triangle[units[a]];
      double own = scale * counts[a];
      if (all != null) {
        Dense.addScaled(row, own, all, row.length);
      }
      for (int b = 0; all == null && b <= a; b++) {
        row[units[b]] += own * counts[b];
      }
    }
  }
}
