package org.sojourn.verdict;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Code;
import org.sojourn.Deadline;
import org.sojourn.Finding;
import org.sojourn.density.Layout;
import org.sojourn.engine.Chain;
import org.sojourn.engine.Plan;
import org.sojourn.engine.Recorder;
import org.sojourn.kernel.Kernels;
import org.sojourn.plan.Length;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.MultivariateEss;
import org.sojourn.stats.Worst;

/** Says why a run should not be trusted, and what to try next. */
public final class Verdict {
  /** Rounding that moves log f by less than this cannot be seen in any figure. */
  private static final double HARMLESS_ROUNDING = 1e-6;

  /** A shorter run over subsets can keep one model throughout, and show no error. */
  private static final int FEWEST_WINDOWS = 100;

  private final Plan plan;
  private final Worst products;
  private boolean exact;
  private final Worst worst;
  private final int chains;
  private final double essLimit;
  private final List<Finding> findings = new ArrayList<>();

  private final double essMin;
  private final Summary summary;
  private final UnseenValues unseen;
  private final int unforceable;
  private Evidence.@Nullable Contradiction contradiction;
  private double missedShare;

  /**
   * Applies the common checks and the engine's own. This may sample a little, to force components
   * that never moved.
   */
  public static Verdict judge(Summary summary) {
    Verdict verdict = new Verdict(summary, UnseenValues.investigate(summary));
    if (!summary.engine.computes()) {
      verdict.checkUnseen();
      verdict.checkMixing(summary.energy);
      verdict.checkFigures("the observable ", summary.observables);
      verdict.checkFigures("the average ", summary.averages());
    }
    verdict.findings.addAll(summary.engine.findings(summary.sampling.chains, summary.estimates));
    if (!verdict.wantsMoreSteps()) {
      Precision.warning(summary).ifPresent(verdict.findings::add);
    }
    if (summary.subsets != null) {
      verdict.checkModels();
    } else if (!summary.engine.computes()) {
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
    findings.addAll(Code.METHOD.ofEach(plan.engine().method().notes()));
    findings.addAll(Code.HIDDEN_MODE.ofEach(plan.engine().method().doubts()));
    if (!plan.settings().kernelWasAsked() && Kernels.whyNoVectors() != null) {
      say(Code.METHOD, "The scalar kernel ran, because %s.", Kernels.whyNoVectors());
    }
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
    boolean mayHide =
        findings.stream()
            .anyMatch(found -> Code.HIDDEN_MODE.is(found) || Code.SPLIT_SUPPORT.is(found));
    return unseen.stuck() || isContradicted() || unforceable >= 0 || mayHide
        ? null
        : unseen.bound();
  }

  /** The states that forcing a component led to, and any that contradicts the answer. */
  public List<int[]> witnesses() {
    return Stream.concat(
            unseen.probe().met().stream(),
            Stream.ofNullable(contradiction).map(Evidence.Contradiction::counts))
        .toList();
  }

  /** Whether some state was met whose surroundings weigh more than the run's answer allows. */
  public boolean isContradicted() {
    return contradiction != null || missedShare > 0;
  }

  /** For a run over subsets: the least share of the probability that it is known to have missed. */
  public double missedShare() {
    return missedShare;
  }

  /** Whether a component that was forced to move led to a mode that the run never saw. */
  public boolean foundAnotherMode() {
    return unseen.probe().escaped() >= 0;
  }

  public List<Finding> findings() {
    return List.copyOf(findings);
  }

  /** Whether it has a warning that a longer run may cure. */
  public boolean wantsMoreSteps() {
    return findings.stream().anyMatch(Finding::curable);
  }

  private void checkUnseen() {
    Probe probe = unseen.probe();
    if (probe.escaped() >= 0) {
      say(
          Code.ANOTHER_MODE,
          "%s never moved, and once it was forced to, the chain did not come back. So the target"
              + " has a mode that this run has not weighed: %s.",
          label(plan.target().layout().variableOf(probe.escaped())),
          Remedy.forModes(summary));
    } else if (unseen.stuck()) {
      say(
          Code.NEVER_MOVED,
          "%,d component(s) never moved, such as %s, so the chain may be stuck. Run several chains"
              + " for longer, or %s.",
          worst.constants(),
          label(worst.constantAt()),
          Remedy.forModes(summary));
    }
  }

  private void checkEvidence() {
    List<int[]> met =
        Stream.concat(summary.sampling.lowest(), unseen.probe().met().stream()).toList();
    Evidence.Contradiction found = null;
    try {
      found = essMin > 0 ? new Evidence(summary, essMin, unseen.bound()).find(met) : null;
    } catch (Deadline.Passed passed) {
      say(Code.OUT_OF_TIME, "There was no time to look for missed states. Allow more seconds.");
    }
    contradiction = found;
    if (found != null) {
      say(
          Code.MISSED_STATES,
          "The run has missed states that seem to hold at least %.2g%% of the probability, and that"
              + " differ from its own in %s. So the target has a mode that this run has not"
              + " weighed: %s.",
          Math.min(99, 100 * found.share()),
          label(found.variable()),
          Remedy.forModes(summary));
    } else if (!wantsMoreSteps()) {
      Lockstep.warning(summary).map(Code.LOCKSTEP::of).ifPresent(findings::add);
    }
  }

  private void checkModels() {
    if (!wantsMoreSteps() && Math.min(summary.steps(), summary.windows()) < FEWEST_WINDOWS) {
      say(Code.LOW_ESS, "The run is too short for its errors to mean anything. Allow more steps.");
    }
    SubsetScout.search(summary)
        .ifPresent(
            miss -> {
              missedShare = miss.share();
              say(
                  Code.MISSED_STATES,
                  "The run has missed models that hold more probability than its figure for %s"
                      + " allows. Run for longer, or %s.",
                  label(miss.variable()),
                  Remedy.forModes(summary));
            });
  }

  private void noteConstants() {
    Probe probe = unseen.probe();
    if (unforceable >= 0) {
      String finding =
          label(plan.target().layout().variableOf(unforceable))
              + " never moved, and could not be forced to, so the run gives no bound for values"
              + " that it never saw.";
      if (plan.target().density().formula() == null) {
        findings.add(Code.UNSEEN_VALUES.of(finding));
      } else {
        say(
            Code.SUPPORT_HOLE,
            "%s If it can take another value together with other variables, the support of f is not"
                + " downward closed, and the run is wrong. If it cannot, clamp it.",
            finding);
      }
    } else if (worst.constants() > 0 && unseenBound() != null) {
      say(
          Code.UNSEEN_VALUES,
          "%,d component(s), such as %s, kept one value in every chain%s. Each other value has"
              + " a probability below %.1g.",
          worst.constants(),
          label(worst.constantAt()),
          probe.tried() == 0
              ? ""
              : String.format(
                  Locale.ROOT,
                  ", and came back each of the %,d times that one was forced away",
                  probe.tried()),
          unseen.roundedBound());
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
                say(
                    Code.UNSEEN_VALUES,
                    "Some routes, such as '%s', were never blocked. Their blocking probability is"
                        + " below %.1g.",
                    route.getKey(),
                    unseen.roundedBound()));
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

  private void checkFigures(String kind, Map<String, Estimate> figures) {
    Worst observed = new Worst();
    List<String> names = List.copyOf(figures.keySet());
    IntStream.range(0, names.size())
        .forEach(k -> observed.add(k, requireNonNull(figures.get(names.get(k)))));
    Double rhat = observed.rhat();
    if (!wantsMoreSteps()
        && rhat != null
        && rhat > observed.rhatLimit(Math.min(4, plan.settings().chains()))) {
      warnOfDisagreement(rhat, kind + names.get(observed.rhatAt()));
    }
    if (!wantsMoreSteps()
        && !names.isEmpty()
        && observed.ess() < observed.essLimit(summary.pool.totalBlocks())) {
      warnOfLowEss(observed.ess(), kind + names.get(observed.essAt()));
    }
  }

  private void warnOfDisagreement(double rhat, String subject) {
    say(
        Code.CHAINS_DISAGREE,
        "%s on %s (split R-hat %.3f). Use a longer burn-in and more steps; if that does not help,"
            + " the target has modes that the chains cannot cross, so %s.",
        plan.engine().walkers() > 1
            ? "The chains disagree, or their walkers do,"
            : chains > 1 ? "The chains disagree" : "The two halves of the chain disagree",
        subject,
        rhat,
        Remedy.forModes(summary));
  }

  private void warnOfLowEss(double ess, String subject) {
    say(
        Code.LOW_ESS,
        "The ESS of %s is only %.0f, too low for dependable errors. Run at least %.0f times as many"
            + " steps, or ask for a minimum ESS of %.0f.",
        subject,
        ess,
        Math.ceil(Worst.WANTED_ESS / Math.max(1, ess)),
        Worst.WANTED_ESS);
  }

  public void checkBatches(MultivariateEss multivariate, double slowestTime) {
    if (multivariate.ess() == null
        || multivariate.batch() >= slowestTime
        || Double.isInfinite(slowestTime)) {
      return;
    }
    String finding =
        String.format(
            Locale.ROOT,
            "Batches of %,d steps are too short for the slowest autocorrelation time, about %,.0f"
                + " steps, so the multivariate ESS is too high.",
            multivariate.batch(),
            slowestTime);
    if (plan.settings().outputs().batch().isPresent()) {
      say(
          Code.SHORT_BATCH,
          "%s Use a batch of %,.0f or more.",
          finding,
          Math.ceil(5 * slowestTime));
    } else {
      say(Code.HIGH_MULTIVARIATE_ESS, "%s The standard errors allow for it.", finding);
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
    exact = plan.engine().computes() && rounding <= HARMLESS_ROUNDING;
    if (rounding > HARMLESS_ROUNDING) {
      say(
          Code.ROUNDING,
          "The weights times beta are so large that doubles round log f by about %.1g, so smaller"
              + " terms and ties between states may be lost. Use a smaller beta or smaller weights,"
              + " merge or clamp the variables that huge weights hold, or use minimize for the"
              + " lowest energy.",
          rounding);
    }
    if (exact && plan.target().density().subsets() == null) {
      say(
          Code.EXACT,
          "The means, the energy, log Z and the best state are exact. Any other figure comes from"
              + " independent draws.");
    }
  }

  /** Adds what a longer run would not mend, and what the way that it ended calls for. */
  public void checkEnding(boolean done) {
    findings.addAll(plan.settings().outputs().doubts());
    checkRounding();
    Length length = plan.settings().length();
    long burned = summary.sampling.burned;
    if (!done && !plan.engine().computes()) {
      say(
          Code.UNFINISHED,
          "The run has not finished, so these are the estimates so far. Let it run to its end.");
    } else if (essMin < length.minEss().orElse(0)) {
      say(
          Code.TARGET_MISSED,
          "The run ended with a worst ESS of %.0f, short of the %.0f asked for. Allow more steps or"
              + " seconds, unless the chains are stuck.",
          essMin,
          length.minEss().orElse(0));
    }
    if (burned < length.burnIn().orElse(0)) {
      say(
          Code.OUT_OF_TIME,
          "Time cut burn-in to %,d of its %,d steps. Allow more seconds.",
          burned,
          length.burnIn().orElse(0));
    }
    if (summary.sampling.chains.stream().anyMatch(Chain::drawsWereCut)) {
      say(
          Code.DRAWS_CUT,
          "The draws stop at %,d to a chain, before the run's end. Space them further apart.",
          Recorder.MAX_DRAWS);
    }
  }

  private String label(int variable) {
    return "'" + plan.target().labels().get(variable) + "'";
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void say(Code code, String format, Object... arguments) {
    findings.add(code.says(format, arguments));
  }
}
