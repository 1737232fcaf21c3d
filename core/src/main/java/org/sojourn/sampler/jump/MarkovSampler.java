package org.sojourn.sampler.jump;

import org.jspecify.annotations.Nullable;
import org.sojourn.density.Rates;
import org.sojourn.density.Subset;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;

/**
 * The birth-death and Zanella processes: Markov chains in continuous time whose rates, set by a
 * {@link Rule}, are in detailed balance with π (Power and Goldman, 2019).
 */
public final class MarkovSampler implements Sampler {
  private final Rates rates;
  private final Randomness random;

  public MarkovSampler(Rates rates, Randomness random) {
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
    rates.dwell(Double.POSITIVE_INFINITY);
    rates.jump(component, delta);
  }

  @Override
  public @Nullable Subset subset() {
    return rates.subset();
  }

  @Override
  public void refresh() {
    rates.refresh();
  }
}
