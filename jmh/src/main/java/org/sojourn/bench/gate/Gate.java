package org.sojourn.bench.gate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.bench.Case;
import org.sojourn.bench.gate.Ruling.Verdict;
import org.sojourn.bench.measure.FreshJvm;
import org.sojourn.bench.measure.Interval;
import org.sojourn.bench.measure.Mixing;
import org.sojourn.bench.measure.Pair;
import org.sojourn.bench.measure.Profile;
import org.sojourn.bench.measure.Timing;
import org.sojourn.kernel.Kernels;
import org.sojourn.report.Text;

/** Measures one case until it is cleared or convicted. */
public final class Gate {
  static final int HOT_METHODS = 3;

  private static final int MOST_PAIRS = 20;
  private static final int FEWEST_SAMPLES = 10;
  private static final int SEEDS = 4;
  private static final int LONG_LENGTH = 3;

  private final Case benchmark;
  private final Recorded recorded;
  private final Trials trials;
  private double plainNanos;
  private final List<Timing> own = new ArrayList<>();
  private final Comparison comparison = new Comparison(new ArrayList<>());
  private Comparison profiled = comparison;

  private Gate(Case benchmark, Recorded recorded, Trials trials, double plainNanos) {
    this.benchmark = benchmark;
    this.recorded = recorded;
    this.trials = trials;
    this.plainNanos = plainNanos;
  }

  /**
   * Takes a quick look, and then judges afresh whatever that did not clear. All the pairs in one
   * JVM share the JDK's vector code, so one unlucky compilation of it can spoil them all.
   *
   * @param apart runs a task in a JVM of its own
   * @param plainNanos the time of a plain loop's jump on this machine
   */
  public static Ruling judge(
      Case benchmark,
      Recorded recorded,
      FreshJvm.Task<Trials> trials,
      double plainNanos,
      Function<FreshJvm.Task<Ruling>, Ruling> apart) {
    Ruling first =
        apart.apply(() -> new Gate(benchmark, recorded, trials.get(), plainNanos).judge(false));
    return first.verdict().compareTo(Verdict.UNDECIDED) < 0
        ? first
        : apart.apply(() -> new Gate(benchmark, recorded, trials.get(), plainNanos).judge(true));
  }

  private Ruling judge(boolean thorough) {

    keep(trials.firstPair(benchmark));
    List<String> faults = faults();
    while (own.size() < (thorough ? MOST_PAIRS : Comparison.SURE_PAIRS)
        && !isSettled(faults, thorough)) {
      keep(isCompared() ? nextPair(1) : null);
      faults = faults();
    }
    boolean undecided = faults.isEmpty() && isSlowerThan(recorded.limit(Limit.SLOWDOWN));
    if (thorough && !faults.isEmpty()) {
      faults.addAll(causes());
    }
    Mixing mixing = trials.mixing(benchmark, 1);
    if (mixing != null) {
      faults.addAll(mixingFaults(mixing));
    }
    Verdict verdict =
        !faults.isEmpty()
            ? Verdict.FAILED
            : undecided ? Verdict.UNDECIDED : isCompared() ? Verdict.PASSED : Verdict.UNCHECKED;
    return new Ruling(benchmark, verdict, own, comparison, profiled, mixing, faults);
  }

  private boolean isCompared() {
    return !comparison.pairs().isEmpty();
  }

  private Pair nextPair(int length) {
    return requireNonNull(trials.pair(comparison.ours().get(0).benchmark(), length));
  }

  private void keep(@Nullable Pair pair) {
    if (pair != null) {
      comparison.pairs().add(pair);
    }
    boolean isOfCase = pair != null && pair.ours().benchmark().equals(benchmark);
    own.add(isOfCase ? requireNonNull(pair).ours() : trials.alone(benchmark, 1));
  }

  /**
   * One pair clears a case only if it is no slower at all, and a suspect needs as many as a
   * conviction.
   */
  private boolean isSettled(List<String> faults, boolean suspect) {
    if (suspect && own.size() < Comparison.SURE_PAIRS) {
      return false;
    }
    return faults.isEmpty()
        ? !isSlowerThan(own.size() == 1 ? 1 : recorded.limit(Limit.SLOWDOWN))
        : own.size() >= Comparison.SURE_PAIRS;
  }

  private boolean isSlowerThan(double ratio) {
    return isCompared()
        && Math.max(
                comparison.total(Comparison.SURE).mean(), comparison.median(Comparison.SURE).mean())
            > ratio;
  }

