package org.sojourn.engine;

import java.util.Arrays;
import org.sojourn.Deadline;
import org.sojourn.density.Density;
import org.sojourn.density.Walk;
import org.sojourn.density.Walks;
import org.sojourn.kernel.arrays.Branchless;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.jump.InitialPoints;
import org.sojourn.sampler.walkers.WalkerModel;

/** Where each chain starts. */
public final class Dispersal {
  private static final int MOST_SWEEPS = 2000;

  private Dispersal() {}

  /**
   * Chain 0 starts at the density's first state, and chain 1 near the top. On binary components,
   * chain 2 starts in a mode and chain 3 in its mirror image: in a spin glass with no field, four
   * independent chains would all pick the same sign one time in eight, and look healthy. The others
   * start at random, which under AUTO means from a Bayesian network's own distribution.
   */
  public static int[] start(Settings settings, int chain, Randomness random) {
    int[] counts = farApart(settings, chain, random);
    Walks walks =
        settings.local().kind().hasPoints() && (chain > 0 || settings.initialPoints() == null)
            ? settings.density().walks()
            : null;
    if (walks != null) {
      // Far from a mode the rates can be too fast to time, and a point lingers for a whole window.
      Walk walk = walks.start(settings.kernel(), counts, random, walks.prefersGibbs());
      for (long sweep = settlingSweeps(settings);
          sweep > 0 && !settings.deadline().hasPassed();
          sweep--) {
        walk.sweep();
      }
    }
    return counts;
  }

  private static long settlingSweeps(Settings settings) {
    Density density = settings.density();
    long sweeps =
        (long)
            Math.min(MOST_SWEEPS, 1 + Budgets.SETTLING / density.visitCost() / density.dimension());
    return settings.length().isShortJob() ? 1 + sweeps / 8 : sweeps;
  }

  private static int[] farApart(Settings settings, int chain, Randomness random) {
    Density density = settings.density();
    if (chain == 0) {
      InitialPoints points = settings.initialPoints();
      return points == null ? density.firstState() : points.counts(density.dimension());
    }
    int[] likely = settings.isAuto() && chain != 3 ? density.likelyStart(random) : null;
    if (likely != null) {
      return likely;
    }
    boolean mayMirror =
        density.isBinary() && density.isDownwardClosed() && density.subsets() == null;
    if ((chain == 2 || chain == 3) && mayMirror) {
      int[] mode = settled(settings, density);
      int[] start = chain == 2 ? mode : Arrays.stream(mode).map(count -> 1 - count).toArray();
      if (density.isUnconstrained() || density.allows(start)) {
        return start;
      }
    }
    return density.disperse(random, chain == 1);
  }

  /** A bundle's other walkers start at random, each with its own share of the sites filled. */
  public static int[] scattered(WalkerModel model, int walker, Randomness random) {
    int[] counts = new int[model.size()];
    for (int row = 0; row < counts.length * model.depth(); row++) {
      counts[row % counts.length] +=
          Branchless.below(random.uniform(), (double) walker / model.walkers());
    }
    return counts;
  }

  /** From a stream that no chain uses, so both chains of the pair find the same state. */
  private static int[] settled(Settings settings, Density density) {
    Randomness random = settings.seeds().settling();
    int[] counts = density.disperse(random, false);
    long sweeps = settlingSweeps(settings);
    Sampler gibbs =
        Dynamics.of(SamplerKind.GIBBS)
            .start(density, settings.kernel(), counts, random, false, null);
    Trajectory discarded = Trajectory.discarded();
    Deadline deadline = settings.deadline().fromNow(0.03, 0.1);
    for (long sweep = 0; sweep < sweeps && !deadline.hasPassed(); sweep++) {
      gibbs.advance(1, discarded);
    }
    return counts;
  }
}
