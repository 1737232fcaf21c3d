package org.sojourn.stats.covariance;

import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.arrays.Padded.LANES;

import java.util.Arrays;
import java.util.stream.Stream;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.arrays.Padded;
import org.sojourn.sampler.Trajectory;

/**
 * Products in continuous time.
 *
 * <p>With B the sum of δ·t over each component's jumps, the integral of z is A(t) = z·t − B. By
 * parts, the integral of zᵢ·zⱼ is zᵢ(T)·Aⱼ(T) less δ·Aⱼ(t) for each jump of i. Either order of a
 * pair will do, so row i covers only the next half of the components, round the end, and a jump
 * costs half a column.
 */
final class JumpProducts implements Products {
  private final Kernel kernel;

  /** The components, padded to whole rows of lanes. */
  private final int ring;

  // These two go round the ring twice, so that a row can run past the end.
  private final double[] levels;
  private final double[] moments;

  private final double[][] rows;
  private final double[] integrals;
  private double clock;
  private double settledTime;
  private int entriesSinceRebase;

  JumpProducts(Kernel kernel, int size) {
    this.kernel = kernel;
    ring = (size + LANES - 1) & -LANES;
    levels = Padded.filled(2 * ring, 0);
    moments = levels.clone();
    rows =
        Stream.generate(() -> Padded.filled((ring / LANES / 2 + 1) * LANES, 0))
            .limit(size)
            .toArray(double[][]::new);
    integrals = new double[size];
  }

  @Override
  public void read(Trajectory path) {
    double time = clock;
    for (int k = 0; k < path.size(); k++) {
      time += path.holds[k];
      int component = path.components[k];
      double delta = path.deltas[k];
      int at = FIRST + component;
      double level = levels[at] + delta;
      double moment = moments[at] + delta * time;
      kernel.addCombination(
          rows[component], -delta * time, levels, delta, moments, component & -LANES);
      levels[at] = level;
      levels[at + ring] = level;
      moments[at] = moment;
      moments[at + ring] = moment;
    }
    clock = time;
    entriesSinceRebase += path.size();
    if (entriesSinceRebase > 64 * ring + 1024) {
      rebase();
    }
  }

  /** Settles the integrals so far and winds the clock back, which keeps z·t − B precise. */
  private void rebase() {
    for (int i = 0; i < rows.length; i++) {
      double level = levels[FIRST + i];
      kernel.addCombination(rows[i], level * clock, levels, -level, moments, i & -LANES);
      integrals[i] += area(i);
    }
    Arrays.fill(moments, 0);
    settledTime += clock;
    clock = 0;
    entriesSinceRebase = 0;
  }

  private double area(int i) {
    return levels[FIRST + i] * clock - moments[FIRST + i];
  }

  @Override
  public double elapsed() {
    return settledTime + clock;
  }

  @Override
  public double integral(int i) {
    return integrals[i] + area(i);
  }

  @Override
  public double integral(int i, int j) {
    int at = FIRST + Math.floorMod(j - (i & -LANES), ring);
    return at < rows[i].length ? rows[i][at] + levels[FIRST + i] * area(j) : integral(j, i);
  }

  @Override
  public void transfer(Archive archive) {
    archive.values(new double[][] {levels, moments, integrals});
    archive.values(rows);
    clock = archive.value(clock);
    settledTime = archive.value(settledTime);
    entriesSinceRebase = archive.value(entriesSinceRebase);
  }
}
