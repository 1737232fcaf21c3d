package org.sojourn.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.Deadline;
import org.sojourn.density.Density;
import org.sojourn.exact.Budget;
import org.sojourn.exact.Elimination;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.walkers.Walkers;
import org.sojourn.stats.Estimate;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.LossNetwork;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.Polynomial;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;

/**
 * A small target beside its log probability, written out from its definition.
 *
 * @param values each variable's possible values
 */
public record Toy(Target target, int[][] values, ToDoubleFunction<int[]> logProbability) {
  /** The samplers that suit every toy. A new one is among them unless it is named here. */
  public static final List<SamplerKind> SAMPLERS =
      List.copyOf(
          EnumSet.complementOf(
              EnumSet.of(
                  SamplerKind.AUTO,
                  SamplerKind.ELIMINATION,
                  SamplerKind.CLUSTER,
                  SamplerKind.BLOCK)));

  private static final int BATCHES = 64;

  /** Passed by chance about once in 10^5 for a state, given the batches' degrees of freedom. */
  public static final double LIMIT = 4.8;

  /** Every kind of target, by the scale that multiplies its log f. */
  public static final Map<String, DoubleFunction<Toy>> ALL = new TreeMap<>();

  static {
    IntStream.of(1, 3, 9).forEach(size -> ALL.put("sk" + size, scale -> sk(size, scale)));
    ALL.put("neural1", scale -> neural(1, scale, 0, 1));
    ALL.put("neural3", scale -> neural(3, scale, 0, 1));
    ALL.put("neural2 with other refractory terms", scale -> neural(2, scale, 0.5, 0.4));
    ALL.put("neural1 often above three", scale -> neural(1, scale, 0, 0.4));
    ALL.put("neural2 often above three", scale -> neural(2, scale, 0, 0.4));

    ALL.put("neural2 from logs", scale -> neural(2, scale / 3, -1, 0.02));
    ALL.put(
        "poisson",
        scale ->
            new Toy(
                Target.poisson(Math.pow(2.5, scale), 2),
                ranges(2, 20),
                y -> scale * Math.log(2.5) * (y[0] + y[1]) - logFactorials(y)));
    ALL.put(
        "log ratio",
        scale ->
            new Toy(
                Target.ofLogRatio(2, 4, (y, i) -> scale * (1.5 - y[1 - i])),
                ranges(2, 5),
                y -> scale * (1.5 * (y[0] + y[1]) - y[0] * y[1]) - logFactorials(y)));
    ALL.put("log density", Toy::bumpy);
    ALL.put("clamped neural", scale -> neural(3, scale, 0, 1).clamp(1, 2));
    ALL.put("sparse spins", Toy::sparse);
    ALL.put("loss network", Toy::lossNetwork);
    ALL.put(
        "hard core",
        scale ->
            new Toy(
                Target.hardCore(
                    DoubleStream.of(3, 2, 5, 4).map(x -> Math.pow(x, scale)).toArray(),
                    new int[][] {{0, 1}, {1, 2}, {2, 3}, {1, 0}}),
                ranges(4, 2),
                y ->
                    Math.log(y[0] * y[1] + y[1] * y[2] + y[2] * y[3] > 0 ? 0 : 1)
                        + scale
                            * Math.log(
                                Math.pow(3, y[0])
                                    * Math.pow(2, y[1])
                                    * Math.pow(5, y[2])
                                    * Math.pow(4, y[3]))));
    ALL.put("factor graph", Toy::factorGraph);
  }

  public static Toy named(String name) {
    return ALL.get(name).apply(1);
  }

  private static int[][] ranges(int size, int count) {
    return Stream.generate(() -> IntStream.range(0, count).toArray())
        .limit(size)
        .toArray(int[][]::new);
  }

  private static double logFactorials(int[] y) {
    return Arrays.stream(y)
        .flatMap(count -> IntStream.rangeClosed(1, count))
        .mapToDouble(Math::log)
        .sum();
  }

  private static double quadratic(double[][] weights, int[] y) {
    return IntStream.range(0, y.length * y.length)
        .mapToDouble(k -> weights[k / y.length][k % y.length] * y[k / y.length] * y[k % y.length])
        .sum();
  }

  private static Toy sk(int size, double beta) {
    double[][] weights = PaperWeights.forSk(size).weights();
    double[] biases =
        IntStream.range(0, size)
            .mapToDouble(i -> Arrays.stream(weights[i]).sum() + 1.3 - 0.4 * i)
            .toArray();
    return new Toy(
        Target.sherringtonKirkpatrick(weights, biases, beta),
        ranges(size, 2),
        y ->
            beta
                * (quadratic(weights, y)
                    - IntStream.range(0, size).mapToDouble(i -> biases[i] * y[i]).sum()));
  }

  private static Toy neural(int size, double scale, double a0, double a1) {
    return neural(size, scale, 4 * scale, a0, a1);
  }

