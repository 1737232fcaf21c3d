package org.sojourn.bench;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.own.formula.Formula;
import org.sojourn.own.formula.Op;
import org.sojourn.target.CustomModel;
import org.sojourn.target.Target;

/**
 * Made-up posteriors, written as the formulas that Python would trace. Each tries one part of the
 * loop. The first three are also written for JAGS.
 *
 * @param bugs the model in JAGS's language, whose variables are y; or empty
 * @param data its data by name: a number, an array or a matrix
 */
public record Posteriors(Target target, String bugs, Map<String, Object> data) {
  public static final Set<String> NAMES =
      Set.of("diagnosis", "logistic", "traffic", "mixture", "margins");

  public static Posteriors named(String name, int size) {
    Randomness random = new Randomness(1, 0);
    return switch (name) {
      case "diagnosis" -> diagnosis(size, random);
      case "logistic" -> logistic(size, random);
      case "traffic" -> traffic(size, random);
      case "mixture" -> mixture(size, random);
      default -> margins((int) Math.round(Math.sqrt(size)), random);
    };
  }

  /**
   * Diseases, and findings that are each a noisy OR of ten of them. Its terms are tables of bits.
   */
  private static Posteriors diagnosis(int size, Randomness random) {
    int findings = 5 * size / 3;
    Sum logP = new Sum(size, Math.log(0.02 / 0.98));
    Formula.Builder nodes = logP.nodes;
    int[] truth = IntStream.range(0, size).map(any -> random.uniform() < 0.02 ? 1 : 0).toArray();
    int[][] causes = rows(findings, size, 10, random);
    double[][] strengths = new double[findings][10];
    int[] seen = new int[findings];
    for (int i = 0; i < findings; i++) {
      Arrays.setAll(strengths[i], k -> 0.2 + 1.8 * random.uniform());
      seen[i] = random.exponential() < 0.01 + dot(strengths[i], causes[i], truth) ? 1 : 0;
      int fall =
          nodes.apply(
              Op.NEGATIVE,
              nodes.apply(Op.ADD, nodes.sum(causes[i], strengths[i]), nodes.constant(0.01)));
      logP.add(
          seen[i] == 0
              ? fall
              : nodes.apply(Op.LOG, nodes.apply(Op.NEGATIVE, nodes.apply(Op.EXPM1, fall))),
          1);
    }
    return new Posteriors(
        logP.within(new CustomModel(size, 0, 1)),
        """
        for (j in 1:size) { y[j] ~ dbern(0.02) }
        for (i in 1:length(seen)) {
          for (k in 1:10) { push[i, k] <- strengths[i, k] * y[1 + causes[i, k]] }
          seen[i] ~ dbern(1 - exp(-0.01 - sum(push[i, ])))
        }
        """,
        Map.of("size", size, "seen", seen, "causes", causes, "strengths", strengths));
  }

  /**
   * A logistic regression with coefficients of 0 or 1. Its terms are columns of a dense product.
   */
  private static Posteriors logistic(int size, Randomness random) {
    Sum logP = new Sum(size, Math.log(0.25));
    Formula.Builder nodes = logP.nodes;
    int[] all = IntStream.range(0, size).toArray();
    int[] truth = Arrays.stream(all).map(any -> random.uniform() < 0.2 ? 1 : 0).toArray();
    double[][] design = new double[3 * size][size];
    int[] seen = new int[design.length];
    int zero = nodes.constant(0);
    for (int i = 0; i < design.length; i++) {
      Arrays.setAll(design[i], j -> 0.3 * random.gaussian());
      seen[i] = random.uniform() * (1 + Math.exp(-dot(design[i], all, truth))) < 1 ? 1 : 0;
      int odds = nodes.sum(all, design[i]);
      logP.add(odds, seen[i]).add(nodes.apply(Op.LOGADDEXP, zero, odds), -1);
    }
    return new Posteriors(
        logP.within(new CustomModel(size, 0, 1)),
        """
        for (j in 1:size) { y[j] ~ dbern(0.2) }
        for (i in 1:length(seen)) { seen[i] ~ dbern(ilogit(inprod(design[i, ], y))) }
        """,
        Map.of("size", size, "seen", seen, "design", design));
  }

