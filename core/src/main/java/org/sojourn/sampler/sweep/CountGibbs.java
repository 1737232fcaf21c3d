package org.sojourn.sampler.sweep;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sojourn.density.State;
import org.sojourn.kernel.arrays.Branchless;
import org.sojourn.kernel.points.PointStore;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Trajectory;

/**
 * Gibbs sweeps on counts. A visit weighs the counts upward from zero until the rest cannot matter
 * in a double. Where nothing is known of the tail, it draws without bias within a randomly placed
 * range around the count instead, which keeps π for any f.
 */
public class CountGibbs extends Sweep implements GibbsVisits {
  private static final int RANGE = 32;
  static final double NEGLIGIBLE = 0x1p-56;

  /** Counts that a later one outweighs by this much are dropped, which prevents overflow. */
  private static final double OVERWHELMING = 1e150;

  private static final double[] RECIPROCALS =
      IntStream.rangeClosed(1, RANGE).mapToDouble(k -> 1.0 / k).toArray();

  private double[] cumulative = new double[RANGE];

  public CountGibbs(State state, Randomness random) {
    super(state, random);
  }

  @Override
  void sweep(Trajectory trajectory) {
    for (int i = 0; i < counts.length; i++) {
      visit(i, trajectory);
    }
  }

  @Override
  public final void visit(int i, Trajectory trajectory) {
    int count = visit(i);
    if (count != counts[i]) {
      change(i, count - counts[i], trajectory);
    }
  }

  /** Draws a component's new count. */
  final int visit(int component) {
    int fallsFrom = state.fallsFrom(component);
    if (fallsFrom >= 0) {
      return draw(component, 0, Integer.MAX_VALUE, fallsFrom);
    }
    int lowest = counts[component] - random.below(RANGE);
    return draw(component, Math.max(0, lowest), lowest + RANGE - 1, Integer.MAX_VALUE);
  }

  private int draw(int component, int lowest, int highest, int fallsFrom) {
    int first = lowest;
    int last = 0;
    double weight = 1;
    double total = 1;
    for (int count = lowest; count < highest; count++) {
      double step =
          state.ratio(component, count) * (count < RANGE ? RECIPROCALS[count] : 1.0 / (count + 1));
      weight *= step;
      if (weight <= NEGLIGIBLE * total && (count >= fallsFrom || step == 0)) {
        break;
      }
      if (weight > OVERWHELMING) {
        if (count >= PointStore.MAX_POINTS) {
          throw PointStore.tooManyPoints();
        }
        last = rescale(last, total, weight);
        first = count + 1 - last;
        total = last == 0 ? 1 : cumulative[last - 1] + 1;
        weight = 1;
        continue;
      }
      cumulative[last] = total;
      if (++last == cumulative.length) {
        grow();
      }
      total += weight;
    }
    double u = random.uniform() * total;
    int drawn = first + last;
    for (int k = 0; k < last; k++) {
      drawn -= Branchless.below(u, cumulative[k]);
    }
    return drawn;
  }

  /**
   * Divides the sums so far by a new weight, drops those that vanish, and returns how many stay.
   */
  private int rescale(int last, double total, double weight) {
    cumulative[last] = total;
    int kept = 0;
    for (int k = 0; k <= last; k++) {
      if (cumulative[k] / weight > 1 / OVERWHELMING) {
        cumulative[kept++] = cumulative[k] / weight;
      }
    }
    if (kept == cumulative.length) {
      grow();
    }
    return kept;
  }

  private void grow() {
    if (cumulative.length >= PointStore.MAX_POINTS) {
      throw PointStore.tooManyPoints();
    }
    cumulative = Arrays.copyOf(cumulative, 2 * cumulative.length);
  }
}
