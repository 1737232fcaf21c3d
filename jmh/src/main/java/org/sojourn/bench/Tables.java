package org.sojourn.bench;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.sojourn.formats.output.Output;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.target.Target;

/** A run's figures, as Markdown tables that also read well in a terminal. */
final class Tables {
  /** Rough nanoseconds of sampling for each chain, when ESS per step is measured. */
  private static final double ESS_WORK = 1e9;

  /** One run's worst ESS is uncertain by about 5%. */
  private static final int ESS_SEEDS = 4;

  private final Map<String, Measurement> measured;
  private final Map<Case, Double> essPerStep = new HashMap<>();

  Tables(Map<String, Measurement> measured) {
    this.measured = measured;
  }

  String benchmarks() {
    StringBuilder table =
        new StringBuilder(
                row(
                    "benchmark",
                    "ns per step",
                    "bytes per jump",
                    "ESS per second",
                    "hottest method"))
            .append(row("---", "---:", "---:", "---:", "---"));
    for (Measurement m : measured.values()) {
      table.append(
          row(
              m.benchmark().name(),
              format("%,.1f", m.nanos()),
              format("%.2f", m.bytesPerJump()),
              Double.isNaN(essPerSecond(m)) ? "" : format("%,.0f", essPerSecond(m)),
              hottest(m.profile(), 1)));
    }
    return table.toString();
  }

  String hotMethods() {
    return measured.values().stream()
        .filter(m -> m.benchmark().sampler() != null)
        .map(m -> m.benchmark().name() + ": " + hottest(m.profile(), 5) + "\n")
        .collect(Collectors.joining());
  }

  private static String hottest(Profile profile, int count) {
    return profile.hottest(count).stream()
        .map(method -> format("%s %.0f%%", method, 100 * profile.share(method)))
        .collect(Collectors.joining(", "));
  }

  /** The speed targets. They are goals; the gate's limits are what fail a build. */
  String targets() {
    String sk = " sk 100 1";
    String neural = " neural 100 1";
    StringBuilder table =
        new StringBuilder(
            format(
                "| %-46s | %6s | %-12s | %-3s |%n| %-46s | %6s | %-12s | %-3s |%n",
                "ratio", "figure", "target", "met", "---", "---:", "---", "---"));
    table
        .append(atLeast("plain / point, SK", time("plain" + sk, "point" + sk), 6))
        .append(atLeast("plain / point, neural", time("plain" + neural, "point" + neural), 5))
        .append(
            atLeast(
                "plain / point with estimators, SK", time("plain" + sk, "point" + sk + " est"), 3))
        .append(atMost("point / floor", time("point" + sk, "floor" + sk), 3))
        .append(atMost("point / floor, d = 1,000", time("point sk 1000 1", "floor sk 1000 1"), 2))
        .append(
            atLeast(
                "plain / point on the scalar kernel",
                time("plain" + sk, "point" + sk + " scalar"),
                2));
    for (String target : List.of(sk, neural)) {
      boolean isSk = target.equals(sk);
      String name = isSk ? ", SK" : ", neural";
      table
          .append(
              atMost(
                  "slowest continuous-time sampler / point" + name,
                  Matrix.JUMP_SAMPLERS.stream()
                      .mapToDouble(sampler -> time(sampler + target, "point" + target))
                      .max()
                      .orElse(0),
                  2))
          .append(
              atMost(
                  "with estimators / without" + name,
                  time("point" + target + " est", "point" + target),
                  1.6))
          .append(
              atLeast(
                  "ESS per second, scan / point" + name,
                  ess("scan" + target, "point" + target),
                  isSk ? 3 : 4));
    }
    table.append(atLeast("ESS per second, scan / Gibbs, SK", ess("scan" + sk, "gibbs" + sk), 1.2));
    return table
        .append(atMost("scan sweep / plain jump, SK", time("scan" + sk, "plain" + sk), 2.5))
        .append(
            atMost(
                "sparse jump, d = 10^6 / 10^4",
                time("point torus 1000000 0.3 est", "point torus 10000 0.3 est"),
                10))
        .append(
            atMost(
                "sparse scan visit, d = 10^6 / 10^4",
                time("scan torus 1000000 0.3 est", "scan torus 10000 0.3 est") / 100,
                2))
        .append(
            atLeast(
                "jumps per second, two threads / one", time("threads1" + sk, "threads2" + sk), 1.8))
        .toString();
  }

  private double time(String over, String under) {
    return ratio(over, under, Measurement::nanos);
  }

  private double ess(String over, String under) {
    return ratio(over + " est", under + " est", this::essPerSecond);
  }

  private double ratio(String over, String under, ToDoubleFunction<Measurement> figure) {
    Measurement top = measured.get(over);
    Measurement bottom = measured.get(under);
    return top == null || bottom == null
        ? Double.NaN
        : figure.applyAsDouble(top) / figure.applyAsDouble(bottom);
  }

  /**
   * The worst of the three ESS per step, averaged over seeded runs, over JMH's time. NaN if one
   * warns.
   */
  private double essPerSecond(Measurement m) {
    Case c = m.benchmark();
    SamplerKind kind = c.sampler();
    if (kind == null || !c.estimators() || c.size() > 10_000) {
      return Double.NaN;
    }
    return 1e9
        / m.nanos()
        * essPerStep.computeIfAbsent(
            new Case(c.subject(), c.target(), c.size(), c.coupling(), "vector", true),
            key -> {
              Target target = key.build();
              return LongStream.rangeClosed(1, key.size() == 100 ? ESS_SEEDS : 1)
                  .mapToDouble(seed -> essPerStep(key, kind, target, seed))
                  .average()
                  .orElseThrow();
            });
  }

  private static double essPerStep(Case key, SamplerKind kind, Target target, long seed) {
    double cost =
        kind.sweeps() ? key.size() * target.density().visitCost() : target.density().jumpCost();
    long steps = (long) (ESS_WORK / cost / (key.size() == 100 ? 1 : 4));
    Result result = Sojourn.sample(target, new Options().sampler(kind).seed(seed).steps(steps));
    double worst =
        Stream.of(result.ess(), result.essMin(), result.energy().ess())
            .filter(Objects::nonNull)
            .min(Double::compare)
            .orElse(0.0);
    return result.warnings().isEmpty() ? worst / result.steps() / result.chains() : Double.NaN;
  }

  private static String atLeast(String what, double figure, double target) {
    return format(
        "| %-46s | %6.2f | at least %-3s | %-3s |%n",
        what, figure, Output.number(target), figure >= target ? "yes" : "no");
  }

  private static String atMost(String what, double figure, double target) {
    return format(
        "| %-46s | %6.2f | at most %-4s | %-3s |%n",
        what, figure, Output.number(target), figure <= target ? "yes" : "no");
  }

  private static String row(Object... cells) {
    return format("| %-42s | %14s | %14s | %14s | %-36s |%n", cells);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String template, Object... arguments) {
    return String.format(Locale.ROOT, template, arguments);
  }
}
