package org.sojourn.engine.kinds;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.sojourn.Code;
import org.sojourn.Deadline;
import org.sojourn.Finding;
import org.sojourn.density.Density;
import org.sojourn.density.Subsets;
import org.sojourn.engine.BlockStart;
import org.sojourn.engine.Chain;
import org.sojourn.engine.Dispersal;
import org.sojourn.engine.Engine;
import org.sojourn.engine.Method;
import org.sojourn.engine.PathChain;
import org.sojourn.engine.Plan;
import org.sojourn.exact.BlockPool;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Pace;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.stats.Estimate;

/** One walker in each chain, moved by any sampler of the catalogue. */
record WalkerEngine(Settings settings, Method method, Dynamics dynamics) implements Engine {
  /** A round starts from fresh rates, which cost about one sweep, so it should take many. */
  static final int SHORTEST_ROUND = 16;

  /** At a critical point, clusters need a tenth of this to forget their start. */
  private static final int FEWEST_CLUSTER_SWEEPS = 2000;

  private static final int FEWEST_WINDOWS = 500;

  WalkerEngine(Forms forms, Method method) {
    this(forms.settings, method, forms.dynamics(method));
  }

  @Override
  public boolean sweeps() {
    return method.sampler().sweeps();
  }

  @Override
  public Pace pace() {
    Density density = settings.density();
    long size = density.dimension();
    Pace.Ending ending = endingOfLocalMoves(settings, method);
    Subsets subsets = density.subsets();
    double work = subsets == null ? Budgets.DEFAULT_RUN : Budgets.DEFAULT_SUBSET_RUN;
    if (sweeps()) {
      return Pace.of(
          30 + size * dynamics.visitCost(density),
          work,
          method.sampler() == SamplerKind.CLUSTER ? FEWEST_CLUSTER_SWEEPS : Pace.FEWEST_SWEEPS,
          SHORTEST_ROUND,
          true,
          ending);
    }
    double cost =
        density.jumpCost()
            + ((dynamics.intensity() == null ? 0 : 30.0 * size) + 5 / dynamics.redraw());
    if (subsets != null) {
      // A window has two jumps for each member.
      double jumps = 2 * subsets.typicalSize();
      return Pace.of(cost, work, FEWEST_WINDOWS * jumps, SHORTEST_ROUND * jumps, false, ending);
    }
    return Pace.of(
        cost,
        Budgets.DEFAULT_RUN,
        100.0 * size,
        cost > 1e4 ? 256 : (double) Math.min(SHORTEST_ROUND * size, Math.max(size, 1 << 18)),
        false,
        ending);
  }

  /**
   * Size says little of how a factor graph mixes, or a model near its critical point, where
   * clusters and observables are used.
   */
  static Pace.Ending endingOfLocalMoves(Settings settings, Method method) {
    boolean graph =
        settings.target().layout().isCategorical() && settings.density().isDownwardClosed();
    return method.sampler() == SamplerKind.CLUSTER
            || method.sampler() == SamplerKind.BLOCK
            || settings.density().mixesUnpredictably()
            || (method.automatic()
                && (graph
                    || settings.outputs().observables() != null
                    || !settings.outputs().functions().isEmpty()))
        ? Pace.Ending.WHEN_TRUSTED
        : Pace.Ending.BY_SIZE;
  }

  @Override
  public List<Finding> findings(List<Chain> chains, List<Estimate> means) {
    BlockPool blocks = dynamics.blocks();
    String split = blocks != null && blocks.isWhole() ? null : settings.density().splitSupport();
    if (split != null && blocks != null && blocks.hasTiedSets()) {
      return List.of(
          Code.HIDDEN_MODE.of(
              "Blocks can reach every allowed state, but the zeros in the tables may make modes"
                  + " that they cross too seldom for any diagnostic to show. The ladder (--temper"
                  + " on) weighs such modes, but takes much longer."));
    }
    return split == null
        ? List.of()
        : List.of(
            Code.SPLIT_SUPPORT.says(
                "%s%s that %s cannot move between, which no diagnostic can rule out. Try the"
                    + " elimination sampler, or --temper on.",
                split.substring(0, 1).toUpperCase(Locale.ROOT),
                split.substring(1),
                method.sampler().label()));
  }

  @Override
  public Chain start(Plan plan, int index) {
    Randomness random = plan.settings().seeds().chain(index);
    BlockPool blocks = dynamics.blocks();
    int[] counts =
        blocks != null && blocks.hasTiedSets()
            ? BlockStart.cooled(settings, blocks, random)
            : Dispersal.start(settings, index, random);
    return new PathChain(
        plan,
        index,
        random,
        counts,
        dynamics.start(
            settings.density(),
            settings.kernel(),
            counts,
            random,
            true,
            index == 0 ? settings.initialPoints() : null));
  }

  /** It comes from a chain of its own, so that the grid of draws depends on no draw. */
  @Override
  public double windowsInStep() {
    if (sweeps()) {
      return 1;
    }
    Density density = settings.density();
    Randomness random = settings.seeds().drawGrid();
    Sampler trial =
        dynamics.start(
            density, settings.kernel(), density.disperse(random, false), random, false, null);
    long jumps = Math.max(pace().roundSteps(), 4L * density.dimension());
    advance(trial, jumps, Trajectory.discarded());
    double[] time = {0};
    Trajectory timed =
        new Trajectory(path -> time[0] += Arrays.stream(path.holds, 0, path.size()).sum());
    long taken = advance(trial, jumps, timed);
    timed.flush();
    return time[0] / (double) taken;
  }

  /** Returns how many of the jumps there was time for. */
  private long advance(Sampler trial, long jumps, Trajectory path) {
    Deadline deadline = settings.deadline().fromNow(0.1, 0.05);
    long taken = 0;
    do {
      trial.advance(1, path);
    } while (++taken < jumps && !deadline.hasPassed());
    return taken;
  }
}
