package org.sojourn.sampler;

import org.sojourn.kernel.Archive;
import org.sojourn.kernel.PointHeap;
import org.sojourn.kernel.Randomness;
import org.sojourn.target.Rates;

/** The limit in Proposition 2: up at rᵢ·ηᵢ(t) and down at yᵢ·ηᵢ(t). */
final class VaryingBirthDeath implements Sampler {
  private final Rates rates;
  private final Randomness random;
  private final Arrivals events;
  private double phase;

  VaryingBirthDeath(Rates rates, Randomness random, BaseIntensity intensity) {
    this.rates = rates;
    this.random = random;
    events = Arrivals.of(intensity, new HeapWindow(new PointHeap()), random);
  }

  @Override
  public void advance(long steps, Trajectory trajectory) {
    for (long step = 0; step < steps; step++) {
      Limits.notTooSlow(Limits.notTooFast(rates.total()));
      double hold = events.waitForNext(rates, phase, Double.POSITIVE_INFINITY);
      phase += hold - Math.floor(phase + hold);
      int delta = rates.direction(events.component, random);
      trajectory.record(hold, rates.energy(), events.component, delta);
      rates.jump(events.component, delta);
    }
  }

  @Override
  public void refresh() {
    rates.refresh();
  }

  @Override
  public void transfer(Archive archive) {
    phase = archive.value(phase);
  }
}
