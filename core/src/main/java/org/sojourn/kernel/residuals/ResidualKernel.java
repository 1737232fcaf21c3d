package org.sojourn.kernel.residuals;

import org.sojourn.kernel.Kernel;

/**
 * The passes that a regression makes over all its predictors. No method allocates, and threads may
 * share it. Both kinds do the same roundings in the same order.
 */
public interface ResidualKernel {
  /** The rows that {@link #addRows} reads together. */
  int ROWS_AT_ONCE = 4;

  static ResidualKernel of(Kernel kernel) {
    return kernel.usesVectors() ? VectorResiduals.instance() : new ScalarResiduals();
  }

  /** Writes the sum of the first {@code count} rows, each times its factor. */
  default void combine(double[][] rows, double[] factors, int count, double[] sum) {
    for (int first = 0; first < count; first += ROWS_AT_ONCE) {
      addRows(rows, factors, first, count, sum);
    }
  }

  /**
   * Adds the next {@link #ROWS_AT_ONCE} rows to the sum, which starts from zero at row 0. Those
   * from {@code count} on are left out.
   */
  void addRows(double[][] rows, double[] factors, int first, int count, double[] sum);

  /**
   * Writes the residuals after a step, with their ratios and running sums. Returns whether the
   * step's least variance shut out a predictor that is not {@link Residuals#DEPENDENT}.
   */
  boolean update(Step step, Residuals before, Residuals after);

  /** The largest c²/d among the predictors that have at least this variance, or 0. */
  double largestGain(Residuals residuals, double leastVariance);

  /** Adds weight·r/(1 + r) for each ratio r. */
  void addProbabilities(double[] ratios, double weight, double[] sums);
}
