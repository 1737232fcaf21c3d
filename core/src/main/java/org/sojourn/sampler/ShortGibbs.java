package org.sojourn.sampler;

import org.sojourn.kernel.Branchless;
import org.sojourn.kernel.Randomness;
import org.sojourn.target.State;
import org.sojourn.target.Tabled;

/**
 * {@link CountGibbs} for dense models. While no count above four can matter in a double, the
 * weights are five terms of a polynomial in the scale, and a visit needs no loop.
 */
final class ShortGibbs extends CountGibbs {
  private static final int DEGREE = 4;

  /** Keeps the fourth power of a scale finite, and underflow in a coefficient harmless. */
  private static final double LARGEST_SCALE = 1e30;

  private final Tabled tabled;

  /** For each component: the largest scale that suits, then the coefficients from the first. */
  private final double[][] terms;

  ShortGibbs(State state, Tabled tabled, Randomness random) {
    super(state, random);
    this.tabled = tabled;
    terms = new double[counts.length][DEGREE + 1];
    for (int i = 0; i < counts.length; i++) {
      double[] shape = tabled.shapes()[i];
      double coefficient = 1;
      for (int count = 0; count < Math.min(DEGREE, shape.length); count++) {
        coefficient *= shape[count] / (count + 1);
        terms[i][count + 1] = coefficient;
      }
      double last = shape[Math.min(DEGREE, shape.length - 1)];
      boolean falls = state.fallsFrom(i) == 0;
      terms[i][0] = falls ? Math.min(LARGEST_SCALE, NEGLIGIBLE * (DEGREE + 1) / last) : 0;
    }
  }

  @Override
  int visit(int component) {
    double scale = tabled.scale(component);
    double[] term = terms[component];
    if (scale > term[0]) {
      return super.visit(component);
    }
    double square = scale * scale;
    double toOne = 1 + scale * term[1];
    double toTwo = toOne + square * term[2];
    double toThree = toTwo + square * (scale * term[3]);
    double u = random.uniform() * (toThree + square * (square * term[4]));
    return DEGREE
        - (Branchless.below(u, 1) + Branchless.below(u, toOne))
        - (Branchless.below(u, toTwo) + Branchless.below(u, toThree));
  }
}
