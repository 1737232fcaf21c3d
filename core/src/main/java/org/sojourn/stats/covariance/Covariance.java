package org.sojourn.stats.covariance;

import org.sojourn.Internal;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.Kernel;
import org.sojourn.sampler.Trajectory;

/** The moments of one chain's states, weighted by time (the paper's Ξ), and of its batch means. */
@Internal
public final class Covariance {
  private final int[] origins;
  private final Products products;
  private final Scatter batchMeans;
  private final double[] beforeBatch;
  private final double[] batchMean;
  private double batchStart;

  /** Starts at these counts, on a path of sweeps or of jumps. */
  public Covariance(Kernel kernel, int[] counts, boolean sweeps) {
    origins = counts.clone();
    products = sweeps ? new SweepProducts(counts) : new JumpProducts(kernel, counts.length);
    batchMeans = new Scatter(counts.length);
    beforeBatch = new double[counts.length];
    batchMean = new double[counts.length];
  }

  public void read(Trajectory path) {
    products.read(path);
  }

  /** Ends one of the paper's batches. */
  public void closeBatch() {
    double duration = products.elapsed() - batchStart;
    if (duration > 0) {
      for (int i = 0; i < origins.length; i++) {
        double integral = products.integral(i);
        batchMean[i] = origins[i] + (integral - beforeBatch[i]) / duration;
        beforeBatch[i] = integral;
      }
      batchMeans.add(batchMean, 1);
      batchStart = products.elapsed();
    }
  }

  public Scatter batchMeans() {
    return batchMeans;
  }

  /** The moments of the path so far. */
  public Scatter states() {
    Scatter states = new Scatter(origins.length);
    states.weight = products.elapsed();
    for (int i = 0; i < origins.length; i++) {
      double shift = products.integral(i) / states.weight;
      states.mean[i] = origins[i] + shift;
      for (int j = 0; j <= i; j++) {
        states.squares[i][j] = products.integral(i, j) - shift * products.integral(j);
      }
    }
    return states;
  }

  public void transfer(Archive archive) {
    archive.values(origins);
    products.transfer(archive);
    batchMeans.transfer(archive);
    archive.values(beforeBatch);
    batchStart = archive.value(batchStart);
  }
}
