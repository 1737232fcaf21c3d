package org.sojourn.verdict;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Layout;
import org.sojourn.engine.Chain;
import org.sojourn.engine.Engine;
import org.sojourn.engine.LadderFindings;
import org.sojourn.engine.Plan;
import org.sojourn.engine.Recorder;
import org.sojourn.kernel.Kernels;
import org.sojourn.plan.Length;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.LogZ;
import org.sojourn.stats.MultivariateEss;
import org.sojourn.stats.Worst;

/** Says why a run should not be trusted, and what to try next. */
public final class Verdict {
  /** Four standard errors of this size make 0.02. */
  public static final double LARGEST_MARGINAL_ERROR = 0.005;

  /** Each round trip brings one fresh draw of the modes. */
  private static final int FEWEST_ROUND_TRIPS = 100;

  /** Between modes, a mean with a larger error than this may be off by 0.05. */
  private static final double LARGEST_LADDER_ERROR = 0.015;

  /** Two of these make 0.05. It grows with the root of the size, past a thousand variables. */
  private static final double LARGEST_LOG_Z_ERROR = 0.025;

  /** Rounding that moves log f by less than this cannot be seen in any figure. */
  private static final double HARMLESS_ROUNDING = 1e-6;

  private final Plan plan;
  private final Worst products;
  private boolean exact;
  private final Worst worst;
  private final int chains;
  private final double essLimit;
  private final List<String> warnings = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  private final double essMin;
  private final Summary summary;
  private final UnseenValues unseen;
  private final int unforceable;
  private boolean contradicted;

  /**
   * Applies the checks that the run's engine names. This may sample a little, to force components
   * that never moved.
   */
  public static Verdict judge(Summary summary) {
    Verdict verdict = new Verdict(summary, UnseenValues.investigate(summary));
    if (verdict.applies(Engine.Check.MIXING)) {
      verdict.checkUnseen();
      verdict.checkMixing(summary.energy);
      verdict.checkObservables();
    }
    if (verdict.applies(Engine.Check.SPLIT_SUPPORT)) {
      verdict.checkSupport();
    }
    if (verdict.applies(Engine.Check.ROUND_TRIPS)) {
      verdict.checkLadder(summary.ladder, summary.estimates);
    }
    verdict.checkMarginals(summary.marginals);
    if (verdict.applies(Engine.Check.MIXING)) {
      verdict.checkEvidence();
      verdict.noteConstants();
    }
    return verdict;
  }

  private Verdict(Summary summary, UnseenValues unseen) {
    this.summary = summary;
    this.unseen = unseen;
    plan = summary.sampling.plan;
    unforceable =
        Probe.unforceable(
            plan.target().density(),
            summary.sampling.chains.get(0).counts(),
            summary.constants.toIntArray());
    worst = summary.worst;
    products = summary.pairProducts();
    double least = Math.min(worst.ess(), products.ess());
    essMin = unseen.stuck() ? 0 : Double.isFinite(least) ? least : summary.steps();
    chains = plan.settings().chains() * plan.engine().walkers();
    essLimit = worst.essLimit(summary.pool.totalBlocks());
    notes.addAll(plan.engine().method().notes());
    warnings.addAll(plan.engine().method().doubts());
    if (!plan.settings().kernelWasAsked() && Kernels.whyNoVectors() != null) {
      notes.add("The scalar kernel ran, because " + Kernels.whyNoVectors() + ".");
    }
  }

  private boolean applies(Engine.Check check) {
    return plan.engine().checks().contains(check);
  }

  /**
   * The worst component's ESS. It is 0 for stuck chains, and the number of steps if nothing had to
   * move.
   */
  public double essMin() {
    return essMin;
  }

  /** The windows that each walker has covered. */
  public double timePerWalker() {
    return summary.pool.timePerChain() / plan.engine().walkers();
  }

  /**
   * The windows that one walker needs for each effective draw of its slowest figure, the energy
   * included.
   */
  public double slowestTime() {
    return summary.pool.timePerChain()
        * plan.settings().chains()
        / Math.min(essMin, Objects.requireNonNullElse(summary.energy.ess(), essMin));
  }

