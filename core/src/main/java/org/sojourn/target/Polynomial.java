package org.sojourn.target;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sojourn.InputException;
import org.sojourn.density.Checks;
import org.sojourn.density.Layout;
import org.sojourn.density.polynomial.PolynomialDensity;

/**
 * Builds a model whose energy is a sum of terms, each a coefficient times any number of spins or
 * bits. Memory follows the total length of the terms.
 */
public final class Polynomial {
  private final boolean spin;
  private final int size;
  private final List<int[]> terms = new ArrayList<>();
  private final DoubleArrayList coefficients = new DoubleArrayList();
  private final TermSizes sizes;
  private double offset;

  private Polynomial(int size, boolean spin) {
    Checks.size(size, Target.MAX_VARIABLES);
    this.size = size;
    this.spin = spin;
    sizes = new TermSizes(size);
  }

  /** A model whose variables are −1 or +1. */
  public static Polynomial ofSpins(int size) {
    return new Polynomial(size, true);
  }

  /** A model whose variables are 0 or 1. */
  public static Polynomial ofBits(int size) {
    return new Polynomial(size, false);
  }

  /**
   * Adds the coefficient times the product of these variables to E. A spin's square is 1, and a
   * bit's is the bit.
   */
  public Polynomial addTerm(double coefficient, int... variables) {
    Checks.finite("a coefficient", coefficient);
    IntArrayList kept = new IntArrayList();
    for (int variable : Arrays.stream(variables).sorted().toArray()) {
      if (variable < 0 || variable >= size) {
        throw new InputException("variable %d is outside 0 to %d", variable, size - 1);
      }
      if (kept.isEmpty() || kept.topInt() != variable) {
        kept.add(variable);
      } else if (spin) {
        kept.popInt();
      }
    }
    if (kept.isEmpty()) {
      offset += coefficient;
      sizes.addConstant(coefficient);
    } else {
      kept.forEach(variable -> sizes.add(variable, coefficient));
      terms.add(kept.toIntArray());
      coefficients.add(coefficient);
    }
    return this;
  }

  /**
   * The distribution ∝ exp(−β·E). With no term of more than two variables, it is a {@link
   * QuadraticModel}.
   */
  public Target at(double beta) {
    Checks.finite("beta", beta);
    if (terms.stream().allMatch(term -> term.length <= 2)) {
      Target pairs = quadratic().at(beta);
      return new Target(pairs.density(), pairs.layout(), Scale.ofEnergy(beta, sizes));
    }
    double scale = -Scale.standIn(beta);
    return new Target(
        new PolynomialDensity(
            spin,
            size,
            terms.toArray(int[][]::new),
            coefficients.doubleStream().map(value -> scale * value).toArray(),
            scale * offset),
        Layout.uniform(size, spin ? -1 : 0, spin ? 2 : 1),
        Scale.ofEnergy(beta, sizes));
  }

  private QuadraticModel quadratic() {
    QuadraticModel model =
        (spin ? QuadraticModel.ising(size) : QuadraticModel.qubo(size)).addOffset(offset);
    for (int k = 0; k < terms.size(); k++) {
      int[] term = terms.get(k);
      if (term.length == 1) {
        model.addLinear(term[0], coefficients.getDouble(k));
      } else {
        model.addPair(term[0], term[1], coefficients.getDouble(k));
      }
    }
    return model;
  }
}
