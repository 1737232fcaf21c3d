package org.sojourn.bench.gate;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.sojourn.bench.measure.Interval;
import org.sojourn.bench.measure.Pair;
import org.sojourn.bench.measure.Profile;
import org.sojourn.bench.measure.Timing;
import org.sojourn.report.Text;

/** What the pairs of one case show together. Ratios are the working tree's over the baseline's. */
public record Comparison(List<Pair> pairs) implements Serializable {
  /** Fewer may agree by chance, as when the compiler makes the same choice twice. */
  public static final int SURE_PAIRS = 5;

  /** Of an interval whose lower end is a one-sided bound of 99%. */
  static final double SURE = 0.98;

  /** A method's change is noise if it is a smaller share of the whole time. */
  private static final double NOTABLE = 0.01;

  private static final double MANY_NANOS = 1e5;

  /** A method's own nanoseconds for a jump, without its callees in Sojourn. */
  public record Method(
      String name, Interval ours, Interval theirs, Interval change, boolean sure) {}

  public Interval total(double confidence) {
    return Interval.geometric(pairs, Pair::totalRatio, confidence);
  }

  public Interval median(double confidence) {
    return Interval.geometric(pairs, Pair::medianRatio, confidence);
  }

  public List<Timing> ours() {
    return pairs.stream().map(Pair::ours).toList();
  }

  public List<Timing> theirs() {
    return pairs.stream().map(Pair::theirs).toList();
  }

  /** The hottest methods of our side, with those that grew most first. */
  public List<Method> methods(int count) {
    return Profile.pooled(ours()).hottest(count).stream()
        .map(
            name -> {
              ToDoubleFunction<Timing> nanos =
                  timing -> timing.profile().share(name) * timing.nanosPerJump();
              return new Method(
                  name,
                  Interval.of(ours(), nanos, Interval.USUAL),
                  Interval.of(theirs(), nanos, Interval.USUAL),
                  change(nanos, Interval.USUAL),
                  sureChange(nanos) != 0);
            })
        .sorted(Comparator.comparingDouble(method -> -method.change().mean()))
        .toList();
  }

  private Interval change(ToDoubleFunction<Timing> nanos, double confidence) {
    return Interval.of(
        pairs,
        pair -> nanos.applyAsDouble(pair.ours()) - nanos.applyAsDouble(pair.theirs()),
        confidence);
  }

  /** The change in some nanoseconds as a share of our whole time, or 0 if it may be noise. */
  public double sureChange(ToDoubleFunction<Timing> nanos) {
    if (pairs.size() < SURE_PAIRS) {
      return 0;
    }
    // Dozens of methods are tested, so each needs more than the usual confidence.
    Interval change = change(nanos, 0.995);
    double share = change.mean() / Interval.of(ours(), Timing::nanosPerJump, SURE).mean();
    return Math.abs(share) > NOTABLE && (change.low() > 0 || change.high() < 0) ? share : 0;
  }

  /** A sentence that names the methods which surely grew. */
  public String grown() {
    if (pairs.get(0).ours().benchmark().isProcess()) {
      return "It runs in a process of its own, which is not profiled.";
    }
    String names =
        methods(20).stream()
            .filter(method -> method.sure() && method.change().mean() > 0)
            .limit(3)
            .map(method -> method.name() + " by " + time(method.change()))
            .collect(Collectors.joining(", "));
    return names.isEmpty()
        ? "No one method grew by more than its noise."
        : "What grew: " + names + ".";
  }

  /** Nanoseconds with their error, or milliseconds where those are easier to read. */
  public static String time(Interval nanos) {
    return Math.abs(nanos.mean()) + nanos.error() > MANY_NANOS
        ? Text.withError(nanos.mean() / 1e6, nanos.error() / 1e6) + " ms"
        : Text.withError(nanos.mean(), nanos.error()) + " ns";
  }

  public static String time(double nanos) {
    return nanos > MANY_NANOS ? Text.figure(nanos / 1e6) + " ms" : Text.figure(nanos) + " ns";
  }

  /** As in "+4.3% (+2.9 to +5.7)". */
  public static String percent(Interval ratio) {
    return Text.format(
        "%+.1f%% (%+.1f to %+.1f)",
        100 * (ratio.mean() - 1), 100 * (ratio.low() - 1), 100 * (ratio.high() - 1));
  }
}
