package org.sojourn.sampler.jump;

import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.sojourn.archive.Archive;
import org.sojourn.density.Rates;
import org.sojourn.density.Subset;
import org.sojourn.kernel.points.PointHeap;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.ServiceTime;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.intensity.Arrivals;
import org.sojourn.sampler.intensity.HeapWindow;

/**
 * The whole of Theorem 1: points arrive at rate rᵢ·η*ᵢ(t). They leave one window later, or after a
 * random service time, or as redrawn every so often (Proposition 2). The heap holds departure
 * times.
 */
public final class GeneralSampler implements Sampler {
  private final Rates rates;
  private final PointHeap points = new PointHeap();
  private final Arrivals arrivals;
  private final DoubleSupplier service;
  private final double redrawInterval;
  private final boolean isSteady;
  private double clock;
  private double nextRedraw;

  public GeneralSampler(
      Rates rates,
      Randomness random,
      @Nullable BaseIntensity intensity,
      @Nullable ServiceTime serviceTime,
      double redraw,
      InitialPoints start,
      boolean keepsStart) {
    this.rates = rates;
    arrivals = Arrivals.of(intensity, new HeapWindow(points), random);
    service = serviceTime == null ? () -> 1 : serviceTime.drawnFrom(random.source());
    isSteady = intensity == null;
    redrawInterval = redraw;
    nextRedraw = redrawInterval;
    for (int k = 0; k < start.times().length; k++) {
      points.add(start.times()[k], start.components()[k]);
    }
    if (!keepsStart) {
      redraw();
    }
  }

  @Override
  public void advance(long steps, Trajectory trajectory) {
    for (long step = 0; step < steps; step++) {
      jump(trajectory);
    }
  }

  private void jump(Trajectory trajectory) {
    Limits.notTooFast(rates.total());
    double hold = 0;
    while (true) {
      double due = points.size() == 0 ? idle() : Math.min(points.time(0), nextRedraw);
      rates.dwell(due - clock);
      double wait = arrivals.waitForNext(rates, clock, due - clock);
      if (wait < due - clock) {
        passTime(wait);
        points.add(clock + service.getAsDouble(), arrivals.component);
        finish(hold + wait, arrivals.component, 1, trajectory);
        return;
      }
      hold += due - clock;
      clock = due;
      if (due < nextRedraw) {
        finish(hold, points.remove(), -1, trajectory);
        return;
      }
      redraw();
      nextRedraw += redrawInterval;
    }
  }

  private double idle() {
    Limits.notTooSlow(rates.total());
    return Double.POSITIVE_INFINITY;
  }

  private void finish(double hold, int component, int delta, Trajectory trajectory) {
    trajectory.record(hold, rates.energy(), component, delta);
    rates.jump(component, delta);
  }

  private void passTime(double wait) {
    clock += wait;
    if (nextRedraw < clock) {
      // Redraws of an empty window were skipped.
      nextRedraw = clock + redrawInterval - (clock - nextRedraw) % redrawInterval;
    }
    if (clock > Limits.LATEST_TIME) {
      // By whole windows, which g cannot tell.
      double origin = Math.floor(clock);
      points.rebase(origin);
      clock -= origin;
      nextRedraw -= origin;
    }
  }

  /** Draws every point's phase afresh from g, each given those before it. */
  private void redraw() {
    int size = points.size();
    points.clear();
    for (int k = 0; k < size; k++) {
      int component = points.component(k);
      points.add(arrivals.place(component, clock), component);
    }
  }

  /** Under an intensity, the rates alone do not say how long a state lasts. */
  @Override
  public @Nullable Subset subset() {
    return isSteady ? rates.subset() : null;
  }

  @Override
  public void refresh() {
    rates.refresh();
  }

  @Override
  public void transfer(Archive archive) {
    points.transfer(archive);
    clock = archive.value(clock);
    nextRedraw = archive.value(nextRedraw);
  }
}
