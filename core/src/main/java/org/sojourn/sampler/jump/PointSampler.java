package org.sojourn.sampler.jump;

import org.sojourn.archive.Archive;
import org.sojourn.density.Rates;
import org.sojourn.kernel.arrays.Branchless;
import org.sojourn.kernel.points.PointQueue;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;

/**
 * The paper's Algorithm 1: points arrive at rate rᵢ and leave, in order, one window later. It is
 * unbiased by Theorem 1 with a constant g. Time is in windows, and the queue holds departure times.
 */
public final class PointSampler implements Sampler {
  private final Rates rates;
  private final Randomness random;
  private final PointQueue window = new PointQueue();
  private double clock;

  /** The integrated rate at which the next point would arrive. */
  private double hazard;

  /**
   * 1 if it would come before the next departure, were the last jump to leave the rates alone. This
   * is known a whole column pass before the truth, so a processor that guesses wrong finds out
   * early. The path never depends on it.
   */
  private int forecast;

  public PointSampler(Rates rates, Randomness random, InitialPoints start) {
    this.rates = rates;
    this.random = random;
    for (int k = 0; k < start.times().length; k++) {
      window.add(start.times()[k], start.components()[k]);
    }
  }

  @Override
  public void advance(long steps, Trajectory trajectory) {
    if (steps > 0) {
      hazard = random.exponential();
    }
    for (long left = steps; left > 0; left--) {
      jump(trajectory, left > 1);
    }
  }

  private void jump(Trajectory trajectory, boolean more) {
    double arrivalRate = Limits.notTooFast(rates.total());
    double hold = timeToDeparture(arrivalRate);
    int component;
    int delta;
    if (arrivesWithin(arrivalRate * hold)) {
      component = rates.select(random.uniform());
      hold = hazard / arrivalRate;
      delta = 1;
      passTime(hold);
      window.add(clock + 1, component);
    } else {
      clock = window.firstTime();
      component = window.remove();
      delta = -1;
    }
    // No draw outlives a call, so a checkpoint need not hold one.
    if (more) {
      drawNextArrival(arrivalRate);
    }
    trajectory.record(hold, rates.energy(), component, delta);
    rates.jump(component, delta);
  }

  private double timeToDeparture(double arrivalRate) {
    if (window.isEmpty()) {
      Limits.notTooSlow(arrivalRate);
      return Double.POSITIVE_INFINITY;
    }
    return window.firstTime() - clock;
  }

  /**
   * Whether the next point arrives within this integrated rate. The one test has two spellings, so
   * that the compiler keeps a branch for each {@link #forecast}, and both are easy to predict.
   */
  private boolean arrivesWithin(double available) {
    return forecast == 1 ? hazard < available : !(hazard >= available);
  }

  private void drawNextArrival(double arrivalRate) {
    hazard = random.exponential();
    forecast = Branchless.below(hazard, arrivalRate * (window.firstTime() - clock));
  }

  private void passTime(double hold) {
    clock += hold;
    if (clock > Limits.LATEST_TIME) {
      window.rebase(clock);
      clock = 0;
    }
  }

  @Override
  public void refresh() {
    rates.refresh();
  }

  @Override
  public void transfer(Archive archive) {
    window.transfer(archive);
    clock = archive.value(clock);
  }
}
