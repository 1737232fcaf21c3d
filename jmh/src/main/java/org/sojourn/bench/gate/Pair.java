package org.sojourn.bench.gate;

import static java.util.Objects.requireNonNull;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.util.ListStatistics;

/** Two forks that took turns. One that could not run is null. */
record Pair(@Nullable Fork ours, @Nullable Fork theirs, boolean theirsIsAbsent) {
  Pair(@Nullable Fork ours, @Nullable Fork theirs) {
    this(ours, theirs, false);
  }

  /** For a case that has no baseline, as against one whose baseline crashed. */
  static Pair alone(@Nullable Fork ours) {
    return new Pair(ours, null, true);
  }

  /**
   * Our time for a jump over theirs: the median of the turns, which a disturbed one hardly moves.
   */
  double ratio() {
    Fork over = requireNonNull(ours);
    Fork under = requireNonNull(theirs);
    return new ListStatistics(
                IntStream.range(0, over.iterations().length)
                    .mapToDouble(turn -> over.iterations()[turn] / under.iterations()[turn])
                    .toArray())
            .getPercentile(50)
        * (double) under.benchmark().jumpsPerStep()
        / (double) over.benchmark().jumpsPerStep();
  }
}
