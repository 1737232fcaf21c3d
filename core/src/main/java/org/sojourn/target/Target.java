package org.sojourn.target;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.sojourn.InputException;
import org.sojourn.Internal;
import org.sojourn.density.Checks;
import org.sojourn.density.Density;
import org.sojourn.density.Layout;
import org.sojourn.density.counts.CustomDensity;
import org.sojourn.density.counts.HardCoreDensity;
import org.sojourn.density.counts.PoissonDensity;
import org.sojourn.density.graph.FactorDensity;
import org.sojourn.density.quadratic.DenseDensity;
import org.sojourn.density.quadratic.SelfTerm;
import org.sojourn.kernel.points.PointStore;

/**
 * A distribution to sample: π(y) ∝ f(y) / ∏ yᵢ! on a downward-closed set of counts. A target is
 * immutable, and threads may share it. See also {@link QuadraticModel}, {@link FactorGraph} and
 * {@link LossNetwork}.
 */
public final class Target {
  /** The most variables in any model. */
  @Internal public static final int MAX_VARIABLES = Checks.MAX_VARIABLES;

  /** The most variables in a model with a full weight matrix. */
  @Internal public static final int MAX_DENSE_VARIABLES = Checks.MAX_DENSE_VARIABLES;

  private static final double MAX_POISSON_POINTS = 1e7;

  private final Density density;
  private final Layout layout;
  private final double energyScale;
  private final double beta;
  private final double logConstant;

  Target(Density density, Layout layout, double energyScale, double beta) {
    this(density, layout, energyScale, beta, 0);
  }

  private Target(
      Density density, Layout layout, double energyScale, double beta, double logConstant) {
    this.logConstant = logConstant;
    this.density = density;
    this.layout = layout;
    this.energyScale = energyScale;
    this.beta = beta;
  }

  static Target ofCounts(Density density) {
    return new Target(density, Layout.uniform(density.dimension(), 0, 1), 1, 1);
  }

  static Target ofGraph(FactorDensity graph, double beta) {
    return new Target(graph, graph.layout, 1, beta);
  }

  /** A Poisson count with mean {@code rate} (the paper's Λ). */
  public static Target poisson(double rate) {
    return poisson(rate, 1);
  }

  /** Independent Poisson counts, each with mean {@code rate}. */
  public static Target poisson(double rate, int size) {
    Checks.size(size, MAX_VARIABLES);
    Checks.rate("the Poisson rate", rate);
    if (rate == 0) {
      throw Checks.singleState();
    }
    if (rate * size > MAX_POISSON_POINTS) {
      throw new InputException(
          "the Poisson rates add up to %s, past the limit of 1e7", rate * size);
    }
    return ofCounts(new PoissonDensity(size, rate));
  }

  /** The Sherrington-Kirkpatrick model: f = exp(β(yᵀWy − bᵀy)) on 0/1, for symmetric W. */
  public static Target sherringtonKirkpatrick(double[][] weights, double[] biases, double beta) {
    Checks.weights(weights, biases);
    Checks.finite("beta", beta);
    double[] linear = new double[biases.length];
    Arrays.setAll(linear, i -> beta * (weights[i][i] - biases[i]));
    Target spins = dense(weights, 2 * beta, linear, SelfTerm.BINARY);
    return new Target(spins.density, spins.layout, 1, beta);
  }

  /** A Boltzmann machine: f = exp(½yᵀWy + bᵀy) on 0/1, for symmetric W. */
  public static Target boltzmann(double[][] weights, double[] biases) {
    Checks.weights(weights, biases);
    double[] linear = new double[biases.length];
    Arrays.setAll(linear, i -> weights[i][i] / 2 + biases[i]);
    return dense(weights, 1, linear, SelfTerm.BINARY);
  }

  /**
   * The paper's spiking network on counts: rᵢ = exp((Wy + b)ᵢ − exp(a₁yᵢ + a₀)), for symmetric W.
   */
  public static Target neural(double[][] weights, double[] biases, double a0, double a1) {
    Checks.weights(weights, biases);
    if (!(Math.abs(a0) <= 100 && a1 >= 1e-6 && a1 <= 100)) {
      throw new InputException(
          "the refractory terms need a0 in -100..100 and a1 in 1e-6..100, but are %s and %s",
          a0, a1);
    }
    double[] diagonal = new double[biases.length];
    Arrays.setAll(diagonal, i -> weights[i][i]);
    return dense(weights, 1, biases.clone(), new SelfTerm(diagonal, a0, a1));
  }

  private static Target dense(double[][] weights, double scale, double[] biases, SelfTerm self) {
    double[][] couplings = new double[biases.length][biases.length];
    for (int i = 0; i < biases.length; i++) {
      for (int j = 0; j < i; j++) {
        couplings[i][j] = scale * (weights[i][j] + weights[j][i]) / 2;
        couplings[j][i] = couplings[i][j];
      }
    }
    return ofCounts(new DenseDensity(couplings, biases, self, 0));
  }

