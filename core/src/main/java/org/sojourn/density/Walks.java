package org.sojourn.density;

import java.util.List;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.random.Randomness;

/**
 * How a density moves where single points cannot be relied on: across holes in its support, along
 * equalities, and by long steps. It is immutable and shared.
 */
public interface Walks {
  /**
   * A chain at these counts, which it goes on to change in place.
   *
   * @param gibbs whether a visit draws among several values, or else proposes one
   */
  Walk start(Kernel kernel, int[] counts, Randomness random, boolean gibbs);

  /** Whether its components have few enough values for Gibbs's rule to be the quicker. */
  boolean prefersGibbs();

  /**
   * Whether its counts seem small and free of valleys, where the scan's momentum makes it the
   * quickest.
   */
  boolean suitsPoints();

  /** Whether some states within its bounds may be forbidden. */
  boolean mayForbid();

  /** The log of the sum of the weights on a {@link Walk}'s first rung. */
  double logZOfReference();

  /** The counts of allowed states that lie far apart, some of them in modes. */
  List<int[]> landmarks();
}
