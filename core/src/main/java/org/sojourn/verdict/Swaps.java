package org.sojourn.verdict;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.sojourn.density.Layout;
import org.sojourn.density.State;
import org.sojourn.plan.Settings;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.subsets.SubsetPool;

/**
 * Holds a run over subsets against the models that differ from its likeliest by one swap. Their f
 * is known, so the time spent in that model says how likely they are. Chains that all keep a strong
 * predictor, and never try its twin, agree with each other and fail only here.
 */
final class Swaps {
  /** The swaps must give a variable this many times what the run allows it. */
  private static final double TIMES_THE_CLAIM = 2;

  /** They must also be worth this many of the run's windows. */
  private static final double MISSED_WINDOWS = 10;

  private Swaps() {}

  /** A variable that has more probability in those models alone than the run gives it. */
  static OptionalInt missed(Summary summary, SubsetPool subsets) {
    Double logZ = subsets.logZ();
    if (logZ == null) {
      return OptionalInt.empty();
    }
    Settings settings = summary.sampling.plan.settings();
    Layout layout = settings.target().layout();
    int[] values = new int[layout.size()];
    Arrays.stream(subsets.likeliest(1).get(0).members()).forEach(member -> values[member] = 1);
    int[] counts = new int[settings.density().dimension()];
    layout.write(values, counts);
    State state = settings.density().newState(settings.kernel(), counts.clone());
    double[] shares = new double[counts.length];
    for (int leaving = 0; leaving < counts.length; leaving++) {
      if (counts[leaving] > 0) {
        state.change(leaving, -1);
        double logShare = -state.energy() - logZ;
        for (int c = 0; c < counts.length; c++) {
          shares[c] += counts[c] > 0 ? 0 : Math.exp(logShare + state.logRatio(c, 0));
        }
        state.change(leaving, 1);
      }
    }
    double unseen = MISSED_WINDOWS / summary.pool.timePerChain() / settings.chains();
    return IntStream.range(0, counts.length)
        .filter(
            c -> {
              Estimate claim = summary.estimates.get(layout.variableOf(c));
              double most = claim.mean() + 4 * requireNonNullElse(claim.mcse(), 0.0) + unseen;
              return shares[c] > TIMES_THE_CLAIM * most;
            })
        .map(layout::variableOf)
        .findFirst();
  }
}
