package org.sojourn.minimize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.sojourn.InputException;
import org.sojourn.anneal.Cooling;
import org.sojourn.anneal.Findings;
import org.sojourn.anneal.Landscape;
import org.sojourn.anneal.Searches;
import org.sojourn.density.Checks;
import org.sojourn.density.Layout;
import org.sojourn.density.Starts;
import org.sojourn.density.graph.FactorDensity;
import org.sojourn.engine.Workers;
import org.sojourn.exact.Budget;
import org.sojourn.exact.Elimination;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.run.BestState;
import org.sojourn.target.Target;

/**
 * Finds a target's lowest energy, which for a factor graph is its most probable state.
 *
 * <pre>{@code
 * Minimum lowest = Minimizer.minimize(model.at(1), new MinimizeOptions().seconds(5));
 * }</pre>
 */
public final class Minimizer {
  private static final double DEFAULT_SECONDS = 5;

  /**
   * With no limit, the run ends once this many searches agree, and the best has stood for most of
   * the time.
   */
  private static final int CONVINCING_HITS = 12;

  private static final int COUNTED_SEARCHES = 4;
  private static final long READ_SWEEPS = 1000;

  /**
   * Elimination's estimate of its work is for three passes, and the best state needs one. This is
   * then about a tenth of each second.
   */
  private static final double ELIMINATION_EACH_SECOND = 3e8;

  /**
   * A model with more components is either very narrow or hopeless, so a tenth of that work tells
   * which.
   */
  private static final int LARGE = 2000;

  /** A sum of doubles can tell apart terms that lie within this factor of each other. */
  private static final double WIDEST_RANGE = 1e12;

  private static final long NANOS_BETWEEN_REPORTS = 100_000_000;

  private final Target target;
  private final MinimizeOptions options;
  private final Landscape landscape;
  private final Findings findings;
  private final double seconds;
  private final Thread caller = Thread.currentThread();
  private volatile long nextReport = System.nanoTime();

  private Minimizer(Target given, MinimizeOptions options) {
    this.options = options;
    long began = System.nanoTime();
    target = given.levelled();
    landscape = Landscape.of(target.density(), Kernels.best());
    findings = new Findings(landscape, options.keep, began);
    seconds =
        options.seconds.orElse(
            options.steps.isPresent() || options.target.isPresent() || options.reads.isPresent()
                ? Double.POSITIVE_INFINITY
                : DEFAULT_SECONDS);
  }

  /**
   * The target's own β does not matter, so long as it is positive.
   *
   * @throws InputException if the variables are counts
   */
  public static Minimum minimize(Target target, MinimizeOptions options) {
    if (!target.density().isBinary() || !(target.beta() > 0)) {
      throw new InputException(
          "minimize needs a positive beta, and a model of spins or bits, a hard-core model or a"
              + " factor graph");
    }
    if (target.density().dimension() == 0) {
      throw Checks.singleState();
    }
    options.starts.forEach(values -> countsOf(target, values, true));
    return new Minimizer(target, options).run();
  }

  /** Unless it is strict, a variable that is held still may have any value. */
  private static int[] countsOf(Target target, int[] values, boolean strict) {
    Layout layout = target.layout();
    if (values.length != layout.size()) {
      throw new InputException(
          "the start has %d values for %d variables", values.length, layout.size());
    }
    int[] counts = new int[target.density().dimension()];
    int[] read = new int[values.length];
    layout.write(values, counts);
    layout.read(counts, read);
    int wrong = Arrays.mismatch(values, read);
    if (strict && wrong >= 0) {
      throw new InputException(
          "the start gives '%s' the value %d, which it cannot take",
          layout.labels().get(wrong), values[wrong]);
    }
    if (strict
        && (target.density().isDownwardClosed()
            ? !Starts.isFeasible(target.density(), counts)
            : Double.isInfinite(target.density().newState(Kernels.scalar(), counts).energy()))) {
      throw new InputException("the start has probability zero");
    }
    return counts;
  }

