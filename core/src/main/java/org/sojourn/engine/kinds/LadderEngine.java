package org.sojourn.engine.kinds;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Code;
import org.sojourn.Deadline;
import org.sojourn.Finding;
import org.sojourn.engine.Chain;
import org.sojourn.engine.Dispersal;
import org.sojourn.engine.Engine;
import org.sojourn.engine.LadderFindings;
import org.sojourn.engine.Method;
import org.sojourn.engine.Plan;
import org.sojourn.engine.Workers;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.ladder.Ladder;
import org.sojourn.ladder.Tempering;
import org.sojourn.ladder.Tuning;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Length;
import org.sojourn.plan.Pace;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.walkers.WalkerModel;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.LogZ;

/**
 * A ladder of temperatures in each chain. A step is a sweep of every rung.
 *
 * @param tuned each chain's states at the end of tuning, or empty to start afresh
 * @param tripRate as {@link Tuning#tripRate}, or 0 if it was not tuned
 */
public record LadderEngine(
    Settings settings, Method method, Tempering tempering, List<int[][]> tuned, double tripRate)
    implements Engine {
  private static final int WATCHED_PAIRS = 32;

  /** Each round trip brings one fresh draw of the modes. */
  private static final int FEWEST_ROUND_TRIPS = 100;

  /** Once the replicas have made this many trips each, one that has made none is trapped. */
  private static final int TRIPS_OF_EACH = 20;

  /** Between modes, a mean with a larger error than this may be off by 0.05. */
  private static final double LARGEST_ERROR = 0.015;

  /** Two of these make 0.05. It grows with the root of the size, past a thousand variables. */
  private static final double LARGEST_LOG_Z_ERROR = 0.025;

  public static LadderEngine of(Forms forms, Method method) {
    Settings settings = forms.settings;
    WalkerModel model = method.walkers() > 1 ? forms.forWalkers(method.walkers()).model() : null;
    return new LadderEngine(
        settings,
        method,
        Tempering.of(settings.density(), forms.dynamics(method), settings.kernel(), model),
        List.of(),
        0);
  }

  /**
   * The same with its rungs placed, after this much work for each chain, in rounds of at most this
   * many steps.
   */
  public LadderEngine tune(
      Workers workers, int chains, double work, long longestRound, Deadline deadline) {
    double[] first = Tuning.firstRungs(tempering, settings.rungs());
    double firstRound =
        1e-9 * Tuning.FIRST_STEPS * stepCost(first.length) * chains / settings.threads();
    if (deadline.elapsed() + firstRound > deadline.seconds()) {
      Method untuned = method.withRungs(first).noting("There was no time to tune the ladder.");
      return new LadderEngine(settings, untuned, tempering, List.of(), 0);
    }
    List<Randomness> streams =
        IntStream.range(0, chains).mapToObj(settings.seeds()::tuning).toList();
    Tuning tuning =
        new Tuning(
            tempering,
            settings.rungs(),
            workers.map(chains, chain -> Dispersal.start(settings, chain, streams.get(chain))),
            streams);
    while (tuning.wantsRound(work, longestRound)
        && deadline.attempt(() -> workers.map(chains, chain -> tuning.run(chain, deadline)))
            != null) {
      tuning.adapt();
    }
    return new LadderEngine(
        settings,
        method.withRungs(tuning.rungs()).having(List.of(tuning.lowest())),
        tempering,
        tuning.snapshots(),
        tuning.tripRate());
  }

  /** Whether, at the rate that tuning saw, the whole run would make too few round trips. */
  public boolean isHopeless() {
    Length length = settings.length();
    double work =
        length.work(
            1e9 * Math.min(1, (double) settings.threads() / settings.chains()),
            Budgets.WAIT_FOR_TRUST);
    return tripRate * (double) length.steps().orElse((long) (work / pace().stepCost()))
        < FEWEST_ROUND_TRIPS;
  }

  /** Roughly the nanoseconds that a step would take with this many rungs. */
  public double stepCost(int rungs) {
    return Tuning.stepCost(tempering, rungs, settings.density().dimension());
  }

  @Override
  public Pace pace() {
    return Pace.of(
        stepCost(method.rungs().length),
        Budgets.DEFAULT_RUN,
        Pace.FEWEST_SWEEPS,
        method.walkers() > 1 ? 1 : WalkerEngine.SHORTEST_ROUND,
        true,
        Pace.Ending.ONLY_WHEN_TRUSTED);
  }

  @Override
  public int[] watchedPairs() {
    return tempering.mirror().pairsToWatch(WATCHED_PAIRS, settings.seeds().watching());
  }

  @Override
  public Motion motion() {
    return Motion.TEMPERED;
  }

  @Override
  public List<Finding> findings(List<Chain> chains, List<Estimate> means) {
    LogZ logZ = logZ(chains);
    Double error = logZ == null ? null : logZ.error();
    long trips = ladder(chains).roundTrips();
    if (trips < FEWEST_ROUND_TRIPS) {
      return List.of(
          Code.FEW_ROUND_TRIPS.says(
              "The ladder's replicas made only %,d round trips, and need %d to weigh the modes."
                  + " Allow more steps or seconds; if there are none, more rungs may help, unless"
                  + " the path has a first-order transition.%s",
              trips, FEWEST_ROUND_TRIPS, logZ == null ? " It gives no figure for log Z." : ""));
    }
    if (trips > (long) TRIPS_OF_EACH * method.rungs().length * chains.size()
        && chains.stream().anyMatch(chain -> ((LadderChain) chain).ladder().hasStrandedReplica())) {
      return List.of(
          Code.FEW_ROUND_TRIPS.of(
              "One of the ladder's replicas never reached its hot end, though the others made many"
                  + " round trips. So it is held in a mode that the ladder cannot weigh, and more"
                  + " rungs may help."));
    }
    double largest =
        means.stream()
            .mapToDouble(
                mean ->
                    Objects.requireNonNullElse(mean.mcse(), 0.0)
                        / Math.max(1, Math.sqrt(mean.variance())))
            .max()
            .orElse(0);
    if (largest > LARGEST_ERROR && settings.density().sites() == null) {
      return List.of(
          Code.ROUGH_MODES.says(
              "The ladder has weighed the modes only roughly: a mean may be off by more than 0.05."
                  + " Run at least %.0f times as many steps.",
              Math.ceil(Math.pow(largest / LARGEST_ERROR, 2))));
    }
    if (error == null) {
      return List.of(
          Code.ROUGH_LOG_Z.of("The ladder gives no figure for log Z. Allow more steps or rungs."));
    }
    double excess = error / LARGEST_LOG_Z_ERROR / Math.sqrt(Math.max(1, means.size() / 1000.0));
    return excess <= 1
        ? List.of()
        : List.of(
            Code.ROUGH_LOG_Z.says(
                "log Z has a standard error of %.3f, so the ladder has weighed its rungs only"
                    + " roughly. Run at least %.0f times as many steps.",
                error, Math.ceil(excess * excess)));
  }

  @Override
  public Chain start(Plan plan, int index) {
    Randomness random = plan.settings().seeds().chain(index);
    int[] counts =
        tuned.isEmpty()
            ? Dispersal.start(settings, index, random)
            : new int[settings.density().dimension()];
    int[][] snapshots =
        tuned.isEmpty()
            ? Tuning.snapshotsNear(tempering, counts, method.rungs().length)
            : tuned.get(index);
    return new LadderChain(
        plan,
        index,
        random,
        counts,
        new Ladder(tempering, method.rungs(), snapshots, counts, random));
  }

  @Override
  public @Nullable LogZ logZ(List<Chain> chains) {
    double held = settings.target().heldLogFactorials();
    LogZ ratio = LogZ.of(ladder(chains).logbooks());
    return ratio == null
        ? null
        : new LogZ(ratio.value() + (tempering.logZOfReference() - held), ratio.error());
  }

  @Override
  public LadderFindings ladder(List<Chain> chains) {
    return new LadderFindings(
        method.rungs(),
        chains.stream().map(chain -> ((LadderChain) chain).ladder().logbook()).toList());
  }
}
