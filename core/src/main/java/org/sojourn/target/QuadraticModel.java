package org.sojourn.target;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.sojourn.InputException;
import org.sojourn.Internal;
import org.sojourn.density.Checks;
import org.sojourn.density.Density;
import org.sojourn.density.Layout;
import org.sojourn.density.SparsePairs;
import org.sojourn.density.quadratic.DenseDensity;
import org.sojourn.density.quadratic.SelfTerm;
import org.sojourn.density.quadratic.SparseDensity;

/**
 * Builds an Ising or QUBO model: E(x) = offset + Σ hᵢxᵢ + Σ Jᵢⱼxᵢxⱼ, summed over the terms added.
 * Repeated and reversed pairs add up. Memory follows the number of terms.
 */
public final class QuadraticModel {
  /** The most pairs in a model. */
  @Internal public static final int MAX_PAIRS = 200_000_000;

  private final boolean spin;
  private final double[] linear;
  private final IntArrayList ends = new IntArrayList();
  private final DoubleArrayList couplings = new DoubleArrayList();
  private final TermSizes sizes;
  private double offset;

  private QuadraticModel(int size, boolean spin) {
    Checks.size(size, Target.MAX_VARIABLES);
    this.spin = spin;
    linear = new double[size];
    sizes = new TermSizes(size);
  }

  /** A model whose variables are −1 or +1. */
  public static QuadraticModel ising(int size) {
    return new QuadraticModel(size, true);
  }

  /** A model whose variables are 0 or 1. */
  public static QuadraticModel qubo(int size) {
    return new QuadraticModel(size, false);
  }

  /** Adds a constant to E. */
  public QuadraticModel addOffset(double value) {
    Checks.finite("the offset", value);
    sizes.addConstant(value);
    offset += value;
    return this;
  }

  /** Adds value·xᵢ to E. */
  public QuadraticModel addLinear(int i, double value) {
    Checks.finite("a linear term", value);
    // Terms are kept in 0/1 form, where a spin is 2y − 1.
    linear[checked(i)] += spin ? 2 * value : value;
    offset -= spin ? value : 0;
    sizes.add(i, value);
    return this;
  }

  /** Adds value·xᵢ·xⱼ to E, for different i and j. */
  public QuadraticModel addPair(int i, int j, double value) {
    Checks.finite("a coupling", value);
    if (checked(i) == checked(j)) {
      throw new InputException("variable %d is coupled to itself", i);
    }
    if (couplings.size() == MAX_PAIRS) {
      throw new InputException("the model passes the limit of %,d pairs", MAX_PAIRS);
    }
    ends.add(i);
    ends.add(j);
    sizes.add(i, value);
    sizes.add(j, value);
    couplings.add(spin ? 4 * value : value);
    if (spin) {
      linear[i] -= 2 * value;
      linear[j] -= 2 * value;
      offset += value;
    }
    return this;
  }

  private int checked(int variable) {
    if (variable < 0 || variable >= linear.length) {
      throw new InputException("variable %d is outside 0 to %d", variable, linear.length - 1);
    }
    return variable;
  }

  /** The distribution ∝ exp(−β·E). Its results report E itself as the energy. */
  public Target at(double beta) {
    Checks.finite("beta", beta);
    double scale = -Scale.standIn(beta);
    int size = linear.length;
    double[] biases = Arrays.stream(linear).map(h -> scale * h).toArray();
    // A column pass costs about as much as touching a twenty-fifth of the neighbours one by one.
    boolean full =
        size <= Checks.MAX_DENSE_VARIABLES && 25L * (ends.size() + size) >= (long) size * size;
    return new Target(
        full ? dense(scale, biases) : sparse(scale, biases),
        Layout.uniform(size, spin ? -1 : 0, spin ? 2 : 1),
        Scale.ofEnergy(beta, sizes));
  }

  private Density dense(double scale, double[] biases) {
    double[][] matrix = new double[biases.length][biases.length];
    for (int k = 0; k < ends.size(); k++) {
      matrix[ends.getInt(k)][ends.getInt(k ^ 1)] += scale * couplings.getDouble(k / 2);
    }
    return new DenseDensity(matrix, biases, SelfTerm.BINARY, scale * offset);
  }

  private Density sparse(double scale, double[] biases) {
    SparsePairs pairs =
        SparsePairs.of(ends, term -> scale * couplings.getDouble(term), biases, scale * offset);
    return new SparseDensity(
        pairs.starts(), pairs.neighbours(), pairs.couplings(), biases, scale * offset);
  }
}