  /**
   * With 95% confidence, the most probability that a value which was never seen can have, or null
   * if the run cannot say.
   */
  public @Nullable Double unseenBound() {
    return unseen.stuck() || contradicted || unforceable >= 0 ? null : unseen.bound();
  }

  /** Whether some state was met whose surroundings weigh more than the run's answer allows. */
  public boolean isContradicted() {
    return contradicted;
  }

  /** Whether a component that was forced to move led to a mode that the run never saw. */
  public boolean foundAnotherMode() {
    return unseen.probe().escaped() >= 0;
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  private void checkUnseen() {
    Probe probe = unseen.probe();
    if (probe.escaped() >= 0) {
      warn(
          "%s never moved, and once it was forced to, the chain did not come back. So the target"
              + " has a mode that this run has not weighed: %s.",
          label(plan.target().layout().variableOf(probe.escaped())), remedy());
    } else if (unseen.stuck()) {
      warn(
          "%,d component(s) never moved, such as %s, so the chain may be stuck. Run several chains"
              + " for longer, or %s.",
          worst.constants(), label(worst.constantAt()), remedy());
    }
  }

  private void checkEvidence() {
    List<int[]> met =
        Stream.concat(summary.sampling.lowest(), unseen.probe().met().stream()).toList();
    Evidence.Contradiction found =
        essMin > 0 ? new Evidence(summary, essMin, unseen.bound()).find(met) : null;
    contradicted = found != null;
    if (found != null) {
      warn(
          "The run has missed states that seem to hold at least %.2g%% of the probability, and that"
              + " differ from its own in %s. So the target has a mode that this run has not"
              + " weighed: %s.",
          Math.min(99, 100 * found.share()), label(found.variable()), remedy());
    } else if (warnings.isEmpty()) {
      Lockstep.warning(summary).ifPresent(warnings::add);
    }
  }

  private void noteConstants() {
    Probe probe = unseen.probe();
    if (unforceable >= 0) {
      String finding =
          label(plan.target().layout().variableOf(unforceable))
              + " never moved, and could not be forced to, so the run gives no bound for values"
              + " that it never saw.";
      if (plan.target().density().formula() == null) {
        notes.add(finding);
      } else {
        warn(
            "%s If it can take another value together with other variables, the support of f is not"
                + " downward closed, and the run is wrong. If it cannot, clamp it.",
            finding);
      }
    } else if (worst.constants() > 0 && unseenBound() != null) {
      notes.add(
          format(
              "%,d component(s), such as %s, kept one value in every chain%s. Each other value has"
                  + " a probability below %.1g.",
              worst.constants(),
              label(worst.constantAt()),
              probe.tried() == 0
                  ? ""
                  : format(
                      ", and came back each of the %,d times that one was forced away",
                      probe.tried()),
              unseen.roundedBound()));
    }
  }

  public void noteUnseenBlocking(Map<String, Estimate> blocking) {
    blocking.entrySet().stream()
        .filter(
            route ->
                unseenBound() != null
                    && route.getValue().mcse() == null
                    && route.getValue().mean() == 0)
        .findFirst()
        .ifPresent(
            route ->
                notes.add(
                    format(
                        "Some routes, such as '%s', were never blocked. Their blocking probability"
                            + " is below %.1g.",
                        route.getKey(), unseen.roundedBound())));
  }

  private void checkMixing(Estimate energy) {
    double rhatLimit = worst.rhatLimit(plan.engine().walkers() > 1 ? 4 : chains);
    Double rhat = worst.rhat();
    if (rhat != null && rhat > rhatLimit) {
      warnOfDisagreement(rhat, label(worst.rhatAt()));
    } else if (energy.rhat() != null && energy.rhat() > rhatLimit) {
      warnOfDisagreement(energy.rhat(), "the energy");
    }
    if (essMin > 0 && worst.ess() < essLimit) {
      warnOfLowEss(worst.ess(), label(worst.essAt()));
    } else if (energy.ess() != null && energy.ess() < essLimit) {
      warnOfLowEss(energy.ess(), "the energy");
    } else if (products.count() > 0
        && products.ess() < products.essLimit(summary.pool.totalBlocks())) {
      int[] pairs = plan.engine().watchedPairs();
      Layout layout = plan.target().layout();
      warnOfLowEss(
          products.ess(),
          "the product of "
              + label(layout.variableOf(pairs[2 * products.essAt()]))
              + " and "
              + label(layout.variableOf(pairs[2 * products.essAt() + 1])));
    }
  }

  private void checkObservables() {
    Worst observed = new Worst();
    List<String> names = List.copyOf(summary.observables.keySet());
    summary.observables.forEach((name, figure) -> observed.add(names.indexOf(name), figure));
    Double rhat = observed.rhat();
    if (warnings.isEmpty()
        && rhat != null
        && rhat > observed.rhatLimit(Math.min(4, plan.settings().chains()))) {
      warnOfDisagreement(rhat, "the observable " + names.get(observed.rhatAt()));
    }
    if (warnings.isEmpty()
        && !names.isEmpty()
        && observed.ess() < observed.essLimit(summary.pool.totalBlocks())) {
      warnOfLowEss(observed.ess(), "the observable " + names.get(observed.essAt()));
    }
  }

  private void checkSupport() {
    if (!plan.target().density().isDownwardClosed()) {
      warn(
          "The zeros in the tables may split the support into parts that %s cannot move between,"
              + " which no diagnostic can rule out. Try the elimination sampler, or --temper on.",
          plan.engine().method().sampler().label());
    }
  }

  private void warnOfDisagreement(double rhat, String subject) {
    warn(
        "%s on %s (split R-hat %.3f). Use a longer burn-in and more steps; if that does not help,"
            + " the target has modes that the chains cannot cross, so %s.",
        plan.engine().walkers() > 1
            ? "The chains disagree, or their walkers do,"
            : chains > 1 ? "The chains disagree" : "The two halves of the chain disagree",
        subject,
        rhat,
        remedy());
  }

  private String remedy() {
    return applies(Engine.Check.ROUND_TRIPS)
        ? "give the ladder more seconds or rungs"
        : "use the ladder (--temper on)";
  }

  private void checkLadder(LadderFindings ladder, List<Estimate> estimates) {
    if (ladder.roundTrips() < FEWEST_ROUND_TRIPS) {
      warn(
          "The ladder's replicas made only %,d round trips, and need %d to weigh the modes. Allow"
              + " more steps or seconds; if there are none, more rungs may help, unless the path"
              + " has a first-order transition.",
          ladder.roundTrips(), FEWEST_ROUND_TRIPS);
    }
    double largest =
        estimates.stream()
            .mapToDouble(
                mean ->
                    Objects.requireNonNullElse(mean.mcse(), 0.0)
                        / Math.max(1, Math.sqrt(mean.variance())))
            .max()
            .orElse(0);
    if (warnings.isEmpty()
        && largest > LARGEST_LADDER_ERROR
        && !plan.target().layout().isCategorical()) {
      warn(
          "The ladder has weighed the modes only roughly: a mean may be off by more than 0.05. Run"
              + " at least %.0f times as many steps.",
          Math.ceil(Math.pow(largest / LARGEST_LADDER_ERROR, 2)));
    }
    LogZ logZ = ladder.logZ();
    double allowed = LARGEST_LOG_Z_ERROR * Math.sqrt(Math.max(1, estimates.size() / 1000.0));
    if (warnings.isEmpty() && (logZ == null || logZ.error() == null)) {
      warn("The ladder gives no figure for log Z. Allow more steps or rungs.");
    } else if (warnings.isEmpty()
        && logZ != null
        && logZ.error() != null
        && logZ.error() > allowed) {
      warn(
          "log Z has a standard error of %.3f, so the ladder has weighed its rungs only roughly."
              + " Run at least %.0f times as many steps.",
          logZ.error(), Math.ceil(Math.pow(logZ.error() / allowed, 2)));
    }
  }

  private void warnOfLowEss(double ess, String subject) {
    warn(
        "The ESS of %s is only %.0f, too low for dependable errors. Run at least %.0f times as many"
            + " steps, or ask for a minimum ESS of %.0f.",
        subject, ess, Math.ceil(Worst.WANTED_ESS / Math.max(1, ess)), Worst.WANTED_ESS);
  }

  private void checkMarginals(List<List<Estimate>> marginals) {
    double largest =
        marginals.stream()
            .flatMap(List::stream)
            .mapToDouble(p -> Objects.requireNonNullElse(p.mcse(), 0.0))
            .max()
            .orElse(0);
    if (warnings.isEmpty() && largest > LARGEST_MARGINAL_ERROR) {
      warn(
          "A marginal has a standard error of %.3f, so it may be off by more than 0.02. Run at"
              + " least %.0f times as many steps.",
          largest, Math.ceil(Math.pow(largest / LARGEST_MARGINAL_ERROR, 2)));
    }
  }

  public void checkBatches(MultivariateEss multivariate, double slowestTime) {
    if (multivariate.ess() == null
        || multivariate.batch() >= slowestTime
        || Double.isInfinite(slowestTime)) {
      return;
    }
    String finding =
        format(
            "Batches of %,d steps are too short for the slowest autocorrelation time, about %,.0f"
                + " steps, so the multivariate ESS is too high.",
            multivariate.batch(), slowestTime);
    if (plan.settings().outputs().batch().isPresent()) {
      warn("%s Use a batch of %,.0f or more.", finding, Math.ceil(5 * slowestTime));
    } else {
      notes.add(finding + " The standard errors allow for it.");
    }
  }

  /**
   * Whether the answer was computed, and doubles could hold it. {@link #checkEnding} settles this.
   */
  public boolean isExact() {
    return exact;
  }

  private void checkRounding() {
    double rounding = summary.rounding();
    exact = summary.solution != null && rounding <= HARMLESS_ROUNDING;
    if (rounding > HARMLESS_ROUNDING) {
      warn(
          "The weights times beta are so large that doubles round log f by about %.1g, so smaller"
              + " terms and ties between states may be lost. Use a smaller beta, merge or clamp the"
              + " variables that huge weights hold, or use minimize for the lowest energy.",
          rounding);
    }
    if (exact && notes.stream().noneMatch(note -> note.contains("are exact"))) {
      notes.add(
          "The means, the energy, log Z and the best state are exact. Any other figure comes from"
              + " independent draws.");
    }
  }

  /** Adds what a longer run would not mend, and what the way that it ended calls for. */
  public void checkEnding(boolean done) {
    warnings.addAll(plan.settings().outputs().doubts());
    checkRounding();
    Length length = plan.settings().length();
    long burned = summary.sampling.burned;
    if (!done && summary.solution == null) {
      warn("The run has not finished, so these are the estimates so far. Let it run to its end.");
    } else if (essMin < length.minEss().orElse(0)) {
      warn(
          "The run ended with a worst ESS of %.0f, short of the %.0f asked for. Allow more steps or"
              + " seconds, unless the chains are stuck.",
          essMin, length.minEss().orElse(0));
    }
    if (burned < length.burnIn().orElse(0)) {
      warn(
          "Time cut burn-in to %,d of its %,d steps. Allow more seconds.",
          burned, length.burnIn().orElse(0));
    }
    if (summary.sampling.chains.stream().anyMatch(Chain::drawsWereCut)) {
      warn(
          "The draws stop at %,d to a chain, before the run's end. Space them further apart.",
          Recorder.MAX_DRAWS);
    }
  }

  private String label(int variable) {
    return "'" + plan.target().labels().get(variable) + "'";
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void warn(String template, Object... arguments) {
    warnings.add(format(template, arguments));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String template, Object... arguments) {
    return String.format(Locale.ROOT, template, arguments);
  }
}