  private List<String> faults() {
    List<String> faults = new ArrayList<>();
    if (comparison.pairs().size() >= Comparison.SURE_PAIRS) {
      slower("total CPU time", comparison.total(Comparison.SURE), faults);
      slower("median turn", comparison.median(Comparison.SURE), faults);
    }
    atMost(Limit.BYTES, Timing::bytesPerJump, faults);
    atMost(Limit.DEOPTIMISATIONS, timing -> timing.profile().deoptimisations(), faults);
    if (benchmark.needsVectors() && Kernels.vectorBits() > 0) {
      atMost(Limit.SCALAR_SHARE, timing -> timing.profile().scalarShare(), faults);
    }
    if (Kernels.vectorBits() >= 256) {
      if (least(Timing::nanos) / plainNanos > recorded.limit(Limit.PLAIN_JUMPS)) {
        // The machine may have slowed since the plain loop was timed, so let the two take turns.
        plainNanos = least(Timing::nanos) / trials.inPlainJumps(benchmark);
      }
      atMost(Limit.PLAIN_JUMPS, timing -> timing.nanos() / plainNanos, faults);
    }
    if (!benchmark.isProcess() && own.stream().allMatch(Gate::isEmpty)) {
      faults.add("Its profile is empty.");
    }
    for (String method : own.get(0).profile().hottest(HOT_METHODS)) {
      double before = earlierShare(method);
      double now = least(timing -> timing.profile().share(method));
      // A method that was not there before may only have been renamed.
      if (before > 0 && now - before > recorded.limit(Limit.GROWTH)) {
        faults.add(
            Text.format(
                "The share of %s grew from %.0f%% to %.0f%%.", method, 100 * before, 100 * now));
      }
    }
    return faults;
  }

  private static boolean isEmpty(Timing timing) {
    return timing.profile().samples() < FEWEST_SAMPLES;
  }

  /** The most in any of the baseline's profiles, or else the share in the recorded stacks. */
  private double earlierShare(String method) {
    return comparison.theirs().stream()
        .filter(timing -> timing.benchmark().equals(benchmark))
        .mapToDouble(timing -> timing.profile().share(method))
        .max()
        .orElse(recorded.profile().share(method));
  }

  private void slower(String what, Interval ratio, List<String> faults) {
    double margin = recorded.limit(Limit.SLOWDOWN);
    if (ratio.low() > margin) {
      faults.add(
          Text.format(
              "Its %s is %.0f%% over the baseline's, and surely more than the margin of %.0f%%.",
              what, 100 * (ratio.mean() - 1), 100 * (margin - 1)));
    }
  }

  private double least(ToDoubleFunction<Timing> figure) {
    return own.stream().mapToDouble(figure).min().orElseThrow();
  }

  /** A limit is broken only if every timing breaks it. */
  private void atMost(Limit limit, ToDoubleFunction<Timing> figure, List<String> faults) {
    if (least(figure) > recorded.limit(limit)) {
      faults.add(
          Text.format(
              "It has %.3g for %s, over the limit of %.3g.",
              least(figure), limit.label, recorded.limit(limit)));
    }
  }

  /** Profiles again for longer, and says where the time and the memory go. */
  private List<String> causes() {

    List<String> causes = new ArrayList<>();
    if (isCompared()) {
      if (!benchmark.isProcess()) {
        profiled =
            new Comparison(
                trials.inDetail(
                    () ->
                        Stream.generate(() -> nextPair(LONG_LENGTH))
                            .limit(Comparison.SURE_PAIRS)
                            .toList()));
      }
      causes.add(profiled.grown());
    } else {
      own.add(trials.alone(benchmark, LONG_LENGTH));
      Profile now = Profile.pooled(own);
      causes.add(
          now.hottest(HOT_METHODS).stream()
              .map(
                  method ->
                      Text.format(
                          "%s %.0f%% (recorded: %.0f%%)",
                          method, 100 * now.share(method), 100 * recorded.profile().share(method)))
              .collect(Collectors.joining(", ", "The hottest methods are ", ".")));
    }
    List<String> allocators = Profile.pooled(own).allocators(2);
    if (least(Timing::bytesPerJump) > recorded.limit(Limit.BYTES) && !allocators.isEmpty()) {
      causes.add("It allocates " + String.join(", and ", allocators) + ".");
    }
    return causes;
  }

  /** One seed can clear a case. It takes the mean of four to fail it. */
  private List<String> mixingFaults(Mixing first) {
    List<Mixing> seeded = new ArrayList<>(List.of(first));
    List<String> faults = new ArrayList<>();
    Map<Limit, ToDoubleFunction<Mixing>> figures =
        Map.of(Limit.ESS, Mixing::typical, Limit.ENERGY_ESS, Mixing::energy);
    for (Limit limit : List.of(Limit.ESS, Limit.ENERGY_ESS)) {
      ToDoubleFunction<Mixing> ess = requireNonNull(figures.get(limit));
      double least = recorded.limit(limit);
      if (Double.isNaN(least) || ess.applyAsDouble(first) >= least) {
        continue;
      }
      while (seeded.size() < SEEDS) {
        seeded.add(requireNonNull(trials.mixing(benchmark, seeded.size() + 1L)));
      }
      double mean = Interval.geometric(seeded, ess, Interval.USUAL).mean();
      if (!(mean >= least)) {
        faults.add(
            Text.format("Its %s is %.3g, under the limit of %.3g.", limit.label, mean, least));
      }
    }
    return faults;
  }
}
