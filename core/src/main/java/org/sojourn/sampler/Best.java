package org.sojourn.sampler;

import org.sojourn.Internal;
import org.sojourn.archive.Archive;

/** The state of lowest −log f that a chain has met. One thread owns it. */
@Internal
public final class Best {
  private final int[] counts;
  private double energy = Double.POSITIVE_INFINITY;

  public Best(int size) {
    counts = new int[size];
  }

  /** Whether a state with this energy is the new best. The caller then writes {@link #counts}. */
  public boolean accepts(double candidate) {
    if (candidate < energy) {
      energy = candidate;
      return true;
    }
    return false;
  }

  public int[] counts() {
    return counts;
  }

  public double energy() {
    return energy;
  }

  public void transfer(Archive archive) {
    archive.values(counts);
    energy = archive.value(energy);
  }
}
