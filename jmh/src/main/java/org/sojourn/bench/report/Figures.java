package org.sojourn.bench.report;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.bench.gate.Comparison;
import org.sojourn.bench.measure.Interval;
import org.sojourn.bench.measure.Mixing;
import org.sojourn.bench.measure.Profile;
import org.sojourn.bench.measure.Timing;
import org.sojourn.report.Text;

/** What a case's timings, and its seeded run if it has one, give a user. */
public record Figures(List<Timing> timings, @Nullable Mixing mixing) implements Serializable {
  /** The worst ESS for a step over the mean time of a step; NaN where it warns or has none. */
  public double essPerSecond() {
    return mixing == null
        ? Double.NaN
        : mixing.worst() * 1e9 / Interval.of(timings, Timing::nanos, Interval.USUAL).mean();
  }

  public String time() {
    return Comparison.time(Interval.of(timings, Timing::nanosPerJump, Interval.USUAL).mean());
  }

  public static List<List<String>> table(List<Figures> all) {
    return Stream.concat(
            Stream.of(
                List.of(
                    "case",
                    "mean time of a jump, visit or job",
                    "bytes",
                    "worst ESS a second",
                    "hottest method")),
            all.stream().map(Figures::row))
        .toList();
  }

  private List<String> row() {
    double bytes = timings.stream().mapToDouble(Timing::bytesPerJump).min().orElseThrow();
    return List.of(
        timings.get(0).benchmark().name(),
        time(),
        Text.format(bytes < 100 ? "%.2f" : "%,.0f", bytes),
        Text.figure(essPerSecond()),
        String.join("", Profile.pooled(timings).hottest(1)));
  }
}
