package org.sojourn.learn;

import java.util.List;
import org.sojourn.Internal;

/**
 * Fits networks to rows of counts, and infers what the rows leave out. See {@link Network#MISSING}.
 */
public final class Learning {
  /** The most units that can be fitted, hidden ones included. */
  @Internal public static final int MAX_UNITS = 512;

  private Learning() {}

  /** Maximum likelihood by the paper's contrastive Hebbian gradient. Missing cells are latent. */
  public static Fit fit(List<String> labels, int[][] rows, FitOptions given) {
    return Fitting.run(labels, rows, given, true);
  }

  /** Samples each row's missing cells and hidden units, with its other cells clamped. */
  public static Posterior infer(Network network, int[][] rows, long seed) {
    return Inference.run(network, rows, seed);
  }
}
