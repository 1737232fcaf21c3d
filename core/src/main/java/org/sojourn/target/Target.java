package org.sojourn.target;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.InputException;
import org.sojourn.Internal;
import org.sojourn.density.Checks;
import org.sojourn.density.Density;
import org.sojourn.density.Layout;
import org.sojourn.density.counts.CustomDensity;
import org.sojourn.density.counts.HardCoreDensity;
import org.sojourn.density.counts.PoissonDensity;
import org.sojourn.density.quadratic.DenseDensity;
import org.sojourn.density.quadratic.SelfTerm;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.kernel.points.PointStore;

/**
 * A distribution to sample: π(y) ∝ f(y) / ∏ yᵢ! on a downward-closed set of counts. A target is
 * immutable, and threads may share it. See also {@link CustomModel}, which has no factorials,
 * {@link QuadraticModel}, {@link FactorGraph} and {@link LossNetwork}.
 */
public final class Target {
  /** The most variables in any model. */
  @Internal public static final int MAX_VARIABLES = Checks.MAX_VARIABLES;

  /** The most variables in a model with a full weight matrix. */
  @Internal public static final int MAX_DENSE_VARIABLES = Checks.MAX_DENSE_VARIABLES;

  private static final double MAX_POISSON_POINTS = 1e7;

  private final Density density;
  private final Layout layout;
  private final Scale scale;
  private final double logConstant;

  /** Where β is too small for log f to hold E: the same model at a β that stands in for it. */
  private final @Nullable Target standIn;

  /** For a {@link CustomModel}: what it was made from. */
  private final @Nullable OwnModel own;

  /** Which forms of a user's own model a run can use. */
  @Internal
  public enum Wanted {
    /** Only those whose components are the model's own counts. */
    COUNTS,
    /** Also a factor graph of small tables. */
    SAMPLED,
    /** Also any factor graph that can be eliminated quickly. */
    ANY,
    /** Any factor graph. */
    TABLES
  }

  Target(Density density, Layout layout, Scale scale) {
    this(density, layout, scale, 0, null, null);
  }

  Target(Density density, Layout layout, OwnModel own) {
    this(density, layout, Scale.PLAIN, 0, null, own);
  }

  private Target(
      Density density,
      Layout layout,
      Scale scale,
      double logConstant,
      @Nullable Target standIn,
      @Nullable OwnModel own) {
    this.own = own;
    this.density = density;
    this.layout = layout;
    this.scale = scale;
    this.logConstant = logConstant;
    this.standIn = standIn;
  }

  static Target ofCounts(Density density) {
    return new Target(density, Layout.uniform(density.dimension(), 0, 1), Scale.PLAIN);
  }

  /** A model whose results report −log f, from what builds it at any β. */
  static Target ofLogF(double beta, DoubleFunction<Target> builder) {
    Target own = builder.apply(beta);
    double standIn = Scale.standIn(beta);
    return new Target(
        own.density,
        own.layout,
        own.scale,
        0,
        standIn == beta ? null : builder.apply(standIn),
        null);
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
    TermSizes sizes = sizesOf(weights, biases);
    return ofLogF(
        beta,
        builtAt -> {
          double[] linear = new double[biases.length];
          Arrays.setAll(linear, i -> builtAt * (weights[i][i] - biases[i]));
          return dense(
              weights, 2 * builtAt, linear, SelfTerm.BINARY, Scale.ofLogF(beta, builtAt, sizes));
        });
  }

  /** A Boltzmann machine: f = exp(½yᵀWy + bᵀy) on 0/1, for symmetric W. */
  public static Target boltzmann(double[][] weights, double[] biases) {
    Checks.weights(weights, biases);
    double[] linear = new double[biases.length];
    Arrays.setAll(linear, i -> weights[i][i] / 2 + biases[i]);
    return dense(weights, 1, linear, SelfTerm.BINARY, Scale.ofLogF(1, 1, sizesOf(weights, biases)));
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
    return dense(
        weights,
        1,
        biases.clone(),
        new SelfTerm(diagonal, a0, a1),
        Scale.ofLogF(1, 1, sizesOf(weights, biases)));
  }

  private static TermSizes sizesOf(double[][] weights, double[] biases) {
    TermSizes sizes = new TermSizes(biases.length);
    for (int i = 0; i < biases.length; i++) {
      sizes.add(i, biases[i]);
      for (double weight : weights[i]) {
        sizes.add(i, weight);
      }
    }
    return sizes;
  }

  private static Target dense(
      double[][] weights, double factor, double[] biases, SelfTerm self, Scale scale) {
    double[][] couplings = new double[biases.length][biases.length];
    for (int i = 0; i < biases.length; i++) {
      for (int j = 0; j < i; j++) {
        couplings[i][j] = factor * (weights[i][j] + weights[j][i]) / 2;
        couplings[j][i] = couplings[i][j];
      }
    }
    return new Target(
        new DenseDensity(couplings, biases, self, 0), Layout.uniform(biases.length, 0, 1), scale);
  }