  /**
   * Flows on routes, from noisy counts on links that carry fifteen each. Its terms are tables of
   * whole sums.
   */
  private static Posteriors traffic(int size, Randomness random) {
    Sum logP = new Sum(size, Math.log(3));
    Formula.Builder nodes = logP.nodes;
    int[] truth = IntStream.range(0, size).map(any -> poisson(3, random)).toArray();
    int[][] routes = rows(3 * size / 10, size, 15, random);
    double[] ones = DoubleStream.generate(() -> 1).limit(15).toArray();
    int[] seen = new int[routes.length];
    for (int i = 0; i < routes.length; i++) {
      seen[i] = poisson(0.5 + dot(ones, routes[i], truth), random);
      int load = nodes.apply(Op.ADD, nodes.sum(routes[i], ones), nodes.constant(0.5));
      logP.add(nodes.apply(Op.XLOGY, nodes.constant(seen[i]), load), 1).add(load, -1);
    }
    return new Posteriors(
        logP.overFactorials().within(new CustomModel(size, 0, CustomModel.UNBOUNDED)),
        """
        for (j in 1:size) { y[j] ~ dpois(3) }
        for (i in 1:length(seen)) {
          for (k in 1:15) { flow[i, k] <- y[1 + routes[i, k]] }
          seen[i] ~ dpois(0.5 + sum(flow[i, ]))
        }
        """,
        Map.of("size", size, "seen", seen, "routes", routes));
  }

  /**
   * Labels of a mixture of three normals, whose means are integrated out. Its terms pass through
   * the whole graph.
   */
  private static Posteriors mixture(int size, Randomness random) {
    Sum logP = new Sum(size, 0);
    Formula.Builder nodes = logP.nodes;
    double[] points =
        IntStream.range(0, size).mapToDouble(i -> i % 3 + random.gaussian()).toArray();
    double[] ones = DoubleStream.generate(() -> 1).limit(size).toArray();
    for (int label = 0; label < 3; label++) {
      int own = nodes.constant(label);
      int[] members = IntStream.range(0, size).map(v -> nodes.apply(Op.EQUAL, v, own)).toArray();
      // The prior of each mean is worth fifty points at its label.
      int weight = nodes.apply(Op.ADD, nodes.sum(members, ones), nodes.constant(50));
      int total = nodes.apply(Op.ADD, nodes.sum(members, points), nodes.constant(50.0 * label));
      logP.add(nodes.apply(Op.DIVIDE, nodes.apply(Op.SQUARE, total), weight), 0.5)
          .add(nodes.apply(Op.LOG, weight), -0.5);
    }
    return new Posteriors(logP.within(new CustomModel(size, 0, 2)), "", Map.of());
  }

  /**
   * A square table of counts with given totals for its rows and columns, which moves along
   * equalities.
   */
  private static Posteriors margins(int side, Randomness random) {
    int size = side * side;
    CustomModel model = new CustomModel(size, 0, CustomModel.UNBOUNDED);
    int[] truth = IntStream.range(0, size).map(any -> poisson(5, random)).toArray();
    for (int line = 0; line < 2 * side; line++) {
      int own = line;
      int[] cells =
          IntStream.range(0, size)
              .map(cell -> cell / side == own || side + cell % side == own ? 1 : 0)
              .toArray();
      model.addEquality(
          cells, IntStream.range(0, size).map(cell -> cells[cell] * truth[cell]).sum());
    }
    return new Posteriors(new Sum(size, 0).overFactorials().within(model), "", Map.of());
  }

  private static int[][] rows(int count, int size, int each, Randomness random) {
    return Stream.generate(() -> Arrays.copyOf(random.permutation(size), each))
        .limit(count)
        .toArray(int[][]::new);
  }

  private static double dot(double[] weights, int[] variables, int[] values) {
    return IntStream.range(0, weights.length)
        .mapToDouble(k -> weights[k] * values[variables[k]])
        .sum();
  }

  private static int poisson(double mean, Randomness random) {
    return PoissonSampler.of(random.source(), mean).sample();
  }

  /** The sum at the top of a formula. */
  private static final class Sum {
    final Formula.Builder nodes;
    private final int size;
    private final IntArrayList terms = new IntArrayList();
    private final DoubleArrayList weights = new DoubleArrayList();

    /** It begins with every variable times this slope. */
    Sum(int size, double slope) {
      this.size = size;
      nodes = new Formula.Builder(size);
      IntStream.range(0, size).forEach(v -> add(v, slope));
    }

    Sum add(int node, double weight) {
      terms.add(node);
      weights.add(weight);
      return this;
    }

    Sum overFactorials() {
      int one = nodes.constant(1);
      IntStream.range(0, size)
          .forEach(v -> add(nodes.apply(Op.GAMMALN, nodes.apply(Op.ADD, v, one)), -1));
      return this;
    }

    Target within(CustomModel model) {
      int output = nodes.sum(terms.toIntArray(), weights.toDoubleArray());
      return model.target(nodes.build(), output);
    }
  }
}
