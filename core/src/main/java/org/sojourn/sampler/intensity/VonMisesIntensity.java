package org.sojourn.sampler.intensity;

import java.util.function.IntToDoubleFunction;
import org.sojourn.InputException;
import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.Window;

/**
 * g = I₀(κ·|Σ exp(iθⱼ)|) / I₀(κ)ⁿ, where θⱼ is the phase of point j less its component's offset.
 */
public final class VonMisesIntensity implements BaseIntensity.Bounded {
  private static final double SERIES_LIMIT = 30;

  private final double kappa;
  private final double logNormaliser;
  private final IntToDoubleFunction offset;

  public VonMisesIntensity(double kappa, IntToDoubleFunction offset) {
    if (!(kappa >= 0 && kappa <= 100)) {
      throw new InputException(
          "a von Mises intensity's kappa must lie in 0..100, but is %s", kappa);
    }
    this.kappa = kappa;
    this.offset = offset;
    logNormaliser = logBesselI0(kappa);
  }

  @Override
  public double density(int component, double time, Window window) {
    double x = 0;
    double y = 0;
    for (int k = 0; k < window.size(); k++) {
      // Measured from the new point, which then lies along the x axis.
      double angle =
          2
              * Math.PI
              * (window.time(k)
                  - offset.applyAsDouble(window.component(k))
                  - time
                  + offset.applyAsDouble(component));
      x += Math.cos(angle);
      y += Math.sin(angle);
    }
    double with = logBesselI0(kappa * Math.sqrt((x + 1) * (x + 1) + y * y));
    return Math.exp(with - logBesselI0(kappa * Math.sqrt(x * x + y * y)) - logNormaliser);
  }

  @Override
  public double bound() {
    return Math.exp(kappa - logNormaliser) * (1 + 1e-9);
  }

  /** The power series, then the asymptotic one. */
  static double logBesselI0(double x) {
    double term = 1;
    double sum = 1;
    for (int k = 1; term > 1e-17 * sum; k++) {
      term *=
          x < SERIES_LIMIT ? x * x / (4.0 * k * k) : (2.0 * k - 1) * (2.0 * k - 1) / (8 * k * x);
      sum += term;
    }
    return x < SERIES_LIMIT ? Math.log(sum) : x + Math.log(sum / Math.sqrt(2 * Math.PI * x));
  }
}
