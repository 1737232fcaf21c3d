package org.sojourn.sampler.intensity;

import org.sojourn.InputException;
import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.Window;

/** See {@link BaseIntensity#slots}. */
public record SlotIntensity(int slots) implements BaseIntensity.Invertible {
  @Override
  public double density(int component, double time, Window window) {
    return slotsSinceOwn(component, time) < 1 ? slots : 0;
  }

  @Override
  public double waitFor(int component, double time, double mass, Window window) {
    double since = slotsSinceOwn(component, time);
    double reached = Math.min(since, 1) + mass;
    return (reached - since + (reached < 1 ? 0 : slots - 1)) / slots;
  }

  private double slotsSinceOwn(int component, double time) {
    if (component >= slots) {
      throw new InputException(
          "there are %d slots, which leaves none for component %d", slots, component);
    }
    double shifted = time - (double) component / slots;
    return (shifted - Math.floor(shifted)) * slots;
  }

  @Override
  public boolean dependsOnHistory() {
    return false;
  }
}
