package org.sojourn.stats;

import org.jspecify.annotations.Nullable;
import org.sojourn.Internal;
import org.sojourn.archive.Archive;
import org.sojourn.stats.covariance.Scatter;

/** What one chain has shown. Its series are the components, the energy, then any others. */
@Internal
public interface Measured {
  Blocks series();

  int components();

  long steps();

  /** The steps in one of the paper's batches, or 0 if they are chosen at the end. */
  long batch();

  /** The moments of the states, or null past {@link Estimator#MAX_COVARIANCE_SIZE}. */
  @Nullable Scatter states();

  /** The moments of the means of batches, where there are states and the batch is given. */
  Scatter batchMeans();

  void transfer(Archive archive);
}
