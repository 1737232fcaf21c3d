package org.sojourn.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Layout;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.Estimator;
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
  private final List<Estimator> estimators;
  private final Pool pool;
  private final int size;
  private final Worst worst = new Worst();
  private final List<Estimate> estimates = new ArrayList<>();
  private final List<List<Estimate>> marginals = new ArrayList<>();

  Summary(Plan plan, List<Chain> chains) {
    this.plan = plan;
    this.chains = chains;
    layout = plan.target.layout();
    size = plan.target.density().dimension();
    estimators = chains.stream().map(Chain::estimator).toList();
    pool = new Pool(estimators);
    for (int v = 0; v < layout.size(); v++) {
      addVariable(v, layout.starts()[v], layout.starts()[v + 1], layout.base()[v]);
    }
  }

  Worst worst() {
    return worst;
  }

  private void addVariable(int variable, int from, int to, int base) {
    Estimate[] byState = new Estimate[layout.isCategorical() ? layout.states()[variable] : 0];
    Arrays.setAll(byState, state -> Estimate.exactly(state == base ? 1 : 0));
    Estimate value = Estimate.exactly(base);
    for (int c = from; c < to; c++) {
      Estimate component = pool.estimate(c);
      worst.add(variable, component);
      value = component.scaled(layout.step()[c], base);
      if (layout.isCategorical()) {
        byState[base + layout.step()[c]] = component;
        byState[base] = component.scaled(-1, 1);
      }
    }
    if (to - from > 1) {
      value = pool.exclusiveSum(from, to, c -> layout.step()[c]).scaled(1, base);
      byState[base] = pool.exclusiveSum(from, to, c -> 1).scaled(-1, 1);
    }
    estimates.add(value);
    if (layout.isCategorical()) {
      marginals.add(List.of(byState));
    }
  }

  Result result(long burned, long steps, boolean done) {
    double scale = plan.target.energyScale();
    Estimate energy = pool.estimate(size).scaled(scale, 0);
    Map<String, Estimate> averages = new LinkedHashMap<>();
    plan.options
        .functions
        .keySet()
        .forEach(name -> averages.put(name, pool.estimate(size + 1 + averages.size())));
    Map<String, Estimate> blocking = new LinkedHashMap<>();
    for (int c = 0; plan.target.density().reportsBlocking() && c < size; c++) {
      blocking.put(
          layout.labels().get(layout.variableOf(c)), pool.estimate(size + 1 + averages.size() + c));
    }
    double essMin = worst.ess(chains.size());
    double slowestTime = (double) steps * chains.size() / essMin;
    MultivariateEss multivariate = MultivariateEss.of(estimators, slowestTime);
    Double rhat = worst.rhat();
    if (energy.rhat() != null && (rhat == null || energy.rhat() > rhat)) {
      rhat = energy.rhat();
    }
    boolean unmixed =
        multivariate.ess() != null && ((rhat != null && rhat > UNMIXED_RHAT) || essMin == 0);
    Verdict verdict = new Verdict(plan, worst, pool.totalBlocks());
    verdict.checkMixing(energy);
    verdict.checkMarginals(marginals);
    verdict.checkBatches(multivariate, slowestTime);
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
        traces);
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
