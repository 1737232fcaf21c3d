package org.sojourn.crosscheck;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.sojourn.crosscheck.Model.Term;

/** Makes a small, awkward model from a case's number. The kinds take turns. */
final class Generator {
  /** Past this many variables, a model with few terms is stored sparsely. */
  private static final int SPARSE = 40;

  private final UniformRandomProvider random;
  private final Kind kind;
  private final List<Term> terms = new ArrayList<>();
  private final Map<Integer, Integer> clamps = new TreeMap<>();

  /** A mild model has weights near 1 in its own units, so no sampler has reason to warn of it. */
  private final boolean mild;

  /** A wide model has enough variables to be stored sparsely. One in four is wide. */
  private final boolean wide;

  private final double unit;
  private final int style;
  private int[] sizes = {};
  private double[] settings = {};

  private Generator(long number) {
    random = RandomSource.SPLIT_MIX_64.create(number);
    kind = Kind.values()[Math.floorMod(number, Kind.values().length)];
    mild = isMild(number);
    wide = Math.floorMod(Math.floorDiv(number, Kind.values().length) + kind.ordinal(), 4) == 0;
    unit =
        kind.reportsOwnEnergy() && kind != Kind.LATTICE || kind == Kind.SK
            ? pick(1, 1, 1e-9, 1e9, 500)
            : 1;
    style = random.nextInt(3);
  }

  static boolean isMild(long number) {
    return Math.floorMod(Math.floorDiv(number, Kind.values().length), 3) == 0;
  }

  static Model model(long number) {
    return new Generator(number).model();
  }

  private Model model() {
    switch (kind) {
      case ISING, QUBO -> products(2);
      case SPIN_POLYNOMIAL, BIT_POLYNOMIAL -> products(5);
      case LATTICE -> lattice();
      case SK, BOLTZMANN -> matrix(between(1, 7), 2, 1);
      case NEURAL -> neural();
      case FACTOR_GRAPH -> graph();
      case POISSON -> poisson();
      case LOSS_NETWORK -> lossNetwork();
      case HARD_CORE -> hardCore();
      case OWN_LOG_DENSITY, OWN_LOG_RATIO -> own();
    }
    Model model = new Model(kind, sizes, terms, settings, beta(), clamps);
    double share = mild ? pick(0, 0, 0.2) : pick(0, 0, 0, 0, 0, 0.2, 0.2, 0.5, 0.5, 1);
    for (int v = 0; v < sizes.length; v++) {
      if (chance(share) || (sizes.length >= SPARSE && v >= 8)) {
        clamps.put(v, model.valueAt(random.nextInt(Math.min(sizes[v], 4))));
      }
    }
    return model;
  }

  private double beta() {
    if (!kind.hasBeta()) {
      return 1;
    }
    return mild
        ? pick(0.1, 0.3) / unit
        : chance(0.15) ? 1 : pick(0, 1e-15, 1e-6, 0.5, 1, 2, 8, 25, 1000) / unit;
  }

  /** The styles are any weights, whole ones that make ties, and one size with either sign. */
  private double weight() {
    double plain = style == 0 ? gaussian() : style == 1 ? between(-2, 2) : pick(-1, 1);
    return plain * (!mild && style != 2 && chance(0.06) ? pick(1e-9, 1e9, 1e3, 30) : unit);
  }

  private void products(int longest) {
    boolean hasLongTerm = longest > 2 && !mild && chance(0.3);
    int size = hasLongTerm ? between(11, 17) : wide ? SPARSE + between(0, 20) : between(1, 9);
    sizes = filled(size, 2);
    int used = Math.min(size, 12);
    for (int count = between(0, hasLongTerm ? 8 : 2 * used); count > 0; count--) {
      int length = style == 2 && longest == 2 ? 2 : between(0, longest + 1);
      add(some(Math.min(length, longest), used), weight());
    }
    if (hasLongTerm) {
      terms.add(new Term(some(size - between(0, 1), size), -unit * pick(1, 12, 30)));
    }
  }

  /** Some terms come with a larger one that a third cancels. */
  private void add(int[] variables, double weight) {
    double cancelled = !mild && chance(0.08) ? pick(-weight, unit, 1e9 * unit) : 0;
    for (double part :
        cancelled == 0 ? new double[] {weight} : new double[] {cancelled, weight, -cancelled}) {
      terms.add(new Term(variables, part));
    }
  }

  private void lattice() {
    int rows = between(1, 4);
    sizes = filled(rows * between(1, 3), 2);
    settings = new double[] {rows, mild ? pick(0, 0.5) : pick(0, 0, 0.01, 1, 1e-9, 1e9)};
  }

  private void matrix(int size, int values, double scale) {
    sizes = filled(size, values);
    double density = pick(0, 0.5, 1, 1);
    for (int i = 0; i < size; i++) {
      terms.add(
          new Term(
              new int[] {i}, kind == Kind.NEURAL ? pick(-3, 1, 5, 5, mild ? 2 : -1e9) : weight()));
      for (int j = 0; j <= i; j++) {
        if (chance(density)) {
          double weight = kind == Kind.NEURAL ? random.nextDouble(-1, 1) : weight();
          terms.add(new Term(new int[] {i, j}, scale * weight * (mild ? 0.5 : 1)));
        }
      }
    }
  }

  private void neural() {
    double steepness = mild ? pick(0.5, 1) : pick(0.3, 1, 3, 3, 8);
    settings = new double[] {pick(0, 0, -1, 0.5), steepness};
    matrix(between(1, 3), steepness < 0.5 ? 28 : 16, Math.min(1, steepness) * pick(1, 1, 1e-9));
  }

