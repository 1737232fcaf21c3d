package org.sojourn.verdict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Density;
import org.sojourn.density.Hill;
import org.sojourn.density.Layout;
import org.sojourn.density.State;
import org.sojourn.engine.Chain;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Settings;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.LogZ;

/**
 * Holds a run's answer against single states: those that its pilots, chains and probes met, and
 * those of the {@link Scouts}.
 *
 * <p>The run's means and variances limit how often it can have been as far out as such a state. Its
 * log Z, or a bound on that, says how much weight it has accounted for. If the states around this
 * one weigh far more than that allows, the run has missed them.
 */
final class Evidence {
  /**
   * Missed states, by the least share of the probability that they seem to hold, and a variable
   * that marks them.
   */
  record Contradiction(double share, int variable, int[] counts) {}

  /** They must hold this many times the share that the run allows them. */
  private static final double TIMES_THE_CLAIM = 4;

  /**
   * They must also be worth this many effective draws, and move some figure by this many of its
   * errors.
   */
  private static final double MISSED_DRAWS = 20;

  private static final double NOTABLE_ERRORS = 3;

  /** Rarer states count if they lie so far out that they move a figure by this many errors. */
  private static final double GROSS_ERRORS = 10;

  /**
   * An unbiased estimate of a weight can be far too high by chance, so all but one of this many
   * must agree.
   */
  private static final int WEIGHINGS = 5;

  private static final int CLIMBING_SWEEPS = 8;

  private final Summary summary;
  private final Density density;
  private final Layout layout;
  private final Randomness random;
  private final double ess;
  private final double unseenBound;
  private final double logZ;
  private final double lowestEnergy;
  private final double rounding;
  private double work;

  /** The bound is the one that the run would give for a value that it never saw. */
  Evidence(Summary summary, double ess, double unseenBound) {
    this.summary = summary;
    this.ess = ess;
    this.unseenBound = unseenBound;
    Settings settings = summary.sampling.plan.settings();
    density = settings.density();
    layout = settings.target().layout();
    random = settings.seeds().scouting();
    work = settings.length().isShortJob() ? Budgets.EVIDENCE / 8 : Budgets.EVIDENCE;
    logZ = largestLogZ();
    lowestEnergy =
        summary.sampling.chains.stream().mapToDouble(Chain::lowestMeasured).min().orElseThrow();
    rounding =
        1e-9
            + 1e-7
                * (Math.abs(summary.minusLogF.mean())
                    + density.largestTerm() * density.dimension());
  }

