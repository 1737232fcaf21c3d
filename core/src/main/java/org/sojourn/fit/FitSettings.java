package org.sojourn.fit;

import org.sojourn.Deadline;
import org.sojourn.kernel.random.Randomness;

/** What every part of a fit needs of its options. */
public record FitSettings(double l2, long seed, int threads, Deadline deadline) {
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
