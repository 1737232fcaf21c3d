package org.sojourn.bench.measure;

import java.io.Serializable;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.openjdk.jmh.util.ListStatistics;
import org.sojourn.bench.Case;

/** Two sides that took turns. */
public record Pair(Timing ours, Timing theirs) implements Serializable {
  private static final AtomicInteger MEASURED = new AtomicInteger();

  /**
   * Loads both builds afresh, and measures for {@code length} times the usual. The side that is set
   * up and compiled first can differ for that reason alone, so the sides take turns at that too.
   */
  public static Pair measure(Build ours, Case ourCase, Build theirs, Case theirCase, int length) {
    if (MEASURED.getAndIncrement() % 2 == 0) {
      return inOrder(ours, ourCase, theirs, theirCase, length);
    }
    Pair swapped = inOrder(theirs, theirCase, ours, ourCase, length);
    return new Pair(swapped.theirs, swapped.ours);
  }

  private static Pair inOrder(Build ours, Case ourCase, Build theirs, Case theirCase, int length) {
    try (Build.Loaded first = ours.load();
        Build.Loaded second = theirs.load()) {
      List<Timing> both =
          Harness.profiled(List.of(Side.of(first, ourCase), Side.of(second, theirCase)), length);
      return new Pair(both.get(0), both.get(1));
    }
  }

  /** Our mean time over theirs, which counts a cost however seldom it comes. */
  public double totalRatio() {
    return ours.nanosPerJump() / theirs.nanosPerJump();
  }

  /** The median of that ratio over the turns, which a disturbed turn hardly moves. */
  public double medianRatio() {
    double[] over = ours.nanosPerJumpOfTurns();
    double[] under = theirs.nanosPerJumpOfTurns();
    return new ListStatistics(
            IntStream.range(0, over.length).mapToDouble(turn -> over[turn] / under[turn]).toArray())
        .getPercentile(50);
  }
}
