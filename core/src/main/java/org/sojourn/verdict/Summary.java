package org.sojourn.verdict;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.density.Layout;
import org.sojourn.density.Subsets;
import org.sojourn.engine.Chain;
import org.sojourn.engine.Engine;
import org.sojourn.engine.LadderFindings;
import org.sojourn.engine.Sampling;
import org.sojourn.plan.Settings;
import org.sojourn.stats.Blocks;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.LogZ;
import org.sojourn.stats.Pool;
import org.sojourn.stats.Worst;
import org.sojourn.stats.observe.Observables;
import org.sojourn.stats.observe.ObservedFigures;
import org.sojourn.stats.subsets.SubsetPool;
import org.sojourn.target.Target;

/** Reads the chains' estimators in terms of the user's variables. It samples nothing. */
public final class Summary {
  /** An inclusion with less variance is too near 0 or 1 for its ESS and R-hat to matter. */
  private static final double ALL_BUT_CERTAIN = 1e-6;

  public final Sampling sampling;

  /** Ends the checks and the descents that follow the summary. */
  public final Deadline deadline;

  public final LadderFindings ladder;
  public final Estimate energy;

  public final List<Estimate> estimates = new ArrayList<>();
  public final List<List<Estimate>> marginals = new ArrayList<>();
  public final Map<String, Estimate> observables;

  /** Null unless the chains sampled subsets. */
  public final @Nullable SubsetPool subsets;

  final IntArrayList constants = new IntArrayList();
  final Engine engine;
  final Pool pool;
  final Estimate minusLogF;
  final Worst worst = new Worst();

  /**
   * The components' conditional probabilities, whose means have less noise than their own; or null.
   */
  private final @Nullable Pool conditionals;

  private final Target target;
  private final Layout layout;
  private final int size;

  public Summary(Sampling sampling) {
    this.sampling = sampling;
    deadline = sampling.plan.settings().deadline().fromNow(0.1, 0.35);
    target = sampling.plan.target();
    layout = target.layout();
    size = target.density().dimension();
    engine = sampling.plan.engine();
    ladder = engine.ladder(sampling.chains);
    boolean hurried =
        deadline.isCancelled() && seconds(sampling.plan.settings(), engine.walkers()) > 1;
    pool =
        new Pool(
            sampling.chains.stream().map(chain -> chain.measured().series()).toList(), !hurried);
    conditionals =
        sampling.chains.get(0).conditionals() == null
            ? null
            : new Pool(
                sampling.chains.stream()
                    .map(chain -> requireNonNull(chain.conditionals()))
                    .toList());
    minusLogF = engine.energy(sampled(size), steps());
    energy = minusLogF.scaled(target.energyScale(), target.energyOf(0));
    observables = observed();
    Subsets offered = target.density().subsets();
    subsets =
        offered == null || engine.computes()
            ? null
            : new SubsetPool(
                offered,
                sampling.chains.stream().map(chain -> requireNonNull(chain.subsets())).toList());
    for (int v = 0; v < layout.size(); v++) {
      if (subsets == null || layout.starts()[v] == layout.starts()[v + 1]) {
        addVariable(v, layout.starts()[v], layout.starts()[v + 1], layout.base()[v]);
      } else {
        addInclusion(v, subsets.inclusion(v));
      }
    }
  }

  /** Roughly the seconds that summing up a run with so many walkers in each chain takes. */
  public static double seconds(Settings settings, int walkers) {
    return 1e-9 * settings.density().dimension() * settings.chains() * (150 + 25.0 * walkers);
  }

  private Map<String, Estimate> observed() {
    Observables wanted = sampling.plan.settings().outputs().observables();
    if (wanted == null) {
      return Map.of();
    }
    Map<String, Estimate> figures =
        new LinkedHashMap<>(
            ObservedFigures.of(
                wanted,
                target,
                sampling.chains.stream().map(chain -> requireNonNull(chain.moments())).toList(),
                minusLogF.scaled(
                    target.ownEnergyScale(), -target.logConstant() * target.ownEnergyScale())));
    // Each of an overlap's two draws comes from half of the pool.
    figures.replaceAll(
        (name, figure) ->
            name.equals("energy_per_site")
                ? figure
                : figure.diluted(
                    name.matches("overlap_(squared|binder)") ? 2 * repeats() - 1 : repeats()));
    return Collections.unmodifiableMap(figures);
  }

  /**
   * Draws that are picked from a pool hold the pool's own error too. This many are worth one fresh
   * draw.
   */
  public double repeats() {
    return engine.repeats(steps());
  }

  private Estimate sampled(int series) {
    return pool.estimate(series).diluted(repeats());
  }

  /** The variables' means, or a factor graph's marginals, and then the energy. */
  public List<Estimate> figures() {
    return Stream.concat(
            marginals.isEmpty() ? estimates.stream() : marginals.stream().flatMap(List::stream),
            Stream.of(energy))
        .toList();
  }

  /** The steps of all the chains. */
  public double steps() {
    return (double) sampling.steps * sampling.chains.size();
  }

