package org.sojourn.run;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sojourn.Finding;
import org.sojourn.Internal;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.stats.Estimate;

/**
 * What a run found. Read {@link #warnings} first. Only Sojourn makes results, and later releases
 * may add components.
 *
 * @param steps the steps kept from each chain
 * @param estimates each variable's mean, in its own coding
 * @param marginals for a factor graph, each variable's probability of each state; otherwise empty
 * @param blocking for a loss network, each free route's blocking probability; otherwise empty
 * @param averages the functions given to {@link Options#average}
 * @param energy E for an energy model, and −log f otherwise
 * @param covariance the variables' covariance, or null past 1,024 components
 * @param ess the paper's multivariate ESS over all chains, or null with an {@code essReason}
 * @param uncheckedEss the same figure even where the chains disagree, which makes it meaningless
 * @param essMin the worst component's ESS, which is 0 for a stuck chain
 * @param batch the steps in a batch of the multivariate ESS
 * @param cpuSeconds the CPU time of the sampling threads after burn-in, estimators included
 * @param findings its warnings and its notes
 * @param energyTraces each chain's mean energy over successive stretches of the run
 * @param walkers the walkers in each chain
 * @param logZ the natural log of the normaliser, or null where it is not known
 * @param logZMcse its standard error
 * @param ladder the rungs from the reference to the target, or empty without a ladder
 * @param roundTrips replicas' trips from the reference to the target and back, over all chains
 * @param replicaPaths the rungs that a few replicas visited, at even intervals from the start
 * @param exact whether the means, marginals, energy and log Z were computed, not sampled
 * @param unseenBound with 95% confidence, the most probability that a value or a blocking which was
 *     never seen can have; null if there is none
 * @param observables what {@link Options#observe} asked for, by name
 * @param selection for a regression, what it says about the predictors; otherwise null
 */
public record Result(
    SamplerKind sampler,
    String kernel,
    long steps,
    long burnIn,
    int chains,
    long seed,
    List<String> labels,
    List<Estimate> estimates,
    List<List<Estimate>> marginals,
    Map<String, Estimate> blocking,
    Map<String, Estimate> averages,
    Estimate energy,
    double @Nullable [][] covariance,
    @Nullable Double ess,
    @Nullable String essReason,
    @Nullable Double uncheckedEss,
    double essMin,
    @Nullable Double rhatMax,
    long batch,
    double cpuSeconds,
    List<Finding> findings,
    List<double[]> energyTraces,
    int walkers,
    BestState best,
    @Nullable Double logZ,
    @Nullable Double logZMcse,
    List<Rung> ladder,
    long roundTrips,
    List<double[]> replicaPaths,
    boolean exact,
    @Nullable Double unseenBound,
    Map<String, Estimate> observables,
    @Nullable Selection selection) {
  @Internal
  public Result {}

  /** Why the run should not be trusted, and what to try; empty when it can be. */
  public List<String> warnings() {
    return Finding.texts(findings, true);
  }

  /** What else a reader should know. */
  public List<String> notes() {
    return Finding.texts(findings, false);
  }
}
