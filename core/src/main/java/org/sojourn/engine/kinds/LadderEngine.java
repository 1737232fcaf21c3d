package org.sojourn.engine.kinds;


import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.sojourn.density.Layout;
import org.sojourn.engine.Chain;
import org.sojourn.engine.Dispersal;
import org.sojourn.engine.Engine;
import org.sojourn.engine.LadderFindings;
import org.sojourn.engine.Method;
import org.sojourn.engine.Plan;
import org.sojourn.engine.Workers;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.ladder.Ladder;
import org.sojourn.ladder.Tempering;
import org.sojourn.ladder.Tuning;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Pace;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.walkers.WalkerModel;

/**
 * A ladder of temperatures in each chain. A step is a sweep of every rung.
 *
 * @param tuned each chain's states at the end of tuning, or empty to start afresh
 */
public record LadderEngine(
    Settings settings, Method method, Tempering tempering, List<int[][]> tuned) implements Engine {
  private static final int WATCHED_PAIRS = 32;

  public static LadderEngine of(Forms forms, Method method) {
    Settings settings = forms.settings;
    WalkerModel model = method.walkers() > 1 ? forms.forWalkers(method.walkers()).model() : null;
    return new LadderEngine(
        settings,
        method,
        Tempering.of(settings.density(), forms.dynamics(method), settings.kernel(), model),
        List.of());
  }

  /**
   * The same with its rungs placed, after this much work for each chain, in rounds of at most this
   * many steps.
   */
  public LadderEngine tune(Workers workers, int chains, double work, long longestRound) {
    List<Randomness> streams =
        IntStream.range(0, chains).mapToObj(settings.seeds()::tuning).toList();
    Tuning tuning =
        new Tuning(
            tempering,
            settings.rungs(),
            workers.map(chains, chain -> Dispersal.start(settings, chain, streams.get(chain))),
            streams);
    while (tuning.wantsRound(work, longestRound)) {
      workers.forEach(chains, tuning::run);
      tuning.adapt();
    }
    return new LadderEngine(
        settings,
        method.withRungs(tuning.rungs()).having(List.of(tuning.lowest())),
        tempering,
        tuning.snapshots());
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
  public Set<Check> checks() {
    return Set.of(Check.MIXING, Check.ROUND_TRIPS);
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
  public LadderFindings ladder(List<Chain> chains) {
    Layout layout = settings.target().layout();
    // A clamped count keeps its 1/y! in Z.
    double held = layout.isCategorical() ? 0 : Dense.logFactorials(layout.base());
    return new LadderFindings(
        method.rungs(),
        chains.stream().map(chain -> ((LadderChain) chain).logbook()).toList(),
        tempering.logZOfReference() - held);
  }
}
