package org.sojourn.density;

import org.jspecify.annotations.Nullable;

/**
 * A binary pairwise model in spins of −1 and +1: log f = constant + Σ hᵢsᵢ + Σ Jᵢⱼsᵢsⱼ, with each
 * pair once. It is immutable and shared.
 *
 * @param fields each spin's h
 * @param strengths the summed size of each spin's couplings J
 */
public record Spins(Pairwise pairs, double[] fields, double[] strengths) {
  /** A sum below this share of the terms that make it up is rounding. */
  public static final double ROUNDING = 1e-12;

  /** Null unless the density is binary and quadratic. */
  public static @Nullable Spins of(Density density) {
    Pairwise pairs = density.isBinary() ? density.pairwise() : null;
    if (pairs == null) {
      return null;
    }
    Spins spins = new Spins(pairs, new double[pairs.dimension()], new double[pairs.dimension()]);
    for (int i = 0; i < pairs.dimension(); i++) {
      double field = pairs.ownLogRatio(i, 0) / 2;
      for (int k = 0; k < pairs.degree(i); k++) {
        field += spins.coupling(i, k);
        spins.strengths[i] += Math.abs(spins.coupling(i, k));
      }
      spins.fields[i] = Math.abs(field) < ROUNDING * spins.strengths[i] ? 0 : field;
    }
    return spins;
  }

  /** J between a spin and the k-th neighbour that {@link #pairs} lists for it. */
  public double coupling(int spin, int k) {
    return pairs.coupling(spin, k) / 4;
  }
}
