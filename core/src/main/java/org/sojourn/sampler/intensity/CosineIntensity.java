package org.sojourn.sampler.intensity;

import java.util.function.IntToDoubleFunction;
import org.sojourn.InputException;
import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.Window;

/** See {@link BaseIntensity#periodic}. */
public record CosineIntensity(double amplitude, IntToDoubleFunction offset)
    implements BaseIntensity.Bounded {
  public CosineIntensity {
    if (!(Math.abs(amplitude) <= 1)) {
      throw new InputException(
          "a periodic intensity's amplitude must lie in -1..1, but is %s", amplitude);
    }
  }

  @Override
  public double density(int component, double time, Window window) {
    return 1 + amplitude * Math.cos(2 * Math.PI * (time - offset.applyAsDouble(component)));
  }

  @Override
  public double bound() {
    return 1 + Math.abs(amplitude);
  }

  @Override
  public boolean dependsOnHistory() {
    return false;
  }
}
