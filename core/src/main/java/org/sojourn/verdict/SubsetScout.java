package org.sojourn.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.OptionalInt;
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
 * Holds another sampler's run over subsets against the models that a short chain of the point
 * sampler meets. Their f is known, and the run's Z says how likely they are. Chains that all keep a
 * strong predictor, and never try its twin, agree with each other and fail only here.
 */
final class SubsetScout implements Subset.Listener {
  /** Those models must hold this many times what the run allows them. */
  private static final double TIMES_THE_CLAIM = 1.5;

  /** They must also be worth this many of the run's windows. */
  private static final double MISSED_WINDOWS = 10;

  private static final int JUMPS_BETWEEN_LOOKS = 64;

  private final Summary summary;
  private final double logZ;
  private final LongOpenHashSet met = new LongOpenHashSet();
  private final double[] unread;

  /** The probability of the models that were met, and by variable, of those that hold it. */
  private double total;

  private final double[] holding;

  private SubsetScout(Summary summary, double logZ) {
    this.summary = summary;
    this.logZ = logZ;
    holding = new double[summary.estimates.size()];
    unread = Padded.filled(holding.length, 0);
  }

  /** A variable that is in, or out, more in those models alone than the run allows in all. */
  static OptionalInt missed(Summary summary) {
    Double logZ = requireNonNull(summary.subsets).logZ();
    if (logZ == null || summary.engine.method().sampler() == SamplerKind.POINT) {
      return OptionalInt.empty();
    }
    SubsetScout scout = new SubsetScout(summary, logZ);
    scout.explore();
    return IntStream.range(0, scout.holding.length).filter(scout::contradicts).findFirst();
  }

  private void explore() {
    Settings settings = summary.sampling.plan.settings();
    Density density = settings.density();
    int[] counts = summary.sampling.chains.get(0).counts();
    Sampler chain =
        Dynamics.of(SamplerKind.POINT)
            .start(density, settings.kernel(), counts, settings.seeds().scouting(), true, null);
    requireNonNull(chain.subset()).tell(this);
    Trajectory discarded = Trajectory.discarded();
    double work = Math.max(Budgets.EVIDENCE / 3, 1000 * density.jumpCost());
    try {
      for (;
          work > 0 && !summary.deadline.hasPassed();
          work -= JUMPS_BETWEEN_LOOKS * density.jumpCost()) {
        chain.advance(JUMPS_BETWEEN_LOOKS, discarded);
      }
    } catch (InputException tooSlowToTime) {
      // The models that it met before that still count.
    }
  }

  @Override
  public void held(Subset subset, double time) {
    if (met.add(subset.key())) {
      double probability = Math.exp(Math.min(1, -subset.energy() - logZ));
      total += probability;
      for (int slot = 0; slot < subset.size(); slot++) {
        holding[subset.member(slot)] += probability;
      }
    }
  }

  private boolean contradicts(int variable) {
    Estimate claim = summary.estimates.get(variable);
    double windows = summary.pool.timePerChain() * summary.sampling.chains.size();
    double room = 4 * requireNonNullElse(claim.mcse(), 0.0) + MISSED_WINDOWS / windows;
    return holding[variable] > TIMES_THE_CLAIM * (claim.mean() + room)
        || total - holding[variable] > TIMES_THE_CLAIM * (1 - claim.mean() + room);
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
