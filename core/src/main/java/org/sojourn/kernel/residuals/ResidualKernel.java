package org.sojourn.kernel.residuals;

import java.util.function.Consumer;
import org.sojourn.kernel.Kernel;

/**
 * The passes that a regression makes over all its predictors. None allocates, and threads may share
 * them. Both kinds do the same roundings in the same order.
 *
 * @param update writes the residuals after a step, the bases of their ratios, and {@link
 *     Step#shutOut}
 * @param raise takes some bits of the exponent into the ratios, by repeated squaring. After the
 *     last it writes their running sums
 * @param findLargestGain finds the largest c²/d after a step, among the predictors that have its
 *     least variance; or 0
 * @param addProbabilities adds time·r/(1 + r) for each ratio r after a step, and racingTime·r to
 *     the arrivals
 */
public record ResidualKernel(
    Consumer<Combination> addRows,
    Consumer<Step> update,
    Consumer<Step> raise,
    Consumer<Step> findLargestGain,
    Consumer<Step> addProbabilities) {
  public static ResidualKernel of(Kernel kernel) {
    return kernel.usesVectors() ? VectorResiduals.KERNEL : ScalarResiduals.KERNEL;
  }

  /** Makes a pass. All go through this call, so none is inlined, and each is compiled alone. */
  public static <T> void run(Consumer<T> pass, T operands) {
    pass.accept(operands);
  }
}
