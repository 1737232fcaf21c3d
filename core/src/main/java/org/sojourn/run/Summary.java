package org.sojourn.run;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Density;
import org.sojourn.density.Layout;
import org.sojourn.density.Starts;
import org.sojourn.density.State;
import org.sojourn.exact.Solution;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.Estimator;
import org.sojourn.stats.LogZ;
import org.sojourn.stats.Measured;
import org.sojourn.stats.MultivariateEss;
import org.sojourn.stats.Pool;
import org.sojourn.stats.Scatter;
import org.sojourn.stats.Worst;

/** Reads the chains' estimators in terms of the user's variables. */
final class Summary {
  /** Past this R-hat the multivariate ESS describes one mode, not the target, and is withheld. */
  private static final double UNMIXED_RHAT = 1.1;

  private final Plan plan;
  private final Layout layout;
  private final List<Chain> chains;
  private final List<Measured> estimators;
  private final Sampling sampling;
  private final Climb climb;
  private final Estimate energy;
  private final Unseen unseen;
  private final @Nullable Solution solution;
  private final IntArrayList constants = new IntArrayList();
  private final Pool pool;
  private final int size;
  private final Worst worst = new Worst();
  private final List<Estimate> estimates = new ArrayList<>();
  private final List<List<Estimate>> marginals = new ArrayList<>();

  Summary(Sampling sampling) {
    this.sampling = sampling;
    plan = sampling.plan;
    chains = sampling.chains;
    climb = Climb.of(sampling);
    layout = plan.target.layout();
    size = plan.target.density().dimension();
    estimators = chains.stream().map(Chain::measured).toList();
    pool = new Pool(estimators.stream().map(Measured::series).toList());
    solution =
        plan.isExact()
            ? requireNonNull(plan.dynamics.elimination()).solve(plan.options.seed)
            : null;
    Estimate sampled = pool.estimate(size);
    energy =
        (solution == null ? sampled : sampled.computed(solution.energy(), sampled.variance()))
            .scaled(plan.target.energyScale(), 0);
    for (int v = 0; v < layout.size(); v++) {
      addVariable(v, layout.starts()[v], layout.starts()[v + 1], layout.base()[v]);
    }
    unseen = Unseen.of(sampling, pool, climb, constants.toIntArray());
  }

  /** The variables' means, or a factor graph's marginals, and then the energy. */
  List<Estimate> figures() {
    return Stream.concat(
            marginals.isEmpty() ? estimates.stream() : marginals.stream().flatMap(List::stream),
            Stream.of(energy))
        .toList();
  }

  /** In rough nanoseconds. */
  double work() {
    return (double) sampling.steps * chains.size() * plan.stepCost;
  }

  Unseen unseen() {
    return unseen;
  }

  long roundTrips() {
    return climb.roundTrips();
  }

  /** It is 0 for stuck chains, and the number of steps if nothing had to move. */
  double essMin() {
    return unseen.stuck()
        ? 0
        : Double.isFinite(worst.ess()) ? worst.ess() : (double) sampling.steps * chains.size();
  }

  @Nullable Double rhatMax() {
    Double rhat = worst.rhat();
    return energy.rhat() != null && (rhat == null || energy.rhat() > rhat) ? energy.rhat() : rhat;
  }

  /** The verdict on how the chains mixed. */
  Verdict verdict() {
    Verdict verdict = new Verdict(plan, worst, essMin(), pool.totalBlocks());
    if (solution == null) {
      verdict.checkUnseen(unseen);
      verdict.checkMixing(energy);
      verdict.checkLadder(climb, estimates);
      verdict.checkMarginals(marginals);
    }
    return verdict;
  }

  /** For a route that shares no link, what was averaged is Erlang's formula itself. */
  private Estimate blocking(int route, Estimate sampled) {
    return plan.request.density.isAlone(route) && sampled.variance() == 0 && sampled.mean() > 0
        ? Estimate.exactly(sampled.mean())
        : sampled;
  }

  private BestState best() {
    Density density = plan.request.density;
    State lowest =
        (solution != null
                ? Stream.of(solution.best().clone())
                : chains.stream()
                    .map(
                        chain ->
                            Double.isFinite(chain.best().energy())
                                ? chain.best().counts().clone()
                                : chain.counts()))
            .map(counts -> Starts.descended(density, counts))
            .min(Comparator.comparingDouble(State::energy))
            .orElseThrow();
    int[] values = new int[layout.size()];
    layout.read(lowest.counts(), values);
    return new BestState(lowest.energy() * plan.target.energyScale() + 0.0, values);
  }

