package org.sojourn.sampler.intensity;

import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.Window;

/** ḡ(x) = g(−x). As g depends on the set of points alone, mirroring every time mirrors η* too. */
public abstract class Reversal {
  private final BaseIntensity forward;

  private Reversal(BaseIntensity forward) {
    this.forward = forward;
  }

  public static BaseIntensity of(BaseIntensity forward) {
    return forward instanceof BaseIntensity.Bounded bounded
        ? new OfBounded(bounded)
        : new OfInvertible((BaseIntensity.Invertible) forward);
  }

  public double density(int component, double time, Window window) {
    return forward.density(component, -time, new Mirror(window));
  }

  public boolean dependsOnHistory() {
    return forward.dependsOnHistory();
  }

  private static final class OfBounded extends Reversal implements BaseIntensity.Bounded {
    private final double bound;

    OfBounded(Bounded forward) {
      super(forward);
      bound = forward.bound();
    }

    @Override
    public double bound() {
      return bound;
    }
  }

  private static final class OfInvertible extends Reversal implements BaseIntensity.Invertible {
    private final Invertible invertible;

    OfInvertible(Invertible forward) {
      super(forward);
      invertible = forward;
    }

    /** Going back by a mass ends at the same phase as going forward by the rest of the period. */
    @Override
    public double waitFor(int component, double time, double mass, Window window) {
      return 1 - invertible.waitFor(component, -time, 1 - mass, new Mirror(window));
    }
  }

  private record Mirror(Window window) implements Window {
    @Override
    public int size() {
      return window.size();
    }

    @Override
    public double time(int k) {
      return -window.time(k);
    }

    @Override
    public int component(int k) {
      return window.component(k);
    }
  }
}