  /** The first contradiction among these states and the scouts', for as long as the work lasts. */
  @Nullable Contradiction find(List<int[]> met) {
    List<Supplier<int @Nullable []>> witnesses = new ArrayList<>();
    met.forEach(counts -> witnesses.add(() -> counts));
    List<Supplier<int @Nullable []>> scouts =
        new Scouts(density, summary.sampling.chains.get(0).counts(), random).all();
    // They take turns, so that neither kind uses up the work.
    IntStream.range(0, scouts.size())
        .forEach(k -> witnesses.add(Math.min(witnesses.size(), 2 * k + 1), scouts.get(k)));
    double sweep = density.dimension() * density.visitCost();
    for (int k = 0; k < witnesses.size() && work > WEIGHINGS * sweep; k++) {
      work -= sweep;
      summary.deadline.check();
      Contradiction found = hear(witnesses.get(k));
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  private @Nullable Contradiction hear(Supplier<int @Nullable []> witness) {
    try {
      int[] counts = witness.get();
      if (counts == null) {
        return null;
      }
      State state = stateAt(counts);
      Contradiction found = test(state);
      return found == null && climb(state) ? test(state) : found;
    } catch (RuntimeException failure) {
      summary.deadline.check();
      // A user's function may be undefined where no chain goes. Sojourn's own densities never are.
      if (stateAt(density.firstState()).fallsFrom(0) >= 0) {
        throw failure;
      }
      return null;
    }
  }

  private State stateAt(int[] counts) {
    return density.newState(Kernels.scalar(), counts.clone());
  }

  /**
   * The log of the weight that the run accounts for, at most. Without a ladder it is the mean log
   * weight plus the entropy, which the sum of the variables' own entropies bounds.
   */
  private double largestLogZ() {
    Estimate energy = summary.minusLogF;
    double bound = -energy.mean();
    double error = Objects.requireNonNullElse(energy.mcse(), 0.0);
    for (int v = 0; v < layout.size(); v++) {
      int first = layout.starts()[v];
      Estimate value = summary.estimates.get(v);
      if (layout.isCategorical()) {
        bound += summary.marginals.get(v).stream().mapToDouble(p -> surprise(p.mean())).sum();
      } else if (first < layout.starts()[v + 1]) {
        double mean = (value.mean() - layout.base()[v]) / layout.step()[first];
        bound +=
            density.isBinary()
                ? surprise(mean) + surprise(1 - mean)
                : density.hasFactorials()
                    ? largestCountShare(mean, value.variance())
                    : largestEntropy(value.variance());
        // Where a count came out high by chance, its factorial takes back what the energy gained.
        error -=
            density.isBinary() || !density.hasFactorials()
                ? 0
                : Math.log(Math.max(1, mean)) * Objects.requireNonNullElse(value.mcse(), 0.0);
      }
    }
    bound += 4 * Math.max(0, error);
    LogZ weighed = summary.engine.logZ(summary.sampling.chains);
    double held = summary.sampling.plan.target().heldLogFactorials();
    return weighed == null || weighed.error() == null
        ? bound
        : Math.min(bound, weighed.value() + held + 4 * weighed.error());
  }

  /**
   * A bound on a count's entropy less its mean log y!. For a given mean, a Poisson count has the
   * most. A narrower one's entropy is bounded by its variance (Massey, 1988), and its mean log y!
   * by Jensen's inequality.
   */
  private static double largestCountShare(double mean, double variance) {
    return Math.min(mean + surprise(mean), largestEntropy(variance) - LogGamma.value(mean + 1));
  }

  private static double largestEntropy(double variance) {
    return Math.log(2 * Math.PI * Math.E * (variance + 1.0 / 12)) / 2;
  }

  private static double surprise(double probability) {
    return probability > 0 ? -probability * Math.log(probability) : 0;
  }

  private @Nullable Contradiction test(State state) {
    int[] values = new int[layout.size()];
    layout.read(state.counts(), values);
    int rarest = 0;
    double byVariable = 1;
    for (int v = 0; v < values.length; v++) {
      double claim =
          layout.isCategorical()
              ? marginal(v, values[v]).mean()
              : cantelli(summary.estimates.get(v), values[v], 0);
      if (claim < byVariable) {
        byVariable = claim;
        rarest = v;
      }
    }
    double energy = state.energy();
    double mean = summary.minusLogF.mean();
    boolean below = energy < lowestEnergy - rounding;
    double byEnergy = below ? 0 : cantelli(summary.minusLogF, energy, rounding);
    DoublePredicate asFar =
        other -> below ? other < lowestEnergy - rounding : (other - energy) * (energy - mean) >= 0;
    int site = layout.isCategorical() ? rarest : layout.starts()[rarest];
    double notable = leastNotableShare(values, energy);
    double share =
        Math.max(
            missed(state, TIMES_THE_CLAIM * byVariable + notable, site, any -> true),
            missed(state, TIMES_THE_CLAIM * byEnergy + notable, -1, asFar));
    return share > 0 ? new Contradiction(share, rarest, state.counts().clone()) : null;
  }

  private Estimate marginal(int variable, int value) {
    return summary.marginals.get(variable).get(layout.stateOf(variable, value));
  }

  /** The most of the run that can lie this far out on one side, by Cantelli's inequality. */
  private static double cantelli(Estimate figure, double value, double rounding) {
    double distance = Math.abs(value - figure.mean()) - rounding;
    return distance <= 1e-12 * Math.abs(value)
        ? 1
        : figure.variance() / (figure.variance() + distance * distance);
  }

  /**
   * The share of the states near this one that keep a site's value and have such an energy, if that
   * is past the share allowed; otherwise 0.
   */
  private double missed(State state, double allowed, int heldSite, DoublePredicate hasEnergy) {
    double alone = shareOf(logWeight(state));
    if (alone > allowed || allowed >= 1) {
      return alone > allowed ? alone : 0;
    }
    double least = 1;
    for (int weighing = 0, failed = 0; weighing < WEIGHINGS; weighing++) {
      State near = stateAt(state.counts());
      double logChance = redraw(near, heldSite);
      double share = hasEnergy.test(near.energy()) ? shareOf(logWeight(near) - logChance) : 0;
      if (share > allowed) {
        least = Math.min(least, share);
      } else if (++failed == 2) {
        return 0;
      }
    }
    return least;
  }

  private double logWeight(State state) {
    return -state.energy() - (density.hasFactorials() ? Dense.logFactorials(state.counts()) : 0);
  }

  private double shareOf(double logWeight) {
    return 1 / (1 + Math.exp(logZ - logWeight));
  }

  /**
   * A Gibbs sweep that keeps each site on its own hill. It returns the log of the chance of the
   * state that it drew, so that the state's weight over that chance estimates the weight of all
   * that it could have drawn.
   */
  private double redraw(State state, int heldSite) {
    double logChance = 0;
    for (int site = 0; site < state.sites(); site++) {
      if (site != heldSite) {
        double[] logs = weigh(state, site);
        Hill hill = hill(state, site, logs);
        double[] onHill = Arrays.copyOfRange(logs, hill.first(), hill.last() + 1);
        logChance -= Dense.logSum(onHill);
        int value = hill.first() + random.byLogWeight(onHill, onHill.length);
        logChance += logs[value];
        state.moveTo(site, value);
      }
    }
    return logChance;
  }

  /** Takes each site to the top of its hill, again and again. Returns whether any moved. */
  private boolean climb(State state) {
    for (int sweep = 0; sweep < CLIMBING_SWEEPS; sweep++) {
      boolean moved = false;
      for (int site = 0; site < state.sites(); site++) {
        double[] logs = weigh(state, site);
        int peak = hill(state, site, logs).peak();
        if (logs[peak] > logs[state.valueAt(site)]) {
          state.moveTo(site, peak);
          moved = true;
        }
      }
      if (!moved) {
        return sweep > 0;
      }
    }
    return true;
  }

  private double[] weigh(State state, int site) {
    summary.deadline.check();
    double[] logs = state.weigh(site);
    // A visit's cost allows for a typical count's values, and not for a search far above them.
    work -=
        100
            + density.visitCost() * (state.reach(0) > 1 ? 1 + logs.length / 4.0 : 1)
            + 20 * logs.length;
    return logs;
  }

  private Hill hill(State state, int site, double[] logs) {
    return layout.isCategorical() ? Hill.ofAll(logs) : Hill.around(logs, state.valueAt(site));
  }

  /** The least share of the probability that would matter, if it lay at these values. */
  private double leastNotableShare(int[] values, double energy) {
    return IntStream.range(0, values.length)
        .mapToDouble(
            v ->
                layout.isCategorical()
                    ? leastNotableShare(marginal(v, values[v]), 1, 0)
                    : leastNotableShare(summary.estimates.get(v), values[v], 0))
        .reduce(leastNotableShare(summary.minusLogF, energy, rounding), Math::min);
  }

  private double leastNotableShare(Estimate figure, double value, double ownRounding) {
    double distance = Math.abs(value - figure.mean()) - ownRounding;
    Double error = figure.mcse();
    if (distance <= 1e-9 * Math.abs(value)) {
      return 1;
    }
    return error == null
        ? Math.max(MISSED_DRAWS / ess, unseenBound)
        : Math.min(
            GROSS_ERRORS * error / distance,
            Math.max(MISSED_DRAWS / ess, NOTABLE_ERRORS * error / distance));
  }
}
