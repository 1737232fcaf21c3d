package org.sojourn.crosscheck;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sojourn.crosscheck.Oracle.Row;
import org.sojourn.engine.kinds.Engines;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Rung;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.stats.Estimate;
import org.sojourn.target.Target;

/** Compares every figure of a run with the oracle's. */
record SampleCheck(Oracle oracle, Result result, Outcome outcome) {
  /** Chance passes this many standard errors about once in 10⁸ figures. */
  private static final double LIMIT = 6;

  /**
   * What is called exact may be off by this share of its deviation, which the manual allows to
   * rounding.
   */
  private static final double EXACT = 1e-5;

  /**
   * The share of the summed weights by which an energy may be rounded: in doubles, and in 32-bit
   * lanes.
   */
  private static final double ROUNDING = 1e-11;

  private static final double LANE_ROUNDING = 1e-7;

  /** The seed also picks the outputs, since asking for them changes which engine runs. */
  static void run(Oracle oracle, Target target, Options options, long seed, Outcome outcome) {
    Model model = oracle.model;
    int outputs = Math.floorMod(Long.hashCode(seed * 0x9E3779B97F4A7C15L), 4);
    if (outputs == 1) {
      options.average("product", SampleCheck::product);
    }
    if (outputs >= 2) {
      options.observe(
          "sum", IntStream.range(0, model.size()).mapToDouble(SampleCheck::weight).toArray());
      if (Arrays.stream(model.sizes()).allMatch(size -> size <= 2)) {
        options.observe("magnetisation", "overlap");
      }
    }
    List<Row> draws = new java.util.ArrayList<>();
    if (outputs == 3) {
      options
          .drawCount(5)
          .draws((chain, values, energy) -> draws.add(new Row(values.clone(), energy)));
    }
    Result result = Sojourn.sample(target, options);
    outcome.answered = true;
    outcome.warned = !result.warnings().isEmpty();
    if (!outcome.warned || result.exact()) {
      SampleCheck check = new SampleCheck(oracle, result, outcome);
      // Clamps wrap the model's own density, which still does the work.
      Target unclamped = oracle.model.withClamps(Map.of()).target();
      outcome.covered.addAll(
          List.of(
              result.sampler(),
              result.walkers(),
              target.density().getClass(),
              unclamped.density().getClass()));
      Arrays.stream(Engines.values()).filter(check::ran).forEach(outcome.covered::add);
      check.means();
      check.energies();
      check.others();
      draws.forEach(draw -> check.state("draws", draw.values(), draw.excess()));
    }
  }

  private static double product(int[] y) {
    return y[0] * y[y.length - 1];
  }

  private static double weight(int variable) {
    return 1.5 - variable % 3;
  }

  /** A new engine does not compile until it has a case here. */
  private boolean ran(Engines engine) {
    return switch (engine) {
      case EXACT -> result.sampler() == SamplerKind.ELIMINATION;
      case ONE_WALKER ->
          result.sampler() != SamplerKind.ELIMINATION
              && result.ladder().isEmpty()
              && result.walkers() == 1;
      case BUNDLE -> result.ladder().isEmpty() && result.walkers() > 1;
      case LADDER -> !result.ladder().isEmpty();
    };
  }

  private void means() {
    for (int v = 0; v < oracle.model.size(); v++) {
      int variable = v;
      Estimate estimate = result.estimates().get(v);
      Truth truth = oracle.mean(row -> row.values()[variable]);
      compare("estimates", "the mean of " + v, estimate, truth, 1e-9);
      Double bound = result.unseenBound();
      if (estimate.mcse() == null && bound != null) {
        double likeliest =
            IntStream.range(0, oracle.model.sizes()[v])
                .map(oracle.model::valueAt)
                // A mean of conditional probabilities lies just off the one value that was seen.
                .filter(value -> value != Math.round(estimate.mean()))
                .mapToDouble(
                    value -> oracle.mean(row -> row.values()[variable] == value ? 1 : 0).value())
                .max()
                .orElse(0);
        // The bound has 95% confidence, so six times as much is passed once in 10⁸.
        outcome.require(
            likeliest <= LIMIT * bound,
            "a value of %d has probability %s, past the bound of %s",
            v,
            likeliest,
            bound);
        outcome.covered.add("unseenBound");
      }
      for (int s = 0; !result.marginals().isEmpty() && s < oracle.model.sizes()[v]; s++) {
        int state = s;
        compare(
            "marginals",
            "the marginal of %d at %d".formatted(v, s),
            result.marginals().get(v).get(s),
            oracle.mean(row -> row.values()[variable] == state ? 1 : 0),
            1e-9);
      }
      for (int w = 0; result.covariance() != null && w <= Math.min(v, 2); w++) {
        int other = w;
        Truth covariance =
            Truth.of(
                oracle.probabilities,
                m -> m[0] - m[1] * m[2],
                oracle.over(row -> row.values()[variable] * row.values()[other]),
                oracle.over(row -> row.values()[variable]),
                oracle.over(row -> row.values()[other]));
        roughly(
            "covariance",
            result.covariance()[v][w],
            covariance,
            1e-9 + 30 / result.essMin() * (1 + truth.variance()));
      }
    }
  }

