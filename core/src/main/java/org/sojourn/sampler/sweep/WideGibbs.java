package org.sojourn.sampler.sweep;

import org.sojourn.density.Density;
import org.sojourn.density.State;
import org.sojourn.kernel.points.PointStore;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Trajectory;

/**
 * Gibbs sweeps on large counts where log f is linear. A count is then Poisson and cut off at its
 * room, so a visit weighs outward from the mode, in time that grows as the root of the count.
 */
public final class WideGibbs extends Sweep {
  private static final double SMALLEST_COUNT = 200;

  public WideGibbs(State state, Randomness random) {
    super(state, random);
  }

  public static boolean suits(Density density) {
    return density.isLinear() && density.typicalCount() > SMALLEST_COUNT;
  }

  /** As {@link Density#visitCost}. */
  public static double visitCost(Density density) {
    return 100 + 50 * Math.sqrt(density.typicalCount());
  }

  @Override
  void sweep(Trajectory trajectory) {
    for (int i = 0; i < counts.length; i++) {
      int count = draw(state.ratio(i, 0), state.room(i));
      if (count != counts[i]) {
        change(i, count - counts[i], trajectory);
      }
    }
  }

  private int draw(double load, int room) {
    int mode = (int) Math.min(room, load);
    if (mode >= PointStore.MAX_POINTS) {
      throw PointStore.tooManyPoints();
    }
    double above = 0;
    double below = 0;
    int top = mode;
    int bottom = mode;
    for (double weight = 1; top < room && weight > CountGibbs.NEGLIGIBLE; above += weight) {
      weight *= load / ++top;
    }
    for (double weight = 1; bottom > 0 && weight > CountGibbs.NEGLIGIBLE; below += weight) {
      weight *= bottom-- / load;
    }
    double left = random.uniform() * (1 + above + below) - 1;
    boolean rises = left < above;
    left -= rises ? 0 : above;
    int count = mode;
    for (double weight = 1; left >= 0 && count != (rises ? top : bottom); left -= weight) {
      weight *= rises ? load / ++count : count-- / load;
    }
    return count;
  }
}
