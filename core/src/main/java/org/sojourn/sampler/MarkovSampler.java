package org.sojourn.sampler;

import org.sojourn.kernel.Randomness;
import org.sojourn.target.Rates;

/**
 * The birth-death and Zanella processes: Markov chains in continuous time whose rates, set by a
 * {@link Rule}, are in detailed balance with π (Power and Goldman, 2019).
 */
final class MarkovSampler implements Sampler {
  private final Rates rates;
  private final Randomness random;

  MarkovSampler(Rates rates, Randomness random) {
    this.rates = rates;
    this.random = random;
  }

  @Override
  public void advance(long steps, Trajectory trajectory) {
    for (long step = 0; step < steps; step++) {
      jump(trajectory);
    }
  }

  private void jump(Trajectory trajectory) {
    double total = Limits.notTooSlow(Limits.notTooFast(rates.total()));
    int component = rates.select(random.uniform());
    int delta = rates.direction(component, random);
    trajectory.record(random.exponential() / total, rates.energy(), component, delta);
    rates.jump(component, delta);
  }

  @Override
  public void refresh() {
    rates.refresh();
  }
}
