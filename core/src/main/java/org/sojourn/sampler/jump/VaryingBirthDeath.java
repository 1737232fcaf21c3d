package org.sojourn.sampler.jump;

import org.sojourn.archive.Archive;
import org.sojourn.density.Rates;
import org.sojourn.kernel.points.PointHeap;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.intensity.Arrivals;
import org.sojourn.sampler.intensity.HeapWindow;

/** The limit in Proposition 2: up at rᵢ·ηᵢ(t) and down at yᵢ·ηᵢ(t). */
public final class VaryingBirthDeath implements Sampler {
  private final Rates rates;
  private final Randomness random;
  private final Arrivals events;
  private double phase;

  public VaryingBirthDeath(Rates rates, Randomness random, BaseIntensity intensity) {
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
