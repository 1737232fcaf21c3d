package org.sojourn.engine.kinds;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.Finding;
import org.sojourn.density.Density;
import org.sojourn.engine.Chain;
import org.sojourn.engine.Engine;
import org.sojourn.engine.Method;
import org.sojourn.engine.PathChain;
import org.sojourn.engine.Plan;
import org.sojourn.exact.Elimination;
import org.sojourn.exact.Solution;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Outputs;
import org.sojourn.plan.Pace;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.LogZ;
import org.sojourn.stats.observe.Observables;

/** Computes the answer by elimination, and makes independent draws for what it does not compute. */
record ExactEngine(Method method, Dynamics dynamics, Solution solution, Pace pace)
    implements Engine {
  /** Enough for a rough covariance and a trace of the energy, which every result holds. */
  private static final int FEWEST_DRAWS = 100;

  static Engine of(Forms forms, Method method) {
    Settings settings = forms.settings;
    Density density = settings.density();
    Outputs outputs = settings.outputs();
    double cost = 30 + density.dimension() * density.visitCost();
    Pace full =
        Pace.of(
            cost,
            Budgets.EXACT_DRAWS,
            Pace.FEWEST_SWEEPS,
            WalkerEngine.SHORTEST_ROUND,
            true,
            Pace.Ending.COMPUTED);
    long steps =
        outputs.covariance()
                || outputs.observables() != null
                || !outputs.functions().isEmpty()
                || outputs.drawSpacing().isPresent()
            ? full.defaultSteps()
            : FEWEST_DRAWS;
    if (outputs.draws() != null) {
      steps =
          Math.max(
              steps,
              settings.length().reads().isPresent()
                  ? settings.readsInChain()
                  : outputs.drawCount());
    }
    return new ExactEngine(
        method,
        forms.dynamics(method),
        forms
            .chosenElimination()
            .solve(settings.seeds().seed(), settings.deadline().withoutLimit()),
        new Pace(cost, steps, full.roundSteps(), 0, full.ending()));
  }

  @Override
  public Motion motion() {
    return Motion.NONE;
  }

  @Override
  public List<Finding> findings(List<Chain> chains, List<Estimate> means) {
    return List.of();
  }

  @Override
  public LogZ logZ(List<Chain> chains) {
    return new LogZ(solution.logZ(), 0.0);
  }

  @Override
  public Estimate energy(Estimate sampled, double steps) {
    return sampled.computed(solution.energy(), sampled.variance(), steps);
  }

  @Override
  public Estimate sum(
      Estimate sampled, double steps, int from, int to, IntToDoubleFunction weight) {
    double[] means = solution.means();
    double total = Math.max(1, Arrays.stream(means, from, to).sum());
    IntToDoubleFunction moment =
        power ->
            IntStream.range(from, to)
                    .mapToDouble(c -> means[c] * Math.pow(weight.applyAsDouble(c), power))
                    .sum()
                / total;
    double mean = moment.applyAsDouble(1);
    return sampled.computed(mean, Math.max(0, moment.applyAsDouble(2) - mean * mean), steps);
  }

  @Override
  public double repeats(double steps) {
    return solution.pool() == 0 ? 1 : 1 + steps / solution.pool();
  }

  @Override
  public Stream<int[]> lowest(List<Chain> chains) {
    return Stream.of(solution.best());
  }

  @Override
  public Chain start(Plan plan, int index) {
    Settings settings = plan.settings();
    Randomness random = settings.seeds().chain(index);
    int[] counts = settings.density().firstState();
    // An overlap pairs neighbouring chains, which must not pick the same draw from a pool.
    Observables observed = settings.outputs().observables();
    Elimination whole = requireNonNull(dynamics.elimination());
    Dynamics own =
        observed != null && observed.overlap()
            ? new Dynamics(
                method.sampler(),
                null,
                null,
                dynamics.redraw(),
                whole.half(index % 2),
                null,
                null,
                false)
            : dynamics;
    return new PathChain(
        plan,
        index,
        random,
        counts,
        own.start(settings.density(), settings.kernel(), counts, random, true, null));
  }
}
