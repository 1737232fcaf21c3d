package org.sojourn.run;

import java.util.Arrays;
import org.sojourn.density.Density;
import org.sojourn.density.Starts;
import org.sojourn.density.graph.FactorDensity;
import org.sojourn.kernel.Branchless;
import org.sojourn.kernel.Randomness;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.walkers.Bundle;
import org.sojourn.sampler.walkers.LaneModel;

/** Where each chain starts. */
final class Dispersal {
  private static final int MOST_SWEEPS = 2000;

  /** Rough nanoseconds that settling a start may take. */
  private static final double SETTLING_WORK = 3e7;

  private Dispersal() {}

  /**
   * Chain 0 starts at zero and chain 1 near the top. On binary components, chain 2 starts in a mode
   * and chain 3 in its mirror image: in a spin glass with no field, four independent chains would
   * all pick the same sign one time in eight, and look healthy. The others start at random, which
   * under AUTO means from a Bayesian network's own distribution.
   */
  static int[] start(Request request, int chain, Randomness random) {
    Density density = request.density;
    if (chain == 0) {
      return request.initialCounts();
    }
    int[] ancestral =
        request.isAuto() && chain != 3 && density instanceof FactorDensity graph
            ? graph.drawByAncestry(random)
            : null;
    if (ancestral != null) {
      return ancestral;
    }
    if ((chain == 2 || chain == 3) && density.isBinary() && density.isDownwardClosed()) {
      int[] mode = settled(request, density);
      int[] start = chain == 2 ? mode : Arrays.stream(mode).map(count -> 1 - count).toArray();
      if (Starts.isFeasible(density, start)) {
        return start;
      }
    }
    return density.disperse(random, chain == 1);
  }

  /** A bundle's other walkers start at random, each with its own share of the sites filled. */
  static int[] scattered(LaneModel model, int walker, Randomness random) {
    int[] counts = new int[model.size()];
    for (int row = 0; row < counts.length * model.depth(); row++) {
      counts[row % counts.length] +=
          Branchless.below(random.uniform(), (double) walker / Bundle.WALKERS);
    }
    return counts;
  }

  /** From a stream that no chain uses, so both chains of the pair find the same state. */
  private static int[] settled(Request request, Density density) {
    Randomness random = new Randomness(request.options.seed, request.options.chains + 1);
    int[] counts = density.disperse(random, false);
    long sweeps =
        (long) Math.min(MOST_SWEEPS, 1 + SETTLING_WORK / density.visitCost() / counts.length);
    Dynamics.of(SamplerKind.GIBBS)
        .start(density, request.kernel, counts, random, false, null)
        .advance(sweeps, Trajectory.discarded());
    return counts;
  }
}