  public static Toy neural(int size, double scale, double bias, double a0, double a1) {
    double[][] weights =
        Arrays.stream(PaperWeights.forNeural(size).weights())
            .map(row -> Arrays.stream(row).map(w -> scale * a1 * w).toArray())
            .toArray(double[][]::new);
    double[] biases = DoubleStream.generate(() -> bias).limit(size).toArray();
    return new Toy(
        Target.neural(weights, biases, a0, a1),
        ranges(size, a1 < 1 ? 24 : 6),
        y ->
            quadratic(weights, y) / 2
                - logFactorials(y)
                + IntStream.range(0, size)
                    .mapToDouble(
                        i ->
                            (biases[i] - weights[i][i] / 2) * y[i]
                                - Math.exp(a1 * y[i] + a0) / (Math.exp(a1) - 1))
                    .sum());
  }

  /** Unbounded, and not log-concave. */
  private static Toy bumpy(double scale) {
    ToDoubleFunction<int[]> logF =
        y -> scale * (y[0] + 1.5 * Math.cos(2 * y[0]) - 0.3 * y[0] * y[1]);
    return new Toy(
        Target.ofLogDensity(2, Integer.MAX_VALUE, logF),
        ranges(2, 24),
        y -> logF.applyAsDouble(y) - logFactorials(y));
  }

  /** A ring that is long enough to be stored sparsely, with all but five spins held at +1. */
  private static Toy sparse(double beta) {
    int size = 100;
    QuadraticModel ring = QuadraticModel.ising(size).addLinear(2, 0.9);
    IntStream.range(0, size)
        .forEach(i -> ring.addPair(i, (i + 1) % size, -0.2).addPair((i + 1) % size, i, -0.3));
    Toy toy =
        new Toy(
            ring.at(beta),
            Stream.generate(() -> new int[] {-1, 1}).limit(size).toArray(int[][]::new),
            s ->
                beta
                    * (0.5 * IntStream.range(0, size).map(i -> s[i] * s[(i + 1) % size]).sum()
                        - 0.9 * s[2]));
    for (int i = 5; i < size; i++) {
      toy = toy.clamp(i, 1);
    }
    return toy;
  }

  private static Toy lossNetwork(double scale) {
    double[] loads = DoubleStream.of(3, 2, 4).map(load -> Math.pow(load, scale)).toArray();
    return new Toy(
        new LossNetwork(4, 3)
            .addRoute(loads[0], 0)
            .addRoute(loads[1], 0, 1, 0)
            .addRoute(loads[2], 1)
            .target(),
        ranges(3, 5),
        y ->
            Math.log(y[0] + 2 * y[1] > 4 || y[1] + y[2] > 3 ? 0 : 1)
                + IntStream.range(0, 3).mapToDouble(i -> y[i] * Math.log(loads[i])).sum()
                - logFactorials(y));
  }

  /** State 0 of the middle variable is impossible, and one more entry is zero. */
  private static Toy factorGraph(double beta) {
    double[] pair = {0, 2, 9, 1, 0, 7, 0, 3};
    double[] triple = IntStream.range(0, 24).mapToDouble(k -> 1 + k * k % 11).toArray();
    return new Toy(
        new FactorGraph(2, 4, 3)
            .addFactor(new int[] {0, 1}, pair)
            .addFactor(new int[] {2, 0, 1}, triple)
            .at(beta),
        new int[][] {{0, 1}, {0, 1, 2, 3}, {0, 1, 2}},
        y -> beta * Math.log(pair[4 * y[0] + y[1]] * triple[8 * y[2] + 4 * y[0] + y[1]]));
  }

  public Toy clamp(int variable, int value) {
    int[][] narrowed = values.clone();
    narrowed[variable] = new int[] {value};
    return new Toy(target.clamp(Map.of(variable, value)), narrowed, logProbability);
  }

  public int states() {
    return Arrays.stream(values).mapToInt(options -> options.length).reduce(1, (a, b) -> a * b);
  }

  public int[] state(int index) {
    int[] state = new int[values.length];
    int rest = index;
    for (int v = values.length - 1; v >= 0; v--) {
      state[v] = values[v][rest % values[v].length];
      rest /= values[v].length;
    }
    return state;
  }

  public int indexOf(int[] state) {
    int index = 0;
    for (int v = 0; v < values.length; v++) {
      index =
          values[v].length == 1
              ? index
              : index * values[v].length + Arrays.binarySearch(values[v], state[v]);
    }
    return index;
  }

  public double[] probabilities() {
    double[] logs =
        IntStream.range(0, states())
            .mapToDouble(index -> logProbability.applyAsDouble(state(index)))
            .toArray();
    double top = Arrays.stream(logs).max().orElseThrow();
    double total = Arrays.stream(logs).map(log -> Math.exp(log - top)).sum();
    return Arrays.stream(logs).map(log -> Math.exp(log - top) / total).toArray();
  }

