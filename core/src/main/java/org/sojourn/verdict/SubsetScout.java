package org.sojourn.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.density.Density;
import org.sojourn.density.Subset;
import org.sojourn.kernel.arrays.Padded;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.stats.Estimate;

/**
 * Holds a run over subsets against models that are found in other ways. Their f is known, and the
 * run's Z says how likely they are. Chains that all fall into one mode agree with each other, and
 * fail only here.
 */
final class SubsetScout implements Subset.Listener {
  /** Those models must hold this many times what the run allows them. */
  private static final double TIMES_THE_CLAIM = 1.5;

  /** They must also be worth this many of the run's windows. */
  private static final double MISSED_WINDOWS = 10;

  private static final int FEWEST_WINDOWS = 40;

  /** A variable this likely must not be out for this share of the point sampler's time. */
  private static final double CERTAIN = 0.999;

  private static final double OFTEN = 0.15;

  /** A variable, and how much more probability the models give it or its absence than the run. */
  record Miss(int variable, double share) {}

  private final Summary summary;
  private final Settings settings;
  private final Density density;

  /** Infinite where the run met no model often enough to tell. */
  private final double logZ;

  private final LongOpenHashSet met = new LongOpenHashSet();

  /** Takes the sums that the subset makes for any listener. */
  private final double[] unread;

  /** The probability of the models that were met, and by variable, of those that hold it. */
  private double total;

  private final double[] holding;

  /** The same for the point sampler's time. */
  private double time;

  private final double[] timeIn;

  private SubsetScout(Summary summary) {
    this.summary = summary;
    settings = summary.sampling.plan.settings();
    density = settings.density();
    logZ = requireNonNullElse(requireNonNull(summary.subsets).logZ(), Double.POSITIVE_INFINITY);
    holding = new double[summary.estimates.size()];
    timeIn = new double[holding.length];
    unread = Padded.filled(holding.length, 0);
  }

  /** The worst that the run has missed. */
  static Optional<Miss> search(Summary summary) {
    SubsetScout scout = new SubsetScout(summary);
    if (Double.isFinite(scout.logZ)) {
      new Stepwise(
              scout.density,
              scout.settings.kernel(),
              state -> scout.meet(requireNonNull(state.subset())),
              summary.deadline)
          .search(summary.sampling.chains.get(0).counts());
    }
    if (summary.engine.method().sampler() != SamplerKind.POINT) {
      scout.followPoints();
    }
    return IntStream.range(0, scout.holding.length)
        .mapToObj(scout::miss)
        .filter(miss -> miss.share > 0)
        .max(Comparator.comparingDouble(Miss::share));
  }

  /** The point sampler swaps twins that other samplers keep apart. */
  private void followPoints() {
    int[] counts = summary.sampling.chains.get(0).counts();
    int jumpsInWindow = 2 * IntStream.of(counts).sum() + 2;
    Sampler chain =
        Dynamics.of(SamplerKind.POINT)
            .start(density, settings.kernel(), counts, settings.seeds().scouting(), true, null);
    requireNonNull(chain.subset()).tell(this);
    Trajectory discarded = Trajectory.discarded();
    double windows =
        Math.max(FEWEST_WINDOWS, Budgets.EVIDENCE / 3 / density.jumpCost() / jumpsInWindow);
    try {
      for (; windows > 0 && !summary.deadline.hasPassed(); windows--) {
        chain.advance(jumpsInWindow, discarded);
      }
    } catch (InputException tooSlowToTime) {
      // The models that it met before that still count.
    }
  }

  @Override
  public void held(Subset subset, double duration) {
    meet(subset);
    time += duration;
    for (int slot = 0; slot < subset.size(); slot++) {
      timeIn[subset.member(slot)] += duration;
    }
  }

  private void meet(Subset subset) {
    if (met.add(subset.key())) {
      double probability = Math.exp(Math.min(1, -subset.energy() - logZ));
      total += probability;
      for (int slot = 0; slot < subset.size(); slot++) {
        holding[subset.member(slot)] += probability;
      }
    }
  }

  private Miss miss(int variable) {
    Estimate claim = summary.estimates.get(variable);
    double room = 4 * requireNonNullElse(claim.mcse(), 0.0) + MISSED_WINDOWS / summary.windows();
    double in = holding[variable] - TIMES_THE_CLAIM * (claim.mean() + room);
    double out = total - holding[variable] - TIMES_THE_CLAIM * (1 - claim.mean() + room);
    boolean timed = claim.mean() > CERTAIN && time > FEWEST_WINDOWS / 2.0;
    return new Miss(
        variable, Math.max(Math.max(in, out), timed ? 1 - timeIn[variable] / time - OFTEN : 0));
  }

  @Override
  public double[] probabilitySums() {
    return unread;
  }

  @Override
  public double[] arrivalSums() {
    return unread;
  }
}