  private void energies() {
    double unit = oracle.energyUnit();
    Truth excess = oracle.mean(Row::excess);
    compare(
        "energy",
        "the energy",
        result.energy(),
        excess.scaled(unit, unit * oracle.lowest.doubleValue()),
        unit * rounding());
    if (result.logZ() != null) {
      double error = Objects.requireNonNull(result.logZMcse());
      double off = result.logZ() - oracle.logZ;
      // A state too rare for any rung to meet moves log Z by more than the rungs' own spread shows.
      double unseen = result.exact() ? EXACT : 10.0 / result.steps();
      outcome.require(
          Math.abs(off) <= LIMIT * error + unseen + oracle.model.beta() * rounding(),
          "log Z is %s ± %s, not %s",
          result.logZ(),
          error,
          oracle.logZ);
      outcome.covered.addAll(List.of("logZ", "logZMcse"));
      if (error > 1e-3) {
        outcome.scores.put("logZ", off / error);
      }
    }
    state("best", result.best().state(), result.best().energy());
    outcome.require(
        !result.exact() || oracle.model.beta() * oracle.excessOf(result.best().state()) <= EXACT,
        "the exact best state %s is not the lowest",
        Arrays.toString(result.best().state()));
    if (!result.ladder().isEmpty()
        && oracle.model.kind().reportsOwnEnergy()
        && oracle.states.size() < 600) {
      Rung rung = result.ladder().get(result.ladder().size() / 2);
      Oracle warm = new Oracle(oracle.model.at(rung.beta()));
      // A variable that a huge field pins is held on every rung, so only models with no such field
      // compare.
      if (oracle.model.beta() * oracle.states.get(oracle.states.size() - 1).excess() < 700) {
        roughly(
            "ladder",
            rung.energy(),
            warm.mean(Row::excess).scaled(1, oracle.lowest.doubleValue()),
            rounding());
      }
    }
  }

  private void others() {
    result
        .averages()
        .values()
        .forEach(
            average ->
                compare(
                    "averages",
                    "the average",
                    average,
                    oracle.mean(row -> product(row.values())),
                    1e-9));
    result
        .blocking()
        .forEach(
            (label, estimate) ->
                compare(
                    "blocking",
                    "the blocking of " + label,
                    estimate,
                    oracle.mean(row -> isBlocked(row.values(), Integer.parseInt(label)) ? 1 : 0),
                    1e-9));
    result
        .observables()
        .forEach(
            (name, estimate) -> {
              Truth truth = observable(name);
              if (truth != null && Double.isFinite(truth.variance())) {
                double floor =
                    name.equals("energy_per_site")
                        ? rounding()
                        : name.equals("specific_heat")
                            ? oracle.model.beta() * rounding()
                                + 1e-15 * Math.pow(oracle.model.beta() * oracle.totalWeight, 2)
                            : name.equals("susceptibility")
                                ? 1e-9 * oracle.model.beta() * oracle.model.size()
                                : 1e-9;
                compare("observables", name, estimate, truth, floor);
              }
            });
  }

  private boolean isBlocked(int[] calls, int route) {
    return oracle.model.terms().stream()
        .anyMatch(
            link ->
                Arrays.stream(link.variables()).map(v -> calls[v] + (v == route ? 1 : 0)).sum()
                    > link.weight());
  }

  /** Null for an overlap of more states than can be paired quickly. */
  private Truth observable(String name) {
    int size = oracle.model.size();
    double beta = oracle.model.beta();
    double[] p = oracle.probabilities;
    ToDoubleFunction<Row> sum =
        name.contains("sum")
            ? row -> IntStream.range(0, size).mapToDouble(v -> weight(v) * row.values()[v]).sum()
            : row ->
                Arrays.stream(row.values())
                    .map(value -> value > 0 ? 1 : -1)
                    .average()
                    .orElseThrow();
    double[] x = oracle.over(sum);
    return switch (name) {
      case "energy_per_site" ->
          oracle.mean(Row::excess).scaled(1.0 / size, oracle.lowest.doubleValue() / size);
      case "specific_heat" -> {
        double[] nats = oracle.over(row -> beta * (row.excess() - oracle.likely.get(0).excess()));
        yield Truth.of(p, m -> (m[1] - m[0] * m[0]) / size, nats, power(nats, 2));
      }
      case "sum", "magnetisation" -> oracle.mean(sum);
      case "abs_sum", "abs_magnetisation" -> Truth.of(p, m -> m[0], power(x, 1));
      case "sum_squared" -> Truth.of(p, m -> m[0], power(x, 2));
      case "susceptibility" ->
          Truth.of(p, m -> beta * size * (m[1] - m[0] * m[0]), power(x, 1), power(x, 2));
      case "binder", "sum_binder" ->
          Truth.of(p, m -> 1 - m[1] / (3 * m[0] * m[0]), power(x, 2), power(x, 4));
      case "overlap_squared" -> overlap(m -> m[0]);
      case "overlap_binder" -> overlap(m -> (3 - m[1] / (m[0] * m[0])) / 2);
      default -> throw new IllegalStateException("the cross-check has no row for " + name);
    };
  }

