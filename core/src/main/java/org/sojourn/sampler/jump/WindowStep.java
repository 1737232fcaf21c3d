package org.sojourn.sampler.jump;

import org.sojourn.InputException;
import org.sojourn.archive.Archive;
import org.sojourn.density.Rates;
import org.sojourn.density.Rule;
import org.sojourn.density.State;
import org.sojourn.density.TreeRates;
import org.sojourn.kernel.points.PointQueue;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;

/**
 * A jump sampler whose step is one window of time. Its state follows π at fixed times, and not at
 * its jumps, so this is how it moves a rung of the ladder. The rates may change between steps.
 */
public final class WindowStep implements Sampler {
  private static final int MOST_JUMPS = 100_000_000;

  private final Rates rates;
  private final Randomness random;
  private final boolean hasPoints;
  private final PointQueue window = new PointQueue();

  public WindowStep(State state, Rule rule, Randomness random) {
    rates = new TreeRates(state, rule);
    this.random = random;
    hasPoints = rule == Rule.ARRIVALS;
    InitialPoints start = InitialPoints.uniform(state.counts(), random);
    for (int k = 0; hasPoints && k < start.times().length; k++) {
      window.add(start.times()[k], start.components()[k]);
    }
  }

  @Override
  public void advance(long steps, Trajectory trajectory) {
    for (long step = 0; step < steps; step++) {
      rates.refresh();
      passWindow(trajectory);
      window.rebase(1);
      trajectory.record(1, rates.energy(), 0, 0);
    }
  }

  private void passWindow(Trajectory trajectory) {
    double clock = 0;
    for (int jumps = 0; jumps < MOST_JUMPS; jumps++) {
      double due = window.isEmpty() ? 1 : Math.min(1, window.firstTime());
      clock += random.exponential() / Limits.notTooFast(rates.total());
      int component;
      int delta = -1;
      if (clock < due) {
        component = rates.select(random.uniform());
        delta = hasPoints ? 1 : rates.direction(component, random);
        if (hasPoints) {
          window.add(clock + 1, component);
        }
      } else if (due < 1) {
        clock = due;
        component = window.remove();
      } else {
        return;
      }
      trajectory.record(0, 0, component, delta);
      rates.jump(component, delta);
    }
    throw new InputException(
        "a window of time took over %,d jumps; use the gibbs or scan sampler", MOST_JUMPS);
  }

  @Override
  public void refresh() {
    rates.refresh();
  }

  @Override
  public void transfer(Archive archive) {
    window.transfer(archive);
  }
}
