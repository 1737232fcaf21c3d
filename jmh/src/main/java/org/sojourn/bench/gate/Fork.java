package org.sojourn.bench.gate;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.sojourn.bench.Case;

/**
 * What one JVM measured of one case.
 *
 * @param iterations the nanoseconds for a jump or sweep in each
 * @param steps about how many were recorded
 * @param json JMH's own result
 */
record Fork(Case benchmark, double[] iterations, double steps, Profile profile, JsonNode json) {
  /** Of the fastest iteration, which other processes disturb least. */
  double nanos() {
    return Arrays.stream(iterations).min().orElseThrow();
  }

  double nanosPerJump() {
    return nanos() / benchmark.jumpsPerStep();
  }

  double bytesPerJump() {
    return profile.allocatedBytes() / steps / benchmark.jumpsPerStep();
  }

  /** The time in the scalar twins of passes that have vector code. */
  double scalarShare() {
    return profile.shares().keySet().stream()
        .filter(method -> method.startsWith("Scalar"))
        .mapToDouble(profile::share)
        .sum();
  }

  static Fork fastest(List<Fork> forks) {
    return Collections.min(forks, Comparator.comparingDouble(Fork::nanos));
  }
}
