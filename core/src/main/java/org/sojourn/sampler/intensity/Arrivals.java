package org.sojourn.sampler.intensity;

import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.density.Rates;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.Window;

/** Finds the next event of a process whose rates are multiplied by η*. */
public abstract class Arrivals {
  private static final int MAX_REJECTIONS = 50_000_000;

  /** The component of the event that {@link #waitForNext} last found. */
  public int component;

  /**
   * The wait for the next event. Any wait of {@code limit} or more means that none came before it.
   */
  public abstract double waitForNext(Rates rates, double now, double limit);

  /** A time in the next window, drawn from this component's density. */
  public abstract double place(int component, double now);

  public static Arrivals of(@Nullable BaseIntensity g, Window window, Randomness random) {
    if (g == null) {
      return new Steady(random);
    }
    return g instanceof BaseIntensity.Bounded bounded
        ? new Thinning(bounded, window, random)
        : new Inversion((BaseIntensity.Invertible) g, window, random);
  }

  static double checked(BaseIntensity g, double density) {
    if (!(density >= 0 && density < Double.POSITIVE_INFINITY)) {
      throw new InputException(
          "g gave the density %s, but it must be finite and not negative", density);
    }
    if (g instanceof BaseIntensity.Bounded bounded && !(density <= bounded.bound())) {
      throw new InputException(
          "g gave the density %s, above its bound of %s", density, bounded.bound());
    }
    return density;
  }

  private static final class Steady extends Arrivals {
    private final Randomness random;

    Steady(Randomness random) {
      this.random = random;
    }

    @Override
    public double waitForNext(Rates rates, double now, double limit) {
      double wait = random.exponential() / rates.total();
      if (wait < limit) {
        component = rates.select(random.uniform());
      }
      return wait;
    }

    @Override
    public double place(int component, double now) {
      return now + random.uniform();
    }
  }

  /** Lewis and Shedler (1979). */
  private static final class Thinning extends Arrivals {
    private final BaseIntensity.Bounded g;
    private final Window window;
    private final Randomness random;

    Thinning(BaseIntensity.Bounded g, Window window, Randomness random) {
      this.g = g;
      this.window = window;
      this.random = random;
    }

    @Override
    public double waitForNext(Rates rates, double now, double limit) {
      double wait = 0;
      for (int tries = 0; tries < MAX_REJECTIONS; tries++) {
        wait += random.exponential() / (rates.total() * g.bound());
        if (!(wait < limit)) {
          return wait;
        }
        component = rates.select(random.uniform());
        if (accepts(component, now + wait)) {
          return wait;
        }
      }
      throw stalled();
    }

    @Override
    public double place(int component, double now) {
      for (int tries = 0; tries < MAX_REJECTIONS; tries++) {
        double time = now + random.uniform();
        if (accepts(component, time)) {
          return time;
        }
      }
      throw stalled();
    }

    private boolean accepts(int component, double time) {
      return random.uniform() * g.bound() < checked(g, g.density(component, time, window));
    }

    private static InputException stalled() {
      return new InputException(
          "thinning turned down %,d proposals in a row; give g a tighter bound or an exact inverse",
          MAX_REJECTIONS);
    }
  }

  /** Every component runs its own exponential clock through the inverse, and the first one wins. */
  private static final class Inversion extends Arrivals {
    private final BaseIntensity.Invertible g;
    private final Window window;
    private final Randomness random;

    Inversion(BaseIntensity.Invertible g, Window window, Randomness random) {
      this.g = g;
      this.window = window;
      this.random = random;
    }

    @Override
    public double waitForNext(Rates rates, double now, double limit) {
      double soonest = limit;
      for (int i = 0; i < rates.counts().length; i++) {
        double mass = random.exponential() / rates.rate(i);
        double periods = Math.floor(mass);
        double wait = periods < soonest ? periods + invert(i, now, mass - periods) : limit;
        if (wait < soonest) {
          soonest = wait;
          component = i;
        }
      }
      return soonest;
    }

    @Override
    public double place(int component, double now) {
      return now + invert(component, now, random.uniform());
    }

    private double invert(int component, double now, double mass) {
      double wait = g.waitFor(component, now, mass, window);
      if (!(wait > -1e-9 && wait < 1 + 1e-9)) {
        throw new InputException(
            "g's waitFor gave %s for a mass of %s, but must stay within one window", wait, mass);
      }
      return Math.max(0, wait);
    }
  }
}