  private void addVariable(int variable, int from, int to, int base) {
    Estimate[] byState = new Estimate[layout.isCategorical() ? layout.states()[variable] : 0];
    Arrays.setAll(byState, state -> Estimate.exactly(state == base ? 1 : 0));
    Estimate value = Estimate.exactly(base);
    for (int c = from; c < to; c++) {
      Estimate component = pool.estimate(c);
      worst.add(variable, component);
      if (component.variance() == 0) {
        constants.add(c);
      }
      component = computed(component, c, c + 1, any -> 1);
      value = component.scaled(layout.step()[c], base);
      if (layout.isCategorical()) {
        byState[base + layout.step()[c]] = component;
        byState[base] = component.scaled(-1, 1);
      }
    }
    if (to - from > 1) {
      value =
          computed(
                  pool.exclusiveSum(from, to, c -> layout.step()[c]),
                  from,
                  to,
                  c -> layout.step()[c])
              .scaled(1, base);
      byState[base] = computed(pool.exclusiveSum(from, to, c -> 1), from, to, c -> 1).scaled(-1, 1);
    }
    estimates.add(value);
    if (layout.isCategorical()) {
      marginals.add(List.of(byState));
    }
  }

  /** A weighted sum of exclusive components: as it was sampled, unless the run is exact. */
  private Estimate computed(Estimate sampled, int from, int to, IntToDoubleFunction weight) {
    if (solution == null) {
      return sampled;
    }
    double[] means = solution.means();
    double total = Math.max(1, Arrays.stream(means, from, to).sum());
    double mean =
        IntStream.range(from, to).mapToDouble(c -> means[c] * weight.applyAsDouble(c)).sum()
            / total;
    double square =
        IntStream.range(from, to)
                .mapToDouble(c -> means[c] * Math.pow(weight.applyAsDouble(c), 2))
                .sum()
            / total;
    return sampled.computed(mean, Math.max(0, square - mean * mean));
  }

  Result result(boolean done) {
    double scale = plan.target.energyScale();
    long steps = sampling.steps;
    long burned = sampling.burned;
    Map<String, Estimate> averages = new LinkedHashMap<>();
    plan.options
        .functions
        .keySet()
        .forEach(name -> averages.put(name, pool.estimate(size + 1 + averages.size())));
    Map<String, Estimate> blocking = new LinkedHashMap<>();
    for (int c = 0; plan.target.density().reportsBlocking() && c < size; c++) {
      blocking.put(
          layout.labels().get(layout.variableOf(c)),
          blocking(c, pool.estimate(size + 1 + averages.size() + c)));
    }
    double essMin = essMin();
    double slowestTime = (double) steps * chains.size() * plan.walkers() / essMin;
    MultivariateEss multivariate = MultivariateEss.of(estimators, slowestTime);
    Double rhat = rhatMax();
    boolean unmixed =
        multivariate.ess() != null && ((rhat != null && rhat > UNMIXED_RHAT) || essMin == 0);
    Verdict verdict = verdict();
    if (!unmixed) {
      verdict.checkBatches(multivariate, slowestTime);
    }
    LogZ logZ = solution == null ? climb.logZ() : new LogZ(solution.logZ(), 0.0);
    verdict.noteUnseenBlocking(blocking, unseen);
    verdict.checkEnding(burned, done, chains.stream().anyMatch(Chain::drawsWereCut));
    List<double[]> traces =
        pool.traces(size).stream()
            .map(trace -> Arrays.stream(trace).map(e -> e * scale).toArray())
            .toList();
    return new Result(
        plan.dynamics.kind(),
        plan.kernel.name(),
        steps,
        burned,
        chains.size(),
        plan.options.seed,
        layout.labels(),
        Collections.unmodifiableList(estimates),
        Collections.unmodifiableList(marginals),
        Collections.unmodifiableMap(blocking),
        Collections.unmodifiableMap(averages),
        energy,
        covariance(multivariate.states()),
        unmixed ? null : multivariate.ess(),
        unmixed ? "the chains have not mixed" : multivariate.reason(),
        multivariate.ess(),
        essMin,
        rhat,
        multivariate.batch(),
        chains.stream().mapToDouble(Chain::cpuSeconds).sum(),
        verdict.warnings(),
        verdict.notes(),
        traces,
        plan.walkers(),
        best(),
        logZ == null ? null : logZ.value(),
        logZ == null ? null : logZ.error(),
        climb.rungs(),
        climb.roundTrips(),
        climb.paths(),
        solution != null,
        solution == null
                && (!constants.isEmpty()
                    || blocking.values().stream().anyMatch(route -> route.mcse() == null))
            ? unseen.bound()
            : null);
  }

  private double @Nullable [][] covariance(@Nullable Scatter states) {
    if (states == null || layout.size() > 2 * Estimator.MAX_COVARIANCE_SIZE) {
      return null;
    }
    int[] owner = IntStream.range(0, size).map(layout::variableOf).toArray();
    double[][] covariance = new double[layout.size()][layout.size()];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        covariance[owner[i]][owner[j]] +=
            states.covariance(i, j) * layout.step()[i] * layout.step()[j];
      }
    }
    return covariance;
  }
}
