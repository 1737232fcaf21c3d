package org.sojourn.bench;

/**
 * One benchmark's figures.
 *
 * @param nanos for each jump or sweep: the fastest iteration, which other processes disturb least
 * @param steps the jumps or sweeps that were recorded
 */
record Measurement(Case benchmark, double nanos, double steps, Profile profile) {
  /** For each jump, or each visit of a sweep. */
  double bytesPerJump() {
    return profile.allocatedBytes() / steps / (benchmark.sweeps() ? benchmark.size() : 1);
  }
}
