package org.sojourn.target;

/**
 * How a target's log f stands to its model's own energy E.
 *
 * @param beta the inverse temperature that the user gave, or 1 if the model has none
 * @param builtAt the one that log f holds: −log f = builtAt·E. It differs from β only where that is
 *     all but zero
 * @param reported what turns −log f into the energy that results report
 * @param terms the sizes of E's terms
 */
record Scale(double beta, double builtAt, double reported, TermSizes terms) {
  /** At β = 0 this stands in. No probability can tell, and E can still be read from log f. */
  private static final double SMALLEST_BETA = 1e-100;

  static final Scale PLAIN = ofLogF(1, 1, new TermSizes(0));

  static double standIn(double beta) {
    return Math.abs(beta) < SMALLEST_BETA ? SMALLEST_BETA : beta;
  }

  /** For a model whose results report E. */
  static Scale ofEnergy(double beta, TermSizes terms) {
    return new Scale(beta, standIn(beta), 1 / standIn(beta), terms.copy());
  }

  /** For a model whose results report −log f, which is β·E. */
  static Scale ofLogF(double beta, double builtAt, TermSizes terms) {
    return new Scale(beta, builtAt, beta == builtAt ? 1 : beta / builtAt, terms);
  }
}
