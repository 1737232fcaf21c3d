package org.sojourn.stats;

import java.util.Arrays;
import java.util.stream.Stream;
import org.sojourn.Internal;
import org.sojourn.kernel.Archive;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Padded;
import org.sojourn.sampler.Trajectory;

import static org.sojourn.kernel.Padded.FIRST;

/**
 * The covariance of a path weighted by time (the paper's Ξ), from its changes alone.
 *
 * <p>With z the counts less their first values and B the sum of δ·t over each one's jumps, the
 * integral of z is A(t) = z·t − B. By parts, the integral of zᵢ·zⱼ is zᵢ(T)·Aⱼ(T) less δ·Aⱼ(t) for
 * each jump of i. Either order of a pair will do, so row i covers only the next d/2 components,
 * round the end, and a jump costs half a column. It does not allocate; one thread owns it.
 */
@Internal
public final class Covariance {
  private final Kernel kernel;
  private final int size;
  private final int[] origins;

  // These two are stored twice over, so that a row can run past the end.
  private final double[] levels;
  private final double[] moments;

  private final double[][] rows;
  private final double[] integrals;
  private final double[] batchIntegrals;
  private final Scatter batchMeans;
  private double clock;
  private double elapsed;
  private double batchTime;
  private int entriesSinceRebase;

  public Covariance(Kernel kernel, int[] counts) {
    this.kernel = kernel;
    size = counts.length;
    origins = counts.clone();
    levels = Padded.filled(2 * size + Padded.LANES, 0);
    moments = levels.clone();
    rows = Stream.generate(() -> Padded.filled(size / 2 + 1, 0)).limit(size).toArray(double[][]::new);
    integrals = new double[size];
    batchIntegrals = new double[size];
    batchMeans = new Scatter(size);
  }

  public void read(Trajectory path) {
    double time = clock;
    for (int k = 0; k < path.size(); k++) {
      time += path.holds[k];
      int component = path.components[k];
      double delta = path.deltas[k];
      int at = FIRST + component;
      double level = levels[at] + delta;
      double moment = moments[at] + delta * time;
      kernel.addCombination(rows[component], -delta * time, levels, delta, moments, component);
      levels[at] = level;
      levels[at + size] = level;
      moments[at] = moment;
      moments[at + size] = moment;
    }
    clock = time;
    entriesSinceRebase += path.size();
    if (entriesSinceRebase > 64 * size + 4096) {
      rebase();
    }
  }

  /** Settles the integrals so far and winds the clock back, which keeps z·t − B precise. */
  private void rebase() {
    for (int i = 0; i < size; i++) {
      double level = levels[FIRST + i];
      kernel.addCombination(rows[i], level * clock, levels, -level, moments, i);
      integrals[i] += area(i);
      batchIntegrals[i] += area(i);
    }
    Arrays.fill(moments, 0);
    elapsed += clock;
    batchTime += clock;
    clock = 0;
    entriesSinceRebase = 0;
  }

  private double area(int i) {
    return levels[FIRST + i] * clock - moments[FIRST + i];
  }

  /** Ends one of the paper's batches. */
  void closeBatch() {
    rebase();
    for (int i = 0; i < size; i++) {
      batchIntegrals[i] = origins[i] + batchIntegrals[i] / batchTime;
    }
    if (batchTime > 0) {
      batchMeans.add(batchIntegrals, 1);
    }
    Arrays.fill(batchIntegrals, 0);
    batchTime = 0;
  }

  Scatter batchMeans() {
    return batchMeans;
  }

  /** The moments of the path so far. Reading them changes nothing. */
  public Scatter states() {
    Scatter states = new Scatter(size);
    states.weight = elapsed + clock;
    for (int i = 0; i < size; i++) {
      states.mean[i] = origins[i] + (integrals[i] + area(i)) / states.weight;
      for (int ahead = 0; ahead <= size / 2; ahead++) {
        int j = (i + ahead) % size;
        double product = rows[i][FIRST + ahead] + levels[FIRST + i] * area(j);
        states.squares[Math.max(i, j)][Math.min(i, j)] = product - (integrals[i] + area(i)) * (integrals[j] + area(j)) / states.weight;
      }
    }
    return states;
  }

  void transfer(Archive archive) {
    archive.values(origins);
    archive.values(new double[][] {levels, moments, integrals, batchIntegrals});
    archive.values(rows);
    batchMeans.transfer(archive);
    clock = archive.value(clock);
    elapsed = archive.value(elapsed);
    batchTime = archive.value(batchTime);
    entriesSinceRebase = archive.value(entriesSinceRebase);
  }
}
