package org.sojourn.learn.start;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.learn.Family;
import org.sojourn.learn.Fit;

/**
 * A fit's options, with what was left to Sojourn empty.
 *
 * @param stopped whether the time is up, or the user has ended the fit
 */
public record FitSettings(
    Optional<Family> family,
    int hidden,
    double l2,
    OptionalDouble a1,
    long seed,
    Consumer<Fit.Step> progress,
    int threads,
    BooleanSupplier stopped) {
  /** The streams of the seed before this one belong to the two estimates of the gradient. */
  private static final int FIRST_OTHER_STREAM = 2;

  public Randomness gradientStream(int estimate) {
    return new Randomness(seed, estimate);
  }

  public Randomness startStream() {
    return new Randomness(seed, FIRST_OTHER_STREAM);
  }

  public Randomness runawayStream() {
    return new Randomness(seed, FIRST_OTHER_STREAM + 1);
  }

  public Randomness errorStream() {
    return new Randomness(seed, FIRST_OTHER_STREAM + 2);
  }
}