  private void graph() {
    int potts = chance(0.3) ? between(2, 3) : 0;
    boolean network = potts == 0 && chance(0.4);
    sizes =
        IntStream.range(0, between(1, 6))
            .map(v -> potts > 0 ? potts : (int) pick(1, 2, 2, 2, 3, 4))
            .toArray();
    double zeros = mild ? 0 : pick(0, 0.1, 0.4);
    for (int k = 0, count = network ? sizes.length : between(0, 2 * sizes.length); k < count; k++) {
      int[] scope =
          network
              ? IntStream.concat(Arrays.stream(some(between(0, 2), k)), IntStream.of(k)).toArray()
              : some(between(0, potts > 0 ? 2 : 3), sizes.length);
      double bond = positive();
      double[] table =
          table(
              scope,
              entry ->
                  potts > 0 && scope.length == 2
                      ? (entry % (potts + 1) == 0 ? bond : 1)
                      : chance(zeros) ? 0 : positive());
      for (int row = 0; network && row < table.length; row += sizes[k]) {
        double sum = Arrays.stream(table, row, row + sizes[k]).sum();
        for (int entry = row; entry < row + sizes[k]; entry++) {
          table[entry] = sum == 0 ? 1.0 / sizes[k] : table[entry] / sum;
        }
      }
      terms.add(new Term(scope, table));
    }
  }

  private double positive() {
    return !mild && chance(0.1)
        ? pick(1e-9, 1e9)
        : style == 0 ? Math.exp(gaussian()) : between(1, 3);
  }

  private void poisson() {
    double rate = mild ? pick(0.5, 2.5) : pick(1e-9, 0.01, 1, 30, 250);
    settings = new double[] {rate};
    sizes = filled(rate > 100 ? 1 : between(1, 2), (int) (rate + 12 * Math.sqrt(rate) + 20));
  }

  private void lossNetwork() {
    sizes = filled(between(1, 4), 7);
    settings = rates();
    for (int route = 0; route < sizes.length; route++) {
      int[] users =
          IntStream.concat(IntStream.of(route), random.ints(between(0, 2), 0, sizes.length))
              .toArray();
      terms.add(new Term(users, between(mild ? 3 : 0, 6)));
    }
  }

  private void hardCore() {
    sizes = filled(between(2, 10), 2);
    settings = rates();
    for (int edges = between(0, 2 * sizes.length); edges > 0; edges--) {
      terms.add(new Term(some(2, sizes.length), 0));
    }
  }

  private double[] rates() {
    return DoubleStream.generate(() -> !mild && chance(0.2) ? pick(0, 50, 1e3) : positive())
        .limit(sizes.length)
        .toArray();
  }

  private void own() {
    boolean bits = chance(0.4);
    sizes =
        bits
            ? filled(between(1, 7), 2)
            : filled(between(1, 2), mild ? 12 : (int) pick(4, 101, 101));
    int values = sizes[0];
    boolean holes = kind == Kind.OWN_LOG_DENSITY && !mild;
    for (int v = 0; v < sizes.length; v++) {
      double slope =
          mild ? gaussian() / 2 : bits ? pick(0, 5, -5, weight()) : Math.log(pick(2, 10));
      double far = mild || bits ? 0 : pick(0, 20, 60);
      boolean inflated = chance(0.5);
      int hole = holes && !bits && chance(0.25) ? between(1, 3) : -1;
      terms.add(
          new Term(
              new int[] {v},
              table(
                  new int[] {v},
                  y -> {
                    double near =
                        inflated && far > 0
                            ? (y == 0 ? 0 : -1e4)
                            : slope * y - (far > 0 ? Math.exp(slope) : 0);
                    double other = far > 0 ? y * Math.log(far) - far : Double.NEGATIVE_INFINITY;
                    return y == hole
                        ? Double.NEGATIVE_INFINITY
                        : Math.max(near, other) + Math.log1p(Math.exp(-Math.abs(near - other)));
                  })));
    }
    for (int pairs = sizes.length == 1 ? 0 : between(0, sizes.length - 1); pairs > 0; pairs--) {
      int[] scope = some(2, sizes.length);
      double coupling = bits ? weight() * (mild ? 0.5 : 3) : pick(-0.2, 0.002);
      double rule = mild ? 0 : pick(0, 0, 1, holes && bits ? 2 : 0);
      terms.add(
          new Term(
              scope,
              table(
                  scope,
                  entry -> {
                    int first = entry / values;
                    int second = entry % values;
                    boolean forbidden =
                        rule == 1 ? first + second >= values : rule == 2 && first != second;
                    return forbidden ? Double.NEGATIVE_INFINITY : coupling * first * second;
                  })));
    }
  }

  private double[] table(int[] scope, IntToDoubleFunction entry) {
    return IntStream.range(0, Arrays.stream(scope).map(v -> sizes[v]).reduce(1, (a, b) -> a * b))
        .mapToDouble(entry)
        .toArray();
  }

  /** So many different variables below a bound, or all of them if there are fewer. */
  private int[] some(int count, int bound) {
    return bound == 0
        ? new int[0]
        : random.ints(0, bound).distinct().limit(Math.min(count, bound)).toArray();
  }

  private static int[] filled(int size, int value) {
    return IntStream.range(0, size).map(v -> value).toArray();
  }

  private int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  private boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  private double pick(double... options) {
    return options[random.nextInt(options.length)];
  }

  private double gaussian() {
    return ZigguratSampler.NormalizedGaussian.of(random).sample();
  }
}
