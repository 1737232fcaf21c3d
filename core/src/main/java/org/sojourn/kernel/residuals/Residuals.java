package org.sojourn.kernel.residuals;

import org.sojourn.kernel.arrays.Padded;
import org.sojourn.kernel.select.Selector;

/**
 * What one model of a regression leaves unexplained of every predictor, and so the ratio for adding
 * it. The arrays are laid out by {@link Padded}. One thread owns it.
 */
public final class Residuals {
  /** A predictor with less residual variance than this counts as a sum of those in the model. */
  public static final double DEPENDENT = 1e-8;

  /** The variance of a predictor that cannot be added, and of the padding. */
  public static final double CLOSED = -1;

  public final double[] variances;

  /** With the response. */
  public final double[] covariances;

  public final double[] ratios;

  /** It holds the running sums of the ratios. */
  public final Selector selector;

  public Residuals(int size) {
    variances = Padded.filled(size, CLOSED);
    covariances = Padded.filled(size, 0);
    ratios = Padded.filled(size, 0);
    selector = new Selector(size);
  }
}
