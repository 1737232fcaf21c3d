package org.sojourn.bench.gate;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.sojourn.bench.Case;
import org.sojourn.report.Text;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;

/**
 * A case's fastest fork, and what it gives a user.
 *
 * @param essPerSecond the worst component's or the energy's ESS per step, from seeded runs, over
 *     JMH's time; NaN where they warn or do not apply
 */
record Figures(Fork best, double essPerSecond) {
  /** With this much sampling for each chain, in rough nanoseconds. */
  static Figures of(Fork best, double work) {
    Case c = best.benchmark();
    SamplerKind kind = c.rule();
    if (kind == null || !c.estimators() || c.size() > 20_000) {
      return new Figures(best, Double.NaN);
    }
    Result result =
        Sojourn.sample(
            c.build(),
            new Options()
                .sampler(kind)
                .walkers(c.walkers())
                .steps(1 + (long) (work / best.nanos())));
    double worst =
        Math.min(
            result.essMin(),
            Objects.requireNonNullElse(result.energy().ess(), Double.POSITIVE_INFINITY));
    return new Figures(
        best,
        result.warnings().isEmpty()
            ? worst / result.steps() / result.chains() * 1e9 / best.nanos()
            : Double.NaN);
  }

  static List<List<String>> table(List<Figures> all) {
    return Stream.concat(
            Stream.of(
                List.of(
                    "benchmark",
                    "ns per jump or visit",
                    "bytes",
                    "ESS per second",
                    "hottest method")),
            all.stream()
                .map(
                    one ->
                        List.of(
                            one.best.benchmark().name(),
                            Text.figure(one.best.nanosPerJump()),
                            Text.format("%.2f", one.best.bytesPerJump()),
                            Text.figure(one.essPerSecond),
                            String.join("", one.best.profile().hottest(1)))))
        .toList();
  }
}
