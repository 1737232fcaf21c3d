package org.sojourn.bench.gate;

import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.openjdk.jmh.util.ListStatistics;
import org.sojourn.InputException;
import org.sojourn.bench.Case;
import org.sojourn.bench.measure.Mixing;
import org.sojourn.bench.measure.Pair;
import org.sojourn.bench.measure.Profile;
import org.sojourn.bench.measure.Timing;

/** Derives a case's limits from recordings of one build in turns with itself. */
public final class Derivation {
  private static final int PAIRS = 6;
  private static final int SEEDS = 8;
  private static final double FEWEST_BYTES = 0.05;
  private static final double LEAST_JOB_MARGIN = 1.1;
  private static final double MOST_JOB_MARGIN = 1.2;
  private static final double LEAST_GROWTH = 0.25;
  private static final double MOST_GROWTH = 0.35;

  /**
   * Processors and vector widths differ by this much in how they favour a loop over a plain one.
   */
  private static final double OTHER_MACHINES = 4;

  private Derivation() {}

  public static Recorded record(Case benchmark, Trials withItself) {
    return of(
        Stream.generate(() -> Objects.requireNonNull(withItself.pair(benchmark, 1)))
            .limit(PAIRS)
            .toList(),
        LongStream.rangeClosed(1, SEEDS)
            .mapToObj(seed -> withItself.mixing(benchmark, seed))
            .filter(Objects::nonNull)
            .toList(),
        benchmark.isJob() ? Double.NaN : withItself.inPlainJumps(benchmark));
  }

  private static Recorded of(List<Pair> pairs, List<Mixing> seeded, double plainJumps) {
    List<Timing> all = pairs.stream().flatMap(p -> Stream.of(p.ours(), p.theirs())).toList();
    Case benchmark = all.get(0).benchmark();
    Profile pooled = Profile.pooled(all);
    Map<Limit, Double> limits = new EnumMap<>(Limit.class);
    // Twice the error of the two pairs that can clear a case.
    double noise = Math.exp(2 * deviationOfLogs(pairs, Pair::totalRatio) / Math.sqrt(2));
    limits.put(
        Limit.SLOWDOWN,
        benchmark.isJob() ? clamp(noise, LEAST_JOB_MARGIN, MOST_JOB_MARGIN) : Recorded.MARGIN);
    if (!benchmark.isJob()) {
      double bytes = median(all, Timing::bytesPerJump);
      if (bytes > FEWEST_BYTES) {
        throw new InputException(
            "%s allocates %.3g bytes for each jump, which no limit may allow",
            benchmark.name(), bytes);
      }
      limits.put(Limit.BYTES, FEWEST_BYTES + bytes);
      limits.put(Limit.DEOPTIMISATIONS, 4 + median(all, one -> one.profile().deoptimisations()));
      limits.put(Limit.GROWTH, clamp(2 * widestRange(all, pooled), LEAST_GROWTH, MOST_GROWTH));
      limits.put(Limit.PLAIN_JUMPS, OTHER_MACHINES * plainJumps);
    }
    if (benchmark.needsVectors()) {
      limits.put(Limit.SCALAR_SHARE, 0.02 + 2 * pooled.scalarShare());
    }
    if (!seeded.isEmpty()) {
      limits.put(Limit.ESS, floor(seeded, Mixing::typical));
      limits.put(Limit.ENERGY_ESS, floor(seeded, Mixing::energy));
    }
    limits.values().removeIf(limit -> !Double.isFinite(limit));
    return new Recorded(limits, pooled);
  }

  /** How far any hot method's share differs between two recordings of the same code. */
  private static double widestRange(List<Timing> all, Profile pooled) {
    double widest = 0;
    for (String method : pooled.hottest(Gate.HOT_METHODS)) {
      DoubleSummaryStatistics shares =
          all.stream().mapToDouble(one -> one.profile().share(method)).summaryStatistics();
      widest = Math.max(widest, shares.getMax() - shares.getMin());
    }
    return widest;
  }

  /** Three deviations of a seed, and at least 3%, under the geometric mean. */
  private static double floor(List<Mixing> seeded, ToDoubleFunction<Mixing> ess) {
    return Math.exp(logs(seeded, ess).getMean() - Math.max(0.03, 3 * deviationOfLogs(seeded, ess)));
  }

  private static <T> ListStatistics logs(List<T> runs, ToDoubleFunction<T> figure) {
    return new ListStatistics(runs.stream().mapToDouble(figure).map(Math::log).toArray());
  }

  private static <T> double deviationOfLogs(List<T> runs, ToDoubleFunction<T> figure) {
    return logs(runs, figure).getStandardDeviation();
  }

  private static double median(List<Timing> all, ToDoubleFunction<Timing> figure) {
    return new ListStatistics(all.stream().mapToDouble(figure).toArray()).getPercentile(50);
  }

  private static double clamp(double value, double low, double high) {
    return Math.max(low, Math.min(high, value));
  }
}