  private Truth overlap(ToDoubleFunction<double[]> ofSquareAndFourth) {
    int size = oracle.model.size();
    List<Row> rows = oracle.likely;
    if (rows.size() > 512) {
      return null;
    }
    double[] byUnequal = new double[size + 1];
    for (int a = 0; a < rows.size(); a++) {
      for (int b = 0; b < rows.size(); b++) {
        int unequal = 0;
        for (int v = 0; v < size; v++) {
          unequal += rows.get(a).values()[v] == rows.get(b).values()[v] ? 0 : 1;
        }
        byUnequal[unequal] += oracle.probabilities[a] * oracle.probabilities[b];
      }
    }
    double[] q =
        IntStream.rangeClosed(0, size).mapToDouble(unequal -> 1 - 2.0 * unequal / size).toArray();
    return Truth.of(byUnequal, ofSquareAndFourth, power(q, 2), power(q, 4));
  }

  private static double[] power(double[] x, int exponent) {
    return Arrays.stream(x).map(value -> Math.pow(Math.abs(value), exponent)).toArray();
  }

  /** How far rounding may move E. It is never more than a thousandth of a nat without a warning. */
  private double rounding() {
    boolean doubles = result.walkers() == 1 && result.ladder().isEmpty();
    double weights =
        oracle.totalWeight
            + oracle.model.terms().stream()
                .filter(term -> term.numbers().length == 1)
                .mapToDouble(term -> Math.abs(term.weight()))
                .sum();
    double beta = oracle.model.beta();
    double inProducts = beta * weights < 1e-6 ? 0 : 1e-9 / beta;
    return Math.min(1e-3 / beta, (doubles ? ROUNDING : LANE_ROUNDING) * weights + inProducts);
  }

  private void state(String family, int[] values, double energy) {
    double truth = oracle.energyUnit() * (oracle.lowest.doubleValue() + oracle.excessOf(values));
    outcome.require(
        Math.abs(energy - truth) <= oracle.energyUnit() * rounding() + ROUNDING * Math.abs(truth),
        "%s: %s has the energy %s, not %s",
        family,
        Arrays.toString(values),
        truth,
        energy);
    outcome.covered.add(family);
  }

  /** For a figure that comes with no error. It may mix more slowly than any mean. */
  private void roughly(String family, double value, Truth truth, double floor) {
    double ess =
        Math.min(
            result.essMin(), result.ladder().isEmpty() ? Double.MAX_VALUE : result.roundTrips());
    ess = Math.min(ess, Objects.requireNonNullElse(result.energy().ess(), ess));
    // One visit to a rare state moves a figure by far more than its standard error.
    if (truth.kurtosis() < ess / 30) {
      outcome.require(
          Math.abs(value - truth.value())
              <= 3 * LIMIT * Math.sqrt(truth.variance() / ess) + floor + 1e-9 * Math.abs(value),
          "a figure of the %s is %s, not %s",
          family,
          value,
          truth.value());
      outcome.covered.add(family);
    }
  }

  /**
   * A run that met a rare state too seldom has too small an error, and no run could know. So the
   * error is at least the true deviation over the root of the ESS that the run claims.
   */
  private void compare(String family, String name, Estimate estimate, Truth truth, double floor) {
    Double mcse = estimate.mcse();
    double ess =
        Math.min(result.essMin(), Objects.requireNonNullElse(estimate.ess(), Double.MAX_VALUE));
    if (result.unseenBound() != null) {
      ess = Math.min(ess, 3 / result.unseenBound());
    }
    boolean computed = mcse != null && mcse == 0;
    double deviation = Math.sqrt(truth.variance());
    double allowed =
        computed
            ? EXACT * deviation
            : LIMIT * Math.max(mcse == null ? 0 : mcse, deviation / Math.sqrt(ess));
    double off = estimate.mean() - truth.value();
    outcome.require(
        Math.abs(off) <= allowed + floor + 4 * Math.ulp(truth.value()),
        "%s is %s, not %s",
        name,
        estimate,
        truth.value());
    outcome.covered.add(family);
    if (!computed && mcse != null && mcse > 10 * floor && truth.kurtosis() < 20) {
      outcome.scores.putIfAbsent(family.equals("observables") ? name : family, off / mcse);
    }
  }
}
