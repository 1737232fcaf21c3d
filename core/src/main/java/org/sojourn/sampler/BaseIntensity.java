package org.sojourn.sampler;

import java.util.function.IntToDoubleFunction;
import org.sojourn.sampler.intensity.CosineIntensity;
import org.sojourn.sampler.intensity.IntensityCheck;
import org.sojourn.sampler.intensity.Reversal;
import org.sojourn.sampler.intensity.SlotIntensity;
import org.sojourn.sampler.intensity.VonMisesIntensity;

/**
 * The paper's g, given as η*: the density of a new point, given the points in the window. It shapes
 * when points come and leaves the counts following π. Time is in windows.
 *
 * <p>The density must have period 1, integrate to 1 over a period, and give a set of points the
 * same joint density in whatever order they are added; {@link #check} tests all three. Implement
 * {@link Bounded} or {@link Invertible}. Several threads call it at once.
 */
public sealed interface BaseIntensity {
  /** η* for a new point of this component at this time. */
  double density(int component, double time, Window window);

  /** Whether the density looks at the window. The birth-death limit needs one that does not. */
  default boolean dependsOnHistory() {
    return true;
  }

  /** A g that is simulated by thinning. */
  non-sealed interface Bounded extends BaseIntensity {
    /** A bound on the density. A run that sees it passed stops with an error. */
    double bound();
  }

  /** A g that is simulated by inversion, at a cost of O(d) for each jump. */
  non-sealed interface Invertible extends BaseIntensity {
    /**
     * How long after {@code time} the density's integral reaches {@code mass}, which is in [0, 1].
     */
    double waitFor(int component, double time, double mass, Window window);
  }

  /** η = 1, as in Algorithm 1. */
  static BaseIntensity constant() {
    return periodic(0, component -> 0);
  }

  /** η = 1 + amplitude·cos 2π(t − offset), with each component's own offset. */
  static BaseIntensity periodic(double amplitude, IntToDoubleFunction offset) {
    return new CosineIntensity(amplitude, offset);
  }

  /**
   * Component i has the i-th of {@code size} equal slots to itself. This g gives the scan sampler.
   */
  static BaseIntensity slots(int size) {
    return new SlotIntensity(size);
  }

  /**
   * A von Mises mixture over a shared phase, under which points synchronise up to their offsets.
   */
  static BaseIntensity vonMises(double kappa, IntToDoubleFunction offset) {
    return new VonMisesIntensity(kappa, offset);
  }

  /** The g of the time-reversed process, ḡ(x) = g(−x) (Proposition 1, with τ = 0). */
  default BaseIntensity reversed() {
    return Reversal.of(this);
  }

  /**
   * Tests this g numerically, on random windows over {@code size} components.
   *
   * @throws InputException naming the property that fails
   */
  default void check(int size) {
    IntensityCheck.run(this, size);
  }
}
