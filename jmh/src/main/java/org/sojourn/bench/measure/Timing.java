package org.sojourn.bench.measure;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.results.IterationResult;
import org.sojourn.bench.Case;

/**
 * What one side's turns measured.
 *
 * @param turnNanos what each turn cost, by {@link Clock#nanos}
 * @param turnSteps the jumps, sweeps or jobs in each turn
 * @param iterations JMH's own results of the same turns, by the wall clock
 */
public record Timing(
    Case benchmark,
    double[] turnNanos,
    double[] turnSteps,
    long bytes,
    Profile profile,
    List<IterationResult> iterations)
    implements Serializable {
  /** The mean time of a step. */
  public double nanos() {
    return Arrays.stream(turnNanos).sum() / Arrays.stream(turnSteps).sum();
  }

  /** The mean time of a jump, of one walker's visit to a variable, or of a job. */
  public double nanosPerJump() {
    return nanos() / benchmark.jumpsPerStep();
  }

  public double bytesPerJump() {
    return bytes / Arrays.stream(turnSteps).sum() / benchmark.jumpsPerStep();
  }

  double[] nanosPerJumpOfTurns() {
    return IntStream.range(0, turnNanos.length)
        .mapToDouble(turn -> turnNanos[turn] / turnSteps[turn] / benchmark.jumpsPerStep())
        .toArray();
  }
}
