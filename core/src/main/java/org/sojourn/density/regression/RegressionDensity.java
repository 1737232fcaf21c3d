package org.sojourn.density.regression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Finding;
import org.sojourn.InputException;
import org.sojourn.density.Density;
import org.sojourn.density.Factor;
import org.sojourn.density.Rates;
import org.sojourn.density.Rule;
import org.sojourn.density.State;
import org.sojourn.density.Subsets;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.kernel.residuals.Step;

/**
 * The posterior over a linear regression's models, under Zellner's g-prior. With an intercept, n
 * rows and k members,
 *
 * <pre>log f = log prior − (k/2)·log(1 + g) − ((n − 1)/2)·log(1 − R²·g/(1 + g)).</pre>
 *
 * <p>Members that are linearly dependent have f = 0, so the support is downward closed. Each free
 * predictor is a component.
 */
public final class RegressionDensity implements Density, Subsets {
  /** A change costs the square of the members, and each keeps a row of correlations. */
  public static final int MOST_MEMBERS = 1000;

  private static final int MOST_ENUMERATED = 20;

  final Predictors data;
  final int[] held;
  final int[] free;

  /** By predictor, or −1 for one that is not free. */
  final int[] componentOf;

  final double[] logWeights;
  final double exponent;
  final double shrinkage;

  private final double g;

  /** What each member costs in log f, before it explains anything. */
  private final double logOccam;

  private final ModelPrior prior;
  private final double[] weights;
  private final double[] logSteps;
  private final double[] steps;
  private final double expectedSize;
  private final List<String> labels;
  private final List<Finding> findings;
  private @Nullable List<Factor> tables;

  /** The held predictors are in every model. */
  public RegressionDensity(
      Predictors data,
      double g,
      ModelPrior prior,
      double expectedSize,
      int[] held,
      List<String> labels,
      List<Finding> findings) {
    this.data = data;
    this.g = g;
    this.prior = prior;
    this.expectedSize = Math.min(expectedSize, prior.largest());
    this.held = held;
    this.labels = labels;
    this.findings = findings;
    free = IntStream.range(0, data.size()).filter(j -> prior.weights()[j] > 0).toArray();
    componentOf = new int[data.size()];
    Arrays.setAll(componentOf, j -> Math.max(-1, Arrays.binarySearch(free, j)));
    weights = Predictors.padded(prior.weights());
    logWeights = Arrays.stream(prior.weights()).map(Math::log).toArray();
    exponent = (data.rows() - 1) / 2.0;
    shrinkage = g / (1 + g);
    logOccam = -Math.log1p(g) / 2;
    logSteps = new double[held.length + prior.largest() + 1];
    Arrays.fill(logSteps, Double.NEGATIVE_INFINITY);
    for (int size = 0; size < prior.largest(); size++) {
      logSteps[held.length + size] =
          prior.logBySize()[size + 1] - prior.logBySize()[size] + logOccam;
    }
    steps = Arrays.stream(logSteps).map(Math::exp).toArray();
  }

  boolean isFree(int predictor) {
    return componentOf[predictor] >= 0;
  }

  /** The log of what one more member, with weight 1 and no gain, multiplies f by. */
  double logStep(int members) {
    return logSteps[members];
  }

  double step(int members) {
    return steps[members];
  }

  /** 1 − R² + 1/g, to which f's last factor is proportional. */
  double misfit(LeastSquares fit) {
    return Math.max(0, fit.unexplained()) + 1 / g;
  }

  double logF(LeastSquares fit) {
    double log = prior.logBySize()[fit.size() - held.length];
    for (int slot = held.length; slot < fit.size(); slot++) {
      log += logWeights[fit.member(slot)];
    }
    return log + fit.size() * logOccam - exponent * Math.log(misfit(fit) * shrinkage);
  }

  Step newStep() {
    return new Step(weights, data.rows() - 1, 1 / g);
  }