  /**
   * Your own f, by its ratios.
   *
   * @param maxCount the largest value of any count: 1 for binary variables, and {@link
   *     Integer#MAX_VALUE} for no bound
   */
  public static Target ofLogRatio(int size, int maxCount, LogRatio logRatio) {
    Checks.size(size, MAX_VARIABLES);
    return ofCounts(new CustomDensity(size, maxCount, logRatio::at));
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
    return new Target(
        density,
        layout.withLabels(labels),
        scale,
        logConstant,
        standIn == null ? null : standIn.withLabels(labels),
        own);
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
    if (own != null) {
      return own.clamped(values, labels()).target().withLabels(labels());
    }
    Target clampedStandIn = standIn == null ? null : standIn.clamp(values);
    if (density.sites() != null) {
      return with(density.given(values), logConstant, clampedStandIn);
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
        throw new InputException(
            "'%s' is already clamped to %d, by evidence or by a likelihood of zero",
            labels().get(v), base[v]);
      }
      starts[v + 1] = free.size();
    }
    int[] step = free.intStream().map(c -> layout.step()[c]).toArray();
    return new Target(
        density.clamp(free.toIntArray(), counts),
        new Layout(labels(), starts, base, step, layout.states()),
        scale,
        logConstant,
        clampedStandIn,
        null);
  }

  /**
   * This target given soft evidence, which multiplies the weight of each of some variables' states.
   * No β applies to it. A spin's or a bit's lower value comes first.
   *
   * @param weights for each such variable, by its index, a weight for each of its states
   * @throws InputException unless this is a factor graph, or a quadratic model of spins or bits
   */
  public Target withLikelihoods(Map<Integer, double[]> weights) {
    return weights.isEmpty() ? this : Likelihoods.apply(this, new TreeMap<>(weights));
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
    return scale.reported();
  }

  /** What turns −log f into the model's own energy, in which β has no part. */
  @Internal
  public double ownEnergyScale() {
    return 1 / scale.builtAt();
  }

  /**
   * The same distribution in a form whose log f holds the model's own energy, even at β = 0. It may
   * be slower.
   */
  @Internal
  public Target keepingOwnEnergy() {
    return standIn == null ? this : standIn;
  }

  /** The inverse temperature that it was built at, or 1 if it has none. */
  @Internal
  public double beta() {
    return scale.beta();
  }

  /** The energy that is reported for a state with this −log f. */
  @Internal
  public double energyOf(double minusLogF) {
    return (minusLogF - logConstant) * scale.reported();
  }

  /** In log f, the size of the largest term that was given for a variable that moves. */
  @Internal
  public double largestGivenTerm() {
    return IntStream.range(0, size())
        .filter(this::moves)
        .mapToDouble(this::largestGivenTerm)
        .max()
        .orElse(0);
  }

  double largestGivenTerm(int variable) {
    return Math.abs(scale.builtAt()) * scale.terms().largestAt(variable);
  }

  /** The same for the terms that were summed into its constant. */
  @Internal
  public double largestGivenConstant() {
    return IntStream.range(0, size())
        .filter(v -> !moves(v) && layout.base()[v] != 0)
        .mapToDouble(this::largestGivenTerm)
        .reduce(Math.abs(scale.builtAt()) * scale.terms().largestConstant(), Math::max);
  }

  /** In log f, the size of the smallest term that was given; infinite if that is not known. */
  @Internal
  public double smallestGivenTerm() {
    return Math.abs(scale.builtAt()) * scale.terms().smallest();
  }

  private boolean moves(int variable) {
    return layout.starts()[variable] < layout.starts()[variable + 1];
  }

  /**
   * The same distribution, with the variables that huge fields pin held still, and a huge constant
   * kept apart from log f. It is for running, not for building on.
   */
  @Internal
  public Target levelled() {
    return Levelling.forSampling(this);
  }

  /**
   * The same for finding so many of the lowest states, which stay what they were. No unit or β
   * enters.
   */
  @Internal
  public Target levelledForLowest(int states) {
    return Levelling.forLowest(this, states);
  }

  /**
   * A user's own model as a quadratic model or a factor graph, if it is one; otherwise this. It is
   * for running, not for building on.
   */
  @Internal
  public Target simplest(Wanted wanted, Deadline deadline) {
    Target simpler = own == null ? null : own.simpler(wanted, deadline);
    return simpler == null ? this : simpler.withLabels(labels());
  }

  /** A clamped count keeps its 1/y! in Z. This is the log of those factorials. */
  @Internal
  public double heldLogFactorials() {
    return density.isBinary() || !density.hasFactorials() ? 0 : Dense.logFactorials(layout.base());
  }

  /** What {@link #levelled} took out of log f, and so belongs in log Z. */
  @Internal
  public double logConstant() {
    return logConstant;
  }

  /** Whether log f is its model's own energy times a β that stands in for a tiny one. */
  boolean reportsRescaledEnergy() {
    return scale.builtAt() != scale.beta();
  }

  Target with(Density other, double constant, @Nullable Target itsStandIn) {
    Layout sites = other.sites();
    return new Target(
        other,
        sites == null ? layout : sites.withLabels(labels()).startingAt(layout.lowest()),
        scale,
        constant,
        itsStandIn,
        null);
  }
}
