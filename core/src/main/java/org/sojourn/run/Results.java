package org.sojourn.run;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Layout;
import org.sojourn.density.Starts;
import org.sojourn.density.State;
import org.sojourn.engine.Chain;
import org.sojourn.engine.LadderFindings;
import org.sojourn.engine.Plan;
import org.sojourn.engine.Sampling;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.Estimator;
import org.sojourn.stats.LogZ;
import org.sojourn.stats.MultivariateEss;
import org.sojourn.stats.covariance.Scatter;
import org.sojourn.target.Target;
import org.sojourn.verdict.Summary;
import org.sojourn.verdict.Verdict;

/** Puts what a run found into the form that users get. */
final class Results {
  /** Past this R-hat the multivariate ESS describes one mode, not the target, and is withheld. */
  private static final double UNMIXED_RHAT = 1.1;

  private Results() {}

  static Result of(Summary summary, Verdict verdict, boolean done) {
    Sampling sampling = summary.sampling;
    Plan plan = sampling.plan;
    Target target = plan.target();
    boolean computed = plan.engine().computes();
    double slowestTime = summary.steps() * plan.engine().walkers() / verdict.essMin();
    MultivariateEss multivariate =
        MultivariateEss.of(sampling.chains.stream().map(Chain::measured).toList(), slowestTime);
    if (multivariate.ess() == null && multivariate.states() != null && computed) {
      // Too few draws to estimate it from, but independent draws are their own ESS.
      multivariate = new MultivariateEss(summary.steps(), null, multivariate.states(), 1);
    }
    Double ess = multivariate.ess() == null ? null : multivariate.ess() / summary.repeats();
    Double rhat = summary.rhatMax();
    boolean unmixed =
        !computed
            && multivariate.ess() != null
            && ((rhat != null && rhat > UNMIXED_RHAT) || verdict.essMin() == 0);
    if (!unmixed && !computed) {
      verdict.checkBatches(multivariate, slowestTime);
    }
    Map<String, Estimate> blocking = summary.blocking();
    verdict.noteUnseenBlocking(blocking);
    verdict.checkEnding(done);
    LogZ logZ = summary.logZ();
    boolean unseen =
        summary.hasConstants()
            || blocking.values().stream().anyMatch(route -> route.mcse() == null);
    return new Result(
        plan.engine().method().sampler(),
        plan.settings().kernel().name(),
        sampling.steps,
        sampling.burned,
        sampling.chains.size(),
        plan.settings().seeds().seed(),
        target.labels(),
        Collections.unmodifiableList(summary.estimates),
        // A user's own model gives the same figures whichever engine ran it.
        target.layout().lowest().length > 0
            ? List.of()
            : Collections.unmodifiableList(summary.marginals),
        blocking,
        summary.averages(),
        summary.energy,
        covariance(target.layout(), multivariate.states()),
        unmixed ? null : ess,
        unmixed ? "the chains have not mixed" : multivariate.reason(),
        ess,
        verdict.essMin(),
        rhat,
        multivariate.batch(),
        sampling.chains.stream().mapToDouble(Chain::cpuSeconds).sum(),
        verdict.findings(),
        summary.energyTraces(),
        plan.engine().walkers(),
        best(summary),
        logZ == null ? null : logZ.value(),
        logZ == null ? null : logZ.error(),
        rungs(target, summary.ladder),
        summary.ladder.roundTrips(),
        summary.ladder.paths(),
        verdict.isExact(),
        !computed && unseen ? verdict.unseenBound() : null,
        summary.observables,
        Selections.of(summary));
  }

  private static List<Rung> rungs(Target target, LadderFindings ladder) {
    double[] places = ladder.places();
    return IntStream.range(0, places.length)
        .mapToObj(
            k ->
                new Rung(
                    places[k] * target.beta(),
                    target.energyOf(ladder.energy(k)),
                    places[k] * places[k] * ladder.variance(k),
                    ladder.swapRate(k)))
        .toList();
  }

  private static BestState best(Summary summary) {
    Target target = summary.sampling.plan.target();
    AtomicInteger tried = new AtomicInteger();
    State lowest =
        summary
            .sampling
            .lowest()
            .map(int[]::clone)
            .takeWhile(counts -> tried.getAndIncrement() == 0 || !summary.deadline.hasPassed())
            .map(counts -> Starts.descended(target.density(), counts, summary.deadline))
            .min(Comparator.comparingDouble(State::energy))
            .orElseThrow();
    int[] values = new int[target.size()];
    target.layout().read(lowest.counts(), values);
    return new BestState(target.energyOf(lowest.energy()) + 0.0, values);
  }

  private static double @Nullable [][] covariance(Layout layout, @Nullable Scatter states) {
    if (states == null || layout.size() > 2 * Estimator.MAX_COVARIANCE_SIZE) {
      return null;
    }
    int[] owner = IntStream.range(0, layout.step().length).map(layout::variableOf).toArray();
    double[][] covariance = new double[layout.size()][layout.size()];
    for (int i = 0; i < owner.length; i++) {
      for (int j = 0; j < owner.length; j++) {
        covariance[owner[i]][owner[j]] +=
            states.covariance(i, j) * layout.step()[i] * layout.step()[j];
      }
    }
    return covariance;
  }
}
