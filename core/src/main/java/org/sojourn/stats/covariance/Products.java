package org.sojourn.stats.covariance;

import org.sojourn.archive.Archive;
import org.sojourn.sampler.Trajectory;

/**
 * Sums the products of counts along a path, from its changes alone. It works with z, the counts
 * less their first values. It does not allocate; one thread owns it.
 */
interface Products {
  void read(Trajectory path);

  /** The time so far. */
  double elapsed();

  /** The integral of zᵢ so far. */
  double integral(int i);

  /** The integral of zᵢ·zⱼ so far. Asking changes nothing that follows. */
  double integral(int i, int j);

  void transfer(Archive archive);
}
