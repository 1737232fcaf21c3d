package org.sojourn.minimize;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.sojourn.Deadline;
import org.sojourn.InputException;
import org.sojourn.anneal.Cooling;
import org.sojourn.anneal.Findings;
import org.sojourn.anneal.Landscape;
import org.sojourn.anneal.Reads;
import org.sojourn.anneal.Scheduler;
import org.sojourn.anneal.Setting;
import org.sojourn.density.Layout;
import org.sojourn.engine.Workers;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.run.BestState;
import org.sojourn.target.CustomModel;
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

  /** Even the shortest time limit leaves room to prove a small model, in a few milliseconds. */
  private static final double LEAST_PROOF = 1e7;

  /** Java's first steps are slow, so a proof is not given up for time before this. */
  private static final double LEAST_PROOF_SECONDS = 0.6;

  /** Merging, and then filling the list, may each go this many seconds past their share. */
  private static final double CLOSING_GRACE = 0.15;

  private static final long NANOS_BETWEEN_REPORTS = 100_000_000;

  private final Target target;
  private final MinimizeOptions options;
  private final Landscape landscape;
  private final Findings findings;
  private final Deadline deadline;
  private volatile long nextReport = System.nanoTime();

  private Minimizer(Target levelled, MinimizeOptions options, Deadline deadline) {
    this.options = options;
    this.deadline = deadline;
    target = levelled;
    boolean counted = options.steps.isPresent() || options.reads.isPresent();
    landscape =
        Landscape.of(
            target.density(),
            Kernels.best(),
            counted ? Double.POSITIVE_INFINITY : deadline.seconds());
    findings = new Findings(landscape, options.keep, deadline);
  }

  /**
   * The target's own β does not matter, so long as it is positive.
   *
   * @throws InputException if the variables are counts, other than those of a {@link CustomModel}
   */
  public static Minimum minimize(Target target, MinimizeOptions options) {
    if ((!target.density().isBinary() && target.density().hasFactorials())
        || !(target.beta() > 0)) {
      throw new InputException(
          "minimize needs a positive beta, and a model of spins or bits, a hard-core model, a"
              + " factor graph or a model of your own");
    }
    if (options.reads.isEmpty() && Arrays.stream(options.schedule).anyMatch(Double::isInfinite)) {
      throw new InputException("an infinite beta needs a number of reads, and no time limit");
    }
    boolean open =
        options.steps.isPresent() || options.target.isPresent() || options.reads.isPresent();
    Deadline deadline =
        Deadline.start(
            options.seconds.isPresent() || open
                ? options.seconds
                : OptionalDouble.of(DEFAULT_SECONDS),
            options.stopped);
    options.starts.forEach(values -> countsOf(target, values, true));
    // A user's schedule may be hot enough to move any variable, so none is held for it.
    Target simplest = target.simplest(Target.Wanted.ANY, deadline.share(0.3, 0.25));
    Target levelled =
        options.schedule.length > 0 ? simplest : simplest.levelledForLowest(options.keep);
    return levelled.density().dimension() == 0
        ? onlyState(levelled, options.reads.orElse(1), deadline.elapsed())
        : new Minimizer(levelled, options, deadline).run();
  }

  private static Minimum onlyState(Target target, int copies, double seconds) {
    double energy = target.density().newState(Kernels.scalar(), new int[0]).energy();
    BestState state = new BestState(target.energyOf(energy) + 0.0, target.layout().base().clone());

    boolean exact = Proof.survivesRounding(target, List.of(new Findings.Found(energy, new int[0])));
    return new Minimum(
        target.labels(),
        Collections.nCopies(copies, state),
        exact,
        exact ? 0 : 1,
        1,
        seconds,
        seconds,
        List.of());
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
    layout.write(values, counts, target.density().isBinary());
    layout.read(counts, read);
    int wrong = Arrays.mismatch(values, read);
    if (strict && wrong >= 0) {
      throw new InputException(
          "the start gives '%s' the value %d, which it cannot take",
          layout.labels().get(wrong), values[wrong]);
    }
    if (strict && !target.density().allows(counts)) {
      throw new InputException("the start has probability zero");
    }
    return counts;
  }

  private Minimum run() {
    List<int[]> starts =
        options.starts.stream().map(values -> countsOf(target, values, false)).toList();
    findings.offer(target.density().firstState());
    starts.forEach(findings::offer);
    double seconds = deadline.seconds();
    Proof proof =
        new Proof(
            target, findings, options.keep, deadline.at(Math.max(LEAST_PROOF_SECONDS, seconds)));
    double work =
        ELIMINATION_EACH_SECOND * Math.min(seconds, options.seconds.orElse(DEFAULT_SECONDS));
    if (options.reads.isEmpty()
        && proof.list(Math.max(LEAST_PROOF, work))
        && Proof.survivesRounding(target, findings.states())) {
      return result(findings.states(), true, List.of());
    }
    if (options.reads.isEmpty()) {
      findings.addCorner(deadline.share(0.1, 0.1));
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
                deadline.share(0.5, 0).or(this::isSatisfied));
    List<Double> range =
        DoubleStream.of(0, 1)
            .mapToObj(done -> cooling.at(done) / landscape.powerOf(1) * target.beta())
            .toList();
    Deadline closing = deadline.share(1.05, CLOSING_GRACE);
    try (Workers workers = new Workers(options.threads)) {
      Setting setting =
          new Setting(
              landscape,
              cooling,
              starts,
              findings,
              options.seed,
              target.beta(),
              closing.or(workers::hasFailed));
      Scheduler scheduler =
          new Scheduler(setting, deadline.or(workers::hasFailed).or(this::isSatisfied));
      if (options.reads.isPresent()) {
        return result(reads(setting, workers), false, range);
      }
      if (options.steps.isPresent()) {
        scheduler.runCounted(workers, COUNTED_SEARCHES, options.steps.getAsLong());
      } else {
        workers.forEach(options.threads, thread -> scheduler.runTimed(thread, options.threads));
      }
    }
    findings.addNeighbours(deadline.fromNow(0.05, CLOSING_GRACE));
    // Where doubles cannot tell a start from the best state, the start may be the lower.
    List<Findings.Found> tied =
        starts.stream()
            .map(counts -> new Findings.Found(landscape.energy(counts), counts))
            .filter(start -> options.keep == 1 && start.energy() == findings.best().energy())
            .limit(1)
            .toList();
    return result(tied.isEmpty() ? findings.states() : tied, false, range);
  }

  /** Unless the user gave the schedule, the reads are improved at their end. */
  private List<Findings.Found> reads(Setting setting, Workers workers) {
    boolean plain =
        options.rule.gibbs()
            || options.rule.randomOrder()
            || Arrays.stream(options.schedule).anyMatch(Double::isInfinite);
    return new Reads(
            options.firstRead,
            options.reads.getAsInt(),
            options.steps.orElse(READ_SWEEPS),
            plain ? options.rule : null)
        .run(setting, workers, options.schedule.length == 0).stream()
            .map(counts -> new Findings.Found(landscape.energy(counts), counts))
            .toList();
  }

  /** Whether the target has been met, or enough searches agree. It also reports progress. */
  private boolean isSatisfied() {
    double best = target.energyOf(findings.best().energy());
    if (System.nanoTime() - nextReport > 0) {
      nextReport = System.nanoTime() + NANOS_BETWEEN_REPORTS;
      options.progress.accept(best);
    }
    boolean unlimited = options.seconds.isEmpty() && Double.isFinite(deadline.seconds());
    return (options.target.isPresent()
            && best <= options.target.getAsDouble() + 1e-12 * Math.abs(best))
        || (unlimited
            && deadline.elapsed() > 3 * findings.secondsToBest() + 0.2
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
        deadline.elapsed(),
        range);
  }
}
