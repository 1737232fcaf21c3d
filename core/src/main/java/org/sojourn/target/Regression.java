package org.sojourn.target;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Code;
import org.sojourn.Finding;
import org.sojourn.InputException;
import org.sojourn.Internal;
import org.sojourn.density.Checks;
import org.sojourn.density.Layout;
import org.sojourn.density.regression.DataChecks;
import org.sojourn.density.regression.ModelPrior;
import org.sojourn.density.regression.Predictors;
import org.sojourn.density.regression.RegressionDensity;

/**
 * Bayesian variable selection for a linear regression with an intercept, under Zellner's g-prior.
 * Its target has a variable for each predictor, which is 1 if that predictor is in the model.
 *
 * <pre>{@code
 * Result result = Sojourn.sample(Regression.of(x, y).expectedSize(3).target());
 * System.out.println(result.selection().inclusion() + " " + result.warnings());
 * }</pre>
 */
public final class Regression {
  private static final double DEFAULT_SIZE = 5;
  private static final double LARGEST_G = 1e12;

  /** The prior on models. Under both, the expected number of predictors is the same. */
  public enum Prior {
    /** Each predictor is in with a fixed probability, whatever the others do. */
    BERNOULLI,
    /** They share one probability, which is unknown, so the data say more about the size. */
    BETA_BINOMIAL
  }

  private final Predictors data;
  private final List<Finding> notes = new ArrayList<>();
  private List<String> labels;
  private double g;
  private @Nullable Double expectedSize;
  private Prior prior = Prior.BERNOULLI;
  private double @Nullable [] priorWeights;
  private int maxSize = Integer.MAX_VALUE;
  private int[] included = new int[0];

  private Regression(Predictors data) {
    this.data = data;
    labels = Layout.numbered(data.size());
    g = data.rows();
  }

  /**
   * From a table, which it copies.
   *
   * @param predictors with a row for each observation
   */
  public static Regression of(double[][] predictors, double[] response) {
    RegressionInputs.checkTable(predictors, response);
    Regression regression = new Regression(Predictors.ofTable(predictors, response));
    if (Arrays.stream(response).distinct().limit(3).count() == 2) {
      regression.notes.add(
          Code.ASSUMPTION.of(
              "The response has only two values. It is fitted by linear regression, not"
                  + " logistic."));
    }
    return regression;
  }

  /**
   * From summary statistics, as in fine-mapping. Coefficients are then in standard deviations of
   * the response for each standard deviation of a predictor.
   *
   * @param scores each predictor's z-score or t statistic, in a regression on it alone
   * @param correlations among the predictors, in the same data
   * @param rows the number of observations behind both
   */
  public static Regression ofScores(double[] scores, double[][] correlations, int rows) {
    RegressionInputs.checkScores(scores, correlations, rows);
    return new Regression(Predictors.ofScores(scores, new double[0], correlations, rows));
  }

  /** The same from those regressions' slopes and standard errors, whose units are kept. */
  public static Regression ofSlopes(
      double[] slopes, double[] errors, double[][] correlations, int rows) {
    double[] scores = RegressionInputs.scores(slopes, errors);
    RegressionInputs.checkScores(scores, correlations, rows);
    return new Regression(Predictors.ofScores(scores, errors, correlations, rows));
  }

  /** Refuses a table that is past the limits, before it is read. */
  @Internal
  public static void requireSize(long rows, long predictors, boolean isTable) {
    RegressionInputs.requireSize(rows, predictors, isTable);
  }

  /** The predictors' names, which are "0", "1" and so on unless given. */
  public Regression labels(List<String> names) {
    labels = Layout.uniform(data.size(), 0, 1).withLabels(names).labels();
    return this;
  }

  /** Zellner's g, which is the number of rows unless given. A larger g favours smaller models. */
  public Regression g(double value) {
    if (!(value >= 1 / LARGEST_G && value <= LARGEST_G)) {
      throw new InputException("g is %s, but must be from 1e-12 to 1e12", value);
    }
    g = value;
    return this;
  }

  /**
   * The prior mean of the number of predictors, besides the included ones. It is 5 unless given, or
   * half of them if that is less.
   */
  public Regression expectedSize(double size) {
    if (!(size >= 1e-6 && size <= RegressionDensity.MOST_MEMBERS / 2.0)) {
      throw new InputException(
          "the expected size is %s, but must be from 1e-6 to %d",
          size, RegressionDensity.MOST_MEMBERS / 2);
    }
    expectedSize = size;
    return this;
  }