  public double mean(ToDoubleFunction<int[]> function) {
    double[] probabilities = probabilities();
    return IntStream.range(0, states())
        .filter(k -> probabilities[k] > 0)
        .mapToDouble(k -> probabilities[k] * function.applyAsDouble(state(k)))
        .sum();
  }

  private static Dynamics withElimination(Dynamics dynamics, Density density) {
    if (dynamics.kind() != SamplerKind.ELIMINATION) {
      return dynamics.checked(density, false);
    }
    Elimination plan = Elimination.plan(density, new Budget(1e8, 1e8, false, Deadline.none()));
    plan.solve(1, Deadline.none());
    return new Dynamics(
        SamplerKind.ELIMINATION, null, null, Double.POSITIVE_INFINITY, plan, null, null, false);
  }

  /** The worst z-score over the whole joint distribution, when a sampler runs on some target. */
  public double worstScore(Target sampled, Dynamics dynamics, Kernel kernel, int steps) {
    double[] exact = probabilities();
    Density density = sampled.density();
    Randomness random = new Randomness(7, 0);
    int[] counts = density.disperse(random, false);
    int[] replayed = counts.clone();
    int[] state = new int[values.length];
    Batches shares = new Batches(BATCHES, exact.length + 1);
    Trajectory trajectory =
        new Trajectory(
            path -> {
              for (int k = 0; k < path.size(); k++) {
                if (path.holds[k] > 0) {
                  sampled.layout().read(replayed, state);
                  int index = indexOf(state);
                  // Rare states are pooled, so that every share is nearly normal.
                  shares.add(
                      exact[index] > 1e-3 || exact[index] == 0 ? index : exact.length,
                      path.holds[k]);
                }
                replayed[path.components[k]] += path.deltas[k];
              }
            });
    Sampler sampler =
        withElimination(dynamics, density).start(density, kernel, counts, random, false, null);
    for (int batch = 0; batch < BATCHES; batch++) {
      sampler.advance(steps / BATCHES, trajectory);
      trajectory.flush();
      shares.next();
    }
    double rare = Arrays.stream(exact).filter(p -> p <= 1e-3).sum();
    return IntStream.rangeClosed(0, exact.length)
        .filter(k -> k == exact.length ? rare > 3e-4 : exact[k] > 1e-3 || exact[k] == 0)
        .mapToDouble(
            k ->
                k < exact.length && exact[k] == 0
                    ? shares.share(k) * 1e300
                    : Math.abs(shares.share(k) - (k < exact.length ? exact[k] : rare))
                        / shares.error(k))
        .max()
        .orElseThrow();
  }

  public static void assertWithinErrors(Estimate estimate, double exact) {
    assertThat(estimate.mean()).isCloseTo(exact, within(4 * estimate.mcse()));
  }

  public static double logZ(Toy toy) {
    return Dense.logSum(
        IntStream.range(0, toy.states())
            .mapToDouble(k -> toy.logProbability().applyAsDouble(toy.state(k)))
            .toArray());
  }

  /** The worst z-score of the joint distribution over the walkers in the mask. */
  public static double score(Toy toy, Target sampled, Walkers bundle, long mask, int sweeps) {
    double[] exact = toy.probabilities();
    Batches shares = new Batches(BATCHES, exact.length);
    int[] counts = new int[sampled.density().dimension()];
    int[] values = new int[sampled.size()];
    for (int sweep = -100; sweep < sweeps / BATCHES * BATCHES; sweep++) {
      bundle.sweep();
      for (int walker = 0; sweep >= 0 && walker < bundle.count(); walker++) {
        bundle.read(walker, counts);
        sampled.layout().read(counts, values);
        shares.add(toy.indexOf(values), mask >> walker & 1);
      }
      if (sweep >= 0 && (sweep + 1) % (sweeps / BATCHES) == 0) {
        shares.next();
      }
    }
    return IntStream.range(0, exact.length)
        .filter(k -> exact[k] > 1e-3)
        .mapToDouble(k -> Math.abs(shares.share(k) - exact[k]) / shares.error(k))
        .max()
        .orElseThrow();
  }

  /**
   * Spins with E = Σ weight·(the product of a term's spins). A term is its spins and then its
   * weight.
   */
  public static Toy ofSpins(int size, double beta, double[]... terms) {
    Polynomial model = Polynomial.ofSpins(size);
    Function<double[], IntStream> spins =
        term -> Arrays.stream(term, 0, term.length - 1).mapToInt(spin -> (int) spin);
    Arrays.stream(terms)
        .forEach(term -> model.addTerm(term[term.length - 1], spins.apply(term).toArray()));
    return new Toy(
        model.at(beta),
        Stream.generate(() -> new int[] {-1, 1}).limit(size).toArray(int[][]::new),
        s ->
            -beta
                * Arrays.stream(terms)
                    .mapToDouble(
                        term ->
                            term[term.length - 1]
                                * spins.apply(term).map(i -> s[i]).reduce(1, (a, b) -> a * b))
                    .sum());
  }
}
