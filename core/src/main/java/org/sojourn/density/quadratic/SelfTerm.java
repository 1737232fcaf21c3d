package org.sojourn.density.quadratic;

import java.util.Arrays;

/**
 * What a component's own count adds to its log ratio in a pairwise model.
 *
 * @param diagonal Wᵢᵢ of the neural model; empty for binary components
 */
public record SelfTerm(double[] diagonal, double a0, double a1) {
  public static final SelfTerm BINARY = new SelfTerm(new double[0], 0, 0);

  boolean isBinary() {
    return a1 == 0;
  }

  double logRatio(int component, int count) {
    if (isBinary()) {
      return count == 0 ? 0 : Double.NEGATIVE_INFINITY;
    }
    return diagonal[component] * count - Math.exp(a1 * count + a0);
  }

  /** The component's own part of log f. */
  double logF(int component, int count) {
    if (isBinary()) {
      return 0;
    }
    return diagonal[component] * count * (count - 1) / 2
        - Math.exp(a1 * count + a0) / Math.expm1(a1);
  }

  int fallsFrom(int component) {
    if (isBinary() || diagonal[component] <= 0) {
      return 0;
    }
    return (int) Math.max(0, Math.ceil((Math.log(diagonal[component] / a1) - a0) / a1));
  }

  SelfTerm restrictedTo(int[] free) {
    return isBinary()
        ? this
        : new SelfTerm(Arrays.stream(free).mapToDouble(i -> diagonal[i]).toArray(), a0, a1);
  }
}
