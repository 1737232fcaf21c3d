package org.sojourn.sampler;

import java.util.function.DoubleSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.sojourn.InputException;

/**
 * How long a point stays, in windows, when that is random. The mean must be 1; the counts then
 * follow π whatever the shape is, by the insensitivity of these queues.
 */
@FunctionalInterface
public interface ServiceTime {
  /** One chain's source of service times. It must take all its randomness from {@code random}. */
  DoubleSupplier drawnFrom(UniformRandomProvider random);

  /** Gamma times. Shape 1 gives the birth-death process, and a large shape the point sampler. */
  static ServiceTime gamma(double shape) {
    if (!(shape >= 0.05 && shape <= 1e12)) {
      throw new InputException("the gamma shape must lie in 0.05..1e12, but is %s", shape);
    }
    return random -> AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 1 / shape)::sample;
  }
}