  private Minimum run() {
    List<int[]> starts =
        options.starts.stream().map(values -> countsOf(target, values, false)).toList();
    findings.offer(new int[target.density().dimension()]);
    starts.forEach(findings::offer);
    boolean exact = options.reads.isEmpty() && eliminate();
    if (exact && options.keep == 1) {
      return result(findings.states(), true, List.of());
    }
    Cooling cooling =
        options.schedule.length > 0
            ? new Cooling(
                Arrays.stream(options.schedule)
                    .map(beta -> landscape.powerOf(beta / target.beta()))
                    .toArray(),
                false)
            : Cooling.find(
                landscape,
                new Randomness(options.seed, 1),
                () -> isStopped() || findings.seconds() > seconds / 2);
    Searches searches =
        new Searches(
            landscape,
            cooling,
            starts,
            findings,
            options.seed,
            () -> isStopped() || (options.steps.isPresent() && findings.seconds() > seconds));
    List<Double> range =
        DoubleStream.of(0, 1)
            .mapToObj(done -> cooling.at(done) / landscape.powerOf(1) * target.beta())
            .toList();
    try (Workers workers = new Workers(options.threads)) {
      if (options.reads.isPresent()) {
        return result(reads(searches, workers), false, range);
      }
      if (options.steps.isPresent() || exact) {
        searches.runCounted(workers, COUNTED_SEARCHES, options.steps.orElse(READ_SWEEPS));
      } else {
        workers.forEach(
            options.threads, thread -> searches.runTimed(thread, options.threads, seconds));
      }
    }
    addNeighbours();
    return result(findings.states(), exact, range);
  }

  /** Returns whether the best state was found and proved. */
  private boolean eliminate() {
    double work =
        ELIMINATION_EACH_SECOND * Math.min(seconds, options.seconds.orElse(DEFAULT_SECONDS));
    work /= target.density().dimension() > LARGE ? 10 : 1;
    Elimination plan =
        Elimination.plan(
            target.density(),
            new Budget(0.5 * (double) Runtime.getRuntime().maxMemory(), work, true),
            this::isCancelled);
    int[] best = plan == null ? null : plan.best(this::isCancelled);
    if (best == null) {
      return false;
    }
    findings.offer(best);

    return target.density() instanceof FactorDensity
        || target.density().largestTerm() < WIDEST_RANGE * landscape.smallestTerm();
  }

  /**
   * Anneals end in local minima, so the next lowest states are often a single step from the best.
   */
  private void addNeighbours() {
    for (int rank = 0;
        options.keep > 1 && rank < Math.min(options.keep, findings.states().size()) && rank < 100;
        rank++) {
      landscape
          .neighbours(findings.states().get(rank).counts(), options.keep)
          .forEach(findings::offer);
    }
  }

  /**
   * Unless the user gave the schedule, the lowest read is replaced by the best state that merging
   * found.
   */
  private List<Findings.Found> reads(Searches searches, Workers workers) {
    boolean free = options.schedule.length == 0;
    List<Findings.Found> reads =
        new ArrayList<>(
            searches
                .runReads(
                    workers, options.reads.getAsInt(), options.steps.orElse(READ_SWEEPS), free)
                .stream()
                .map(counts -> new Findings.Found(landscape.energy(counts), counts))
                .toList());
    if (free) {
      reads.set(
          reads.indexOf(Collections.min(reads, Comparator.comparingDouble(Findings.Found::energy))),
          findings.best());
    }
    return reads;
  }

  private boolean isCancelled() {
    return options.stopped.getAsBoolean() || caller.isInterrupted();
  }

  private boolean isStopped() {
    double best = target.energyOf(findings.best().energy());
    if (System.nanoTime() - nextReport > 0) {
      nextReport = System.nanoTime() + NANOS_BETWEEN_REPORTS;
      options.progress.accept(best);
    }
    boolean unlimited = options.seconds.isEmpty() && Double.isFinite(seconds);
    return isCancelled()
        || (options.target.isPresent()
            && best <= options.target.getAsDouble() + 1e-12 * Math.abs(best))
        || (unlimited
            && findings.seconds() > 3 * findings.secondsToBest() + 0.2
            && findings.hits() >= CONVINCING_HITS);
  }

  private Minimum result(List<Findings.Found> found, boolean exact, List<Double> range) {
    List<BestState> states =
        found.stream()
            .map(
                state -> {
                  int[] values = new int[target.size()];
                  target.layout().read(state.counts(), values);
                  return new BestState(target.energyOf(state.energy()) + 0.0, values);
                })
            .toList();
    return new Minimum(
        target.labels(),
        states,
        exact,
        findings.searches(),
        Math.max(1, findings.hits()),
        findings.secondsToBest(),
        findings.seconds(),
        range);
  }
}
