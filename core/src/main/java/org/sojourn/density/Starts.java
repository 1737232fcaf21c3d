package org.sojourn.density;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sojourn.Deadline;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.points.PointStore;
import org.sojourn.kernel.random.Randomness;

/** States to start a chain from, found by climbing a downward-closed support. */
public final class Starts {
  /** A start may lie this far below a conditional mode, in log probability. */
  private static final double OVERSHOOT = 8;

  /** A second peak further up is a start if it lies within this many nats of the highest. */
  private static final double FAR_PEAK = 12;

  private static final int DESCENT_SWEEPS = 20;
  private static final int IDLE_SWEEPS = 6;

  /** At this power, no step uphill is taken. */
  private static final double FROZEN = 1e100;

  private Starts() {}

  static boolean canClimbTo(Density density, int[] counts) {
    State state = atZero(density);
    for (int i = 0; i < counts.length; i++) {
      for (int count = 0; count < counts[i]; count++) {
        if (state.logRatio(i, count) == Double.NEGATIVE_INFINITY) {
          return false;
        }
        state.change(i, 1);
      }
    }
    return true;
  }

  /** Whether the support holds a state besides zero. */
  public static boolean canLeaveZero(Density density) {
    if (density.dimension() == 0 || !density.isDownwardClosed()) {
      return density.dimension() > 0;
    }
    State state = atZero(density);
    return IntStream.range(0, density.dimension())
        .anyMatch(i -> state.logRatio(i, 0) > Double.NEGATIVE_INFINITY);
  }

  static int[] dispersed(Density density, Randomness random, boolean high) {
    if (density.isBinary() && density.isUnconstrained()) {
      int[] bits = new int[density.dimension()];
      Arrays.stream(random.permutation(bits.length))
          .forEach(i -> bits[i] = high ? 1 : random.below(2));
      return bits;
    }
    State state = atZero(density);
    long points = 0;
    for (int i : random.permutation(density.dimension())) {
      int top =
          density.isBinary()
              ? (state.logRatio(i, 0) > Double.NEGATIVE_INFINITY ? 1 : 0)
              : highCount(state, i);
      int count = high ? top : random.below(top + 1);
      points += count;
      if (points > PointStore.MAX_POINTS) {
        throw PointStore.tooManyPoints();
      }
      if (count > 0) {
        state.change(i, count);
      }
    }
    return state.counts();
  }

  /** The state at these counts, after single moves have lowered its energy as far as they can. */
  public static State descended(Density density, int[] counts, Deadline deadline) {
    Walks walks = density.walks();
    if (walks != null) {
      descend(
          walks.start(Kernels.scalar(), counts, new Randomness(1, 0), walks.prefersGibbs()),
          deadline);
    }
    State state = density.newState(Kernels.scalar(), counts);
    boolean fell = walks == null && density.isBinary() && density.isDownwardClosed();
    double rounding = 1e-12 * Math.min(1, density.largestTerm());
    for (int sweep = 0; fell && sweep < DESCENT_SWEEPS && !deadline.hasPassed(); sweep++) {
      fell = false;
      for (int i = 0; i < counts.length; i++) {
        int delta = 1 - 2 * counts[i];
        if (delta * state.logRatio(i, 0) > rounding) {
          state.change(i, delta);
          fell = true;
        }
      }
    }
    state.refresh();
    return state;
  }

  /** A walk's moves are random, so it ends only after a few sweeps in a row have gained nothing. */
  private static void descend(Walk walk, Deadline deadline) {
    walk.place(FROZEN, Double.NEGATIVE_INFINITY);
    for (int sweep = 0, idle = 0;
        idle < IDLE_SWEEPS && sweep < 10 * DESCENT_SWEEPS && !deadline.hasPassed();
        sweep++) {
      double before = walk.energy();
      walk.sweep();
      idle = walk.energy() < before ? 0 : idle + 1;
    }
  }

  private static int highCount(State state, int component) {
    int near = pastFirstPeak(state, component);
    double[] logs = state.reach(component) > near ? state.weigh(component) : new double[0];
    double top = Arrays.stream(logs).max().orElse(0);
    for (int count = logs.length - 1; count > near; count--) {
      if (logs[count] > Math.max(top - FAR_PEAK, logs[count - 1])) {
        return count;
      }
    }
    return near;
  }

  private static int pastFirstPeak(State state, int component) {
    double drop = 0;
    for (int count = 0; count < PointStore.MAX_POINTS; count++) {
      drop = Math.max(0, drop - state.logRatio(component, count) + Math.log(count + 1));
      if (drop > OVERSHOOT) {
        return count;
      }
    }
    throw PointStore.tooManyPoints();
  }

  private static State atZero(Density density) {
    return density.newState(Kernels.scalar(), density.firstState());
  }
}
