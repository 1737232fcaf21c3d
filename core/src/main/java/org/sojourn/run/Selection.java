package org.sojourn.run;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.Internal;
import org.sojourn.stats.Estimate;

/**
 * What a run on a {@link org.sojourn.target.Regression} says about its predictors. Only Sojourn
 * makes selections, and later releases may add components.
 *
 * @param inclusion each predictor's probability of being in the model
 * @param coefficients each one's coefficient averaged over the models, in which it is 0 where the
 *     predictor is out. The variance is the posterior's
 * @param sizes the probability that the model has 0, 1, 2 and so on predictors, with the included
 *     ones, up to the largest that was met
 * @param models the likeliest that were met, in order
 * @param groups the likeliest first
 */
public record Selection(
    List<Estimate> inclusion,
    List<Estimate> coefficients,
    List<Estimate> sizes,
    List<Model> models,
    List<Group> groups) {
  @Internal
  public Selection {}

  /**
   * One set of predictors.
   *
   * @param probability null if the run met the likeliest models too seldom to tell
   * @param logWeight the log of its prior times its Bayes factor against the intercept alone
   */
  public record Model(List<String> predictors, @Nullable Double probability, double logWeight) {}

  /**
   * Predictors that are correlated and seldom in together, so that one stands in for another.
   *
   * @param probability that at least one of them is in
   */
  public record Group(List<String> predictors, double probability) {}
}