  /**
   * Your own f, by its ratios.
   *
   * @param maxCount the largest value of any count: 1 for binary variables, and {@link
   *     Integer#MAX_VALUE} for no bound
   */
  public static Target ofLogRatio(int size, int maxCount, LogRatio logRatio) {
    Checks.size(size, MAX_VARIABLES);
    return ofCounts(new CustomDensity(size, maxCount, logRatio::at, 0));
  }

  /**
   * Your own f, by its logarithm, which is negative infinity outside the support. Remember that π
   * divides f by the factorials of the counts. Several threads call the function at once.
   *
   * @param maxCount as for {@link #ofLogRatio}
   */
  public static Target ofLogDensity(int size, int maxCount, ToDoubleFunction<int[]> logF) {
    Checks.size(size, MAX_VARIABLES);
    return ofCounts(CustomDensity.ofLogDensity(size, maxCount, logF));
  }

  /** The hard-core model: independent sets of a graph, weighted by their vertices' fugacities. */
  public static Target hardCore(double[] fugacities, int[][] edges) {
    return ofCounts(new HardCoreDensity(fugacities, edges));
  }

  /** The number of variables, clamped ones included. */
  public int size() {
    return layout.size();
  }

  /** The variables' names, which are "0", "1" and so on unless given. */
  public List<String> labels() {
    return layout.labels();
  }

  /** This target with other names for its variables. */
  public Target withLabels(List<String> labels) {
    return new Target(density, layout.withLabels(labels), energyScale, beta);
  }

  /**
   * This target given the values of some variables. They stay in every result, at those values.
   *
   * @param values each clamped variable's value in its own coding, by its index
   */
  public Target clamp(Map<Integer, Integer> values) {
    for (int variable : values.keySet()) {
      if (variable < 0 || variable >= size()) {
        throw new InputException(
            "cannot clamp variable %d: the variables are 0 to %d", variable, size() - 1);
      }
    }
    if (values.isEmpty()) {
      return this;
    }
    if (density instanceof FactorDensity factors) {
      return ofGraph(factors.given(values), beta).withLabels(labels());
    }
    int[] base = layout.base().clone();
    int[] counts = new int[density.dimension()];
    int[] starts = new int[size() + 1];
    IntArrayList free = new IntArrayList();
    for (int v = 0; v < size(); v++) {
      int component = layout.starts()[v];
      boolean moves = component < layout.starts()[v + 1];
      Integer value = values.get(v);
      if (value == null && moves) {
        free.add(component);
      } else if (value != null && moves) {
        counts[component] = countFor(v, value);
        base[v] = value;
      } else if (value != null && value != base[v]) {
        throw new InputException("'%s' is already clamped to %d", labels().get(v), base[v]);
      }
      starts[v + 1] = free.size();
    }
    int[] step = free.intStream().map(c -> layout.step()[c]).toArray();
    return new Target(
        density.clamp(free.toIntArray(), counts),
        new Layout(labels(), starts, base, step, layout.states()),
        energyScale,
        beta);
  }

  private int countFor(int variable, int value) {
    int base = layout.base()[variable];
    int step = layout.step()[layout.starts()[variable]];
    if (density.isBinary() && value != base && value != base + step) {
      throw new InputException(
          "'%s' takes the values %d and %d, not %d",
          labels().get(variable), base, base + step, value);
    }
    if (value < base || value > PointStore.MAX_POINTS) {
      throw new InputException("'%s' is a count, and cannot be %d", labels().get(variable), value);
    }
    return (value - base) / step;
  }

  @Internal
  public Density density() {
    return density;
  }

  @Internal
  public Layout layout() {
    return layout;
  }

  /** What turns −log f into the energy that is reported: 1/β for an energy model. */
  @Internal
  public double energyScale() {
    return energyScale;
  }

  /** The inverse temperature that it was built at, or 1 if it has none. */
  @Internal
  public double beta() {
    return beta;
  }

  /** The energy that is reported for a state with this −log f. */
  @Internal
  public double energyOf(double minusLogF) {
    return (minusLogF - logConstant) * energyScale;
  }

  /**
   * The same distribution, with the variables that huge fields pin held still, and a huge constant
   * kept apart from log f. It is for running, not for building on.
   */
  @Internal
  public Target levelled() {
    return Levelling.of(this);
  }

  /** What {@link #levelled} took out of log f, and so belongs in log Z. */
  @Internal
  public double logConstant() {
    return logConstant;
  }

  Target with(Density level, double constant) {
    Layout own = level instanceof FactorDensity graph ? graph.layout.withLabels(labels()) : layout;
    return new Target(level, own, energyScale, beta, constant);
  }
}