  void requireRoom(int members) {
    if (members >= MOST_MEMBERS) {
      throw new InputException(
          "a model passed the limit of %,d predictors; lower the expected size, or set a largest"
              + " size",
          MOST_MEMBERS);
    }
  }

  InputException contradiction(LeastSquares fit, int newcomer) {
    return DataChecks.contradiction(
        IntStream.concat(IntStream.of(newcomer), IntStream.range(0, fit.size()).map(fit::member)),
        labels);
  }

  static double fitCost(double members) {
    return 120 + 20 * members + members * members;
  }

  double passCost(double members) {
    return data.size() * (0.8 + 0.06 * members);
  }

  @Override
  public double typicalSize() {
    return held.length + expectedSize + 2;
  }

  @Override
  public double jumpCost() {
    // Once the rows of correlations fill the cache, about one jump in thirty must work one out.
    double misses = data.size() > 8000 ? data.gram().rowCost() * data.size() / 30 : 0;
    return fitCost(typicalSize()) + passCost(typicalSize()) + misses;
  }

  @Override
  public double visitCost() {
    return 4 + jumpCost() * Math.min(0.25, 0.5 * typicalSize() / free.length);
  }

  @Override
  public boolean mixesUnpredictably() {
    return true;
  }

  @Override
  public int dimension() {
    return free.length;
  }

  @Override
  public boolean isBinary() {
    return true;
  }

  @Override
  public Subsets subsets() {
    return this;
  }

  @Override
  public State newState(Kernel kernel, int[] counts) {
    return new RegressionState(this, kernel, counts).ready();
  }

  @Override
  public Rates newRates(Kernel kernel, int[] counts, Rule rule, boolean tracksEnergy) {
    RegressionState state = new RegressionState(this, kernel, counts);
    state.refresh();
    return new RegressionRates(this, state, rule);
  }

  /** Random predictors, about as many as the prior expects, or twice that. */
  @Override
  public int[] disperse(Randomness random, boolean high) {
    State state = newState(Kernels.best(), firstState());
    int wanted = (int) Math.min(MOST_MEMBERS / 2.0, Math.ceil(expectedSize * (high ? 2 : 1)));
    for (int component : random.permutation(free.length)) {
      if (wanted > 0 && state.logRatio(component, 0) > Double.NEGATIVE_INFINITY) {
        state.change(component, 1);
        wanted--;
      }
    }
    return state.counts();
  }

  /** One table of every model, in which the last component changes fastest. */
  @Override
  public synchronized @Nullable List<Factor> tables() {
    if (tables == null && free.length <= MOST_ENUMERATED) {
      double[] logs = new double[1 << free.length];
      Arrays.fill(logs, Double.NEGATIVE_INFINITY);
      fill(logs, newState(Kernels.scalar(), firstState()), 0, 0);
      int[] scope = IntStream.range(0, free.length).toArray();
      tables = List.of(Factor.of(scope, Arrays.stream(scope).map(c -> 2).toArray(), logs));
    }
    return tables;
  }

  private void fill(double[] logs, State state, int first, int entry) {
    logs[entry] = -state.energy();
    for (int c = first; c < free.length; c++) {
      if (!state.isBlocked(c)) {
        state.change(c, 1);
        fill(logs, state, c + 1, entry | 1 << (free.length - 1 - c));
        state.change(c, -1);
      }
    }
  }

  @Override
  public int variables() {
    return data.size();
  }

  @Override
  public int largestSize() {
    return Math.min(MOST_MEMBERS, held.length + prior.largest());
  }

  @Override
  public double logPriorOdds() {
    return Math.log(expectedSize / Math.max(1, free.length - expectedSize));
  }

  @Override
  public double correlation(int first, int second) {
    return data.gram().at(first, second);
  }

  @Override
  public double unit(int variable) {
    return data.units()[variable];
  }

  @Override
  public List<Finding> findings() {
    return findings;
  }
}
