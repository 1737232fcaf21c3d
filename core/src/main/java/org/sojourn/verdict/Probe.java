package org.sojourn.verdict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sojourn.Deadline;
import org.sojourn.density.Density;
import org.sojourn.density.State;
import org.sojourn.density.Walk;
import org.sojourn.density.Walks;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.sweep.GibbsVisits;

/**
 * Asks why some components never moved. Each is forced to another value, held there while the rest
 * adapt, and let go. If they all come back, their other values are merely rare. If not, the chain
 * has found a mode that the run never saw.
 *
 * @param escaped a component from which the chain did not come back, or −1
 * @param tried how many were forced
 * @param longest the most sweeps that a return took
 * @param met the counts of the first few states that were let go
 */
record Probe(int escaped, int tried, int longest, List<int[]> met) {
  static final Probe NOT_NEEDED = new Probe(-1, 0, 1, List.of());

  private static final int HELD_SWEEPS = 5;
  private static final int PATIENCE = 300;
  private static final int FEWEST_TRIED = 8;

  /** Forces the constant components, in random order, from a state of the run. */
  static Probe of(Settings settings, int[] usual, int[] constants, Deadline deadline) {
    Randomness random = settings.seeds().probe();
    Density density = settings.density();
    Walks walks = density.walks();
    Forced walker =
        walks != null
            ? new OwnWalker(
                walks.start(settings.kernel(), usual.clone(), random, walks.prefersGibbs()))
            : new Walker(density, density.newState(settings.kernel(), usual.clone()), random);
    double sweeps = Budgets.PROBE / (usual.length * density.visitCost());
    List<int[]> met = new ArrayList<>();
    int tried = 0;
    int longest = 1;
    for (int k : random.permutation(constants.length)) {
      if (tried >= FEWEST_TRIED && sweeps < 0) {
        break;
      }
      deadline.check();
      int component = constants[k];
      if (!walker.force(component)) {
        continue;
      }
      for (int sweep = 0; sweep < HELD_SWEEPS; sweep++) {
        walker.sweep(component);
      }
      if (met.size() < FEWEST_TRIED) {
        met.add(walker.counts().clone());
      }
      int waited = 0;
      while (Arrays.stream(constants).anyMatch(c -> walker.counts()[c] != usual[c])) {
        if (++waited > PATIENCE) {
          met.add(0, walker.counts().clone());
          return new Probe(component, tried + 1, longest, met);
        }
        deadline.check();
        walker.sweep(-1);
      }
      tried++;
      longest = Math.max(longest, waited);
      sweeps -= HELD_SWEEPS + waited;
    }
    return new Probe(-1, tried, longest, met);
  }

  /**
   * One of these constant components that can take no other value even where all else is zero, or
   * −1.
   */
  static int unforceable(Density density, int[] usual, int[] constants) {
    if (constants.length == 0 || !density.isDownwardClosed()) {
      return -1;
    }
    State empty = density.newState(Kernels.scalar(), new int[usual.length]);
    return Arrays.stream(constants)
        .filter(c -> usual[c] == 0 && empty.logRatio(c, 0) == Double.NEGATIVE_INFINITY)
        .findFirst()
        .orElse(-1);
  }

  /** A sampler that can hold one component still. */
  private interface Forced {
    int[] counts();

    /** Returns false if it finds no other value for the component. */
    boolean force(int component);

    /** A negative number holds none. */
    void sweep(int held);
  }

  private record OwnWalker(Walk walk) implements Forced {
    @Override
    public int[] counts() {
      return walk.counts();
    }

    @Override
    public boolean force(int component) {
      walk.hold(-1);
      return walk.force(component);
    }

    @Override
    public void sweep(int held) {
      walk.hold(held);
      walk.sweep();
    }
  }

  /** Gibbs's rule, which may go back to the empty state to force a component. */
  private static final class Walker implements Forced {
    private final State state;
    private final boolean mayEmpty;
    private final GibbsVisits gibbs;
    private final Trajectory discarded = Trajectory.discarded();

    Walker(Density density, State state, Randomness random) {
      this.state = state;
      mayEmpty = density.isDownwardClosed();
      gibbs = GibbsVisits.of(state, density.isBinary(), random);
    }

    @Override
    public int[] counts() {
      return state.counts();
    }

    @Override
    public boolean force(int component) {
      int[] counts = state.counts();
      if (!mayEmpty) {
        return false;
      }
      if (state.reach(component) > 1 && forceToLikeliestOther(component)) {
        return true;
      }
      if (counts[component] > 0) {
        state.change(component, -1);
        return true;
      }
      for (int other = 0; other < counts.length; other++) {
        if (counts[other] > 0 && state.siteOf(other) == state.siteOf(component)) {
          state.change(other, -1);
        }
      }
      if (isShut(component)) {
        int[] before = counts.clone();
        Arrays.fill(counts, 0);
        state.refresh();
        if (isShut(component)) {
          System.arraycopy(before, 0, counts, 0, counts.length);
          state.refresh();
          return false;
        }
      }
      state.change(component, 1);
      return true;
    }

    /** Whether it must stay at zero, because of the others or of its own weight. */
    private boolean isShut(int component) {
      return state.logRatio(component, 0) == Double.NEGATIVE_INFINITY;
    }

    /** A count's next likeliest value may lie far from its own. */
    private boolean forceToLikeliestOther(int component) {
      double[] logs = state.weigh(component);
      int own = state.counts()[component];
      int other =
          IntStream.range(0, logs.length)
              .filter(count -> count != own)
              .reduce((a, b) -> logs[b] > logs[a] ? b : a)
              .orElse(own);
      state.moveTo(component, other);
      return other != own;
    }

    @Override
    public void sweep(int held) {
      int skipped = held < 0 ? held : state.siteOf(held);
      for (int site = 0; site < state.sites(); site++) {
        if (site != skipped) {
          gibbs.visit(site, discarded);
        }
      }
    }
  }
}
