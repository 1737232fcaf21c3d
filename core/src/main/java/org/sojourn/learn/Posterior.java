package org.sojourn.learn;

import org.sojourn.Internal;

/**
 * Each row's posterior means and their standard errors, over the visible and then the hidden units.
 * An observed cell keeps its value, with an error of zero.
 */
public record Posterior(double[][] means, double[][] errors) {
  @Internal
  public Posterior {}
}