  public Regression prior(Prior kind) {
    prior = kind;
    return this;
  }

  /**
   * Makes each predictor's prior probability proportional to its weight, under the Bernoulli prior.
   * A weight of 0 rules a predictor out.
   */
  public Regression priorWeights(double[] weights) {
    if (weights.length != data.size()) {
      throw new InputException(
          "there are %d prior weights for %d predictors", weights.length, data.size());
    }
    Arrays.stream(weights).forEach(weight -> Checks.rate("a prior weight", weight));
    priorWeights = weights.clone();
    return this;
  }

  /** Rules out models with more predictors than this, besides the included ones. */
  public Regression maxSize(int size) {
    if (size < 1) {
      throw new InputException("the largest size is %d, but must be at least 1", size);
    }
    maxSize = size;
    return this;
  }

  /** Puts these predictors in every model, by their indices. */
  public Regression include(int... predictors) {
    for (int j : predictors) {
      if (j < 0 || j >= data.size()) {
        throw new InputException(
            "cannot include predictor %d: they are 0 to %d", j, data.size() - 1);
      }
    }
    included = Arrays.stream(predictors).sorted().distinct().toArray();
    return this;
  }

  /** Adds a note on how the data were read, which every result will hold. */
  @Internal
  public Regression note(Finding finding) {
    notes.add(finding);
    return this;
  }

  /** The posterior over models. Later changes to this regression leave it alone. */
  public Target target() {
    if (included.length > Math.min(data.rows() - 2, RegressionDensity.MOST_MEMBERS / 2)) {
      throw new InputException(
          "%,d included predictors are too many: the limit is %d, and two fewer than the rows",
          included.length, RegressionDensity.MOST_MEMBERS / 2);
    }
    List<Finding> findings = new ArrayList<>(notes);
    findings.addAll(new DataChecks(data, labels).findings(included));
    int[] base = new int[data.size()];
    Arrays.stream(included).forEach(j -> base[j] = 1);
    double[] given = priorWeights;
    double[] weights = new double[data.size()];
    Arrays.setAll(
        weights, j -> base[j] == 1 || data.isConstant(j) ? 0 : given == null ? 1 : given[j]);
    int free = (int) Arrays.stream(weights).filter(weight -> weight > 0).count();
    if (free == 0) {
      throw new InputException(
          "no predictor is left to choose: each is constant, included or has a prior weight of 0");
    }
    long ruledOut = given == null ? 0 : Arrays.stream(given).filter(weight -> weight == 0).count();
    if (ruledOut > 0) {
      findings.add(
          Code.ASSUMPTION.says(
              "%,d predictor(s) have a prior weight of 0, or none, so no model holds them unless"
                  + " they are included.",
              ruledOut));
    }
    double size = expectedSize == null ? Math.min(DEFAULT_SIZE, free / 2.0) : expectedSize;
    int largest = Math.min(Math.min(maxSize, free), data.rows() - 1 - included.length);
    RegressionDensity density =
        new RegressionDensity(
            data,
            g,
            modelPrior(weights, size, largest),
            size,
            included,
            labels,
            List.copyOf(findings));
    int[] starts = new int[data.size() + 1];
    Arrays.setAll(starts, j -> j == 0 ? 0 : starts[j - 1] + (weights[j - 1] > 0 ? 1 : 0));
    int[] steps = IntStream.range(0, free).map(component -> 1).toArray();
    return new Target(density, new Layout(labels, starts, base, steps, new int[0]), Scale.PLAIN);
  }

  private ModelPrior modelPrior(double[] weights, double size, int largest) {
    double total = Arrays.stream(weights).sum();
    double[] probabilities =
        Arrays.stream(weights)
            .map(weight -> weight == 0 ? 0 : Math.max(1e-200, weight / total * size))
            .toArray();
    for (int j = 0; j < weights.length; j++) {
      if (probabilities[j] > 1 - 1e-9) {
        throw new InputException(
            "an expected size of %s gives '%s' a prior probability of %.3g, but it must be below 1;"
                + " lower the expected size, or include that predictor",
            size, labels.get(j), probabilities[j]);
      }
    }
    if (prior == Prior.BERNOULLI) {
      return ModelPrior.bernoulli(probabilities, largest);
    }
    if (priorWeights != null) {
      throw new InputException("prior weights need the Bernoulli prior, not the beta-binomial");
    }
    return ModelPrior.betaBinomial(probabilities, largest);
  }
}