  /** The time that all the chains cover. */
  double windows() {
    return pool.timePerChain() * sampling.chains.size();
  }

  public @Nullable Double rhatMax() {
    Double rhat = worst.rhat();
    return energy.rhat() != null && (rhat == null || energy.rhat() > rhat) ? energy.rhat() : rhat;
  }

  public @Nullable LogZ logZ() {
    LogZ level = engine.logZ(sampling.chains);
    return level == null ? null : new LogZ(level.value() + target.logConstant(), level.error());
  }

  /**
   * Roughly how far rounding may have moved log f. Elimination keeps a table's entries apart, so
   * only the likely ones count there.
   */
  double rounding() {
    boolean byEntries = engine.computes() && layout.isCategorical();
    double typical = Math.abs(minusLogF.mean());
    double terms =
        Math.max(target.largestGivenTerm(), byEntries ? 0 : target.density().largestTerm());
    // A huge constant costs log Z only digits that its own size hides, unless it was cancelled.
    double constant = target.largestGivenConstant();
    boolean cancelled = constant > 1e3 * Math.abs(minusLogF.mean() - target.logConstant());
    return Math.ulp(Math.max(Math.max(typical, terms), cancelled ? constant : 0));
  }

  /** The products of pairs of spins that the engine watches, which a mirror image leaves alone. */
  Worst pairProducts() {
    Worst products = new Worst();
    List<Blocks> chains =
        sampling.chains.stream()
            .map(Chain::pairProducts)
            .filter(series -> series != null && series.blocks() > 1)
            .toList();
    if (!chains.isEmpty()) {
      Pool pooled = new Pool(chains);
      IntStream.range(0, engine.watchedPairs().length / 2)
          .forEach(pair -> products.add(pair, pooled.estimate(pair)));
    }
    return products;
  }

  /** Whether some component never moved. */
  public boolean hasConstants() {
    return !constants.isEmpty();
  }

  /** Of the user's functions. */
  public Map<String, Estimate> averages() {
    Map<String, Estimate> averages = new LinkedHashMap<>();
    sampling
        .plan
        .settings()
        .outputs()
        .functions()
        .keySet()
        .forEach(name -> averages.put(name, sampled(size + 1 + averages.size())));
    return Collections.unmodifiableMap(averages);
  }

  /** A loss network's blocking, by route. */
  public Map<String, Estimate> blocking() {
    Map<String, Estimate> blocking = new LinkedHashMap<>();
    int first = size + 1 + sampling.plan.functions().size();
    for (int route = 0; target.density().reportsBlocking() && route < size; route++) {
      Estimate sampled = pool.estimate(first + route);
      // For a route that shares no link, what was averaged is Erlang's formula itself.
      boolean known =
          target.density().isAlone(route) && sampled.variance() == 0 && sampled.mean() > 0;
      blocking.put(
          layout.labels().get(layout.variableOf(route)),
          known ? Estimate.exactly(sampled.mean()) : sampled);
    }
    return Collections.unmodifiableMap(blocking);
  }

  /** Each chain's mean energy over successive stretches. */
  public List<double[]> energyTraces() {
    return pool.traces(size).stream()
        .map(trace -> Arrays.stream(trace).map(target::energyOf).toArray())
        .toList();
  }

  private void addInclusion(int variable, Estimate inclusion) {
    estimates.add(inclusion);
    if (inclusion.variance() > ALL_BUT_CERTAIN) {
      worst.add(variable, inclusion);
    }
  }

  private void addVariable(int variable, int from, int to, int base) {
    Estimate[] byState = new Estimate[layout.isCategorical() ? layout.states()[variable] : 0];
    int origin = layout.stateOf(variable, base);
    Arrays.setAll(byState, state -> Estimate.exactly(state == origin ? 1 : 0));
    Estimate value = Estimate.exactly(base);
    for (int c = from; c < to; c++) {
      Estimate component = sampled(c);
      worst.add(variable, component);
      if (component.variance() == 0) {
        constants.add(c);
      }
      component = engine.sum(sharpened(component, c, c + 1, any -> 1), steps(), c, c + 1, any -> 1);
      value = component.scaled(layout.step()[c], base);
      if (layout.isCategorical()) {
        byState[origin + layout.step()[c]] = component;
        byState[origin] = component.scaled(-1, 1);
      }
    }
    if (to - from > 1) {
      value = sum(from, to, c -> layout.step()[c]).scaled(1, base);
      byState[origin] = sum(from, to, c -> 1).scaled(-1, 1);
    }
    estimates.add(value);
    if (layout.isCategorical()) {
      marginals.add(List.of(byState));
    }
  }

  private Estimate sum(int from, int to, IntToDoubleFunction weight) {
    return engine.sum(
        sharpened(pool.exclusiveSum(from, to, weight), from, to, weight),
        steps(),
        from,
        to,
        weight);
  }

  /** The verdict still judges the states themselves. */
  private Estimate sharpened(Estimate sampled, int from, int to, IntToDoubleFunction weight) {
    return conditionals == null
        ? sampled
        : sampled.sharpenedBy(conditionals.exclusiveSum(from, to, weight));
  }
}
