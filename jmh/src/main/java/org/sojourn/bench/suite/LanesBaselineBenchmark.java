package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.sojourn.bench.Case;

/**
 * A sweep of the ladder's rungs with no swaps; or as lanes-floor, random numbers and field sums
 * alone.
 */
public class LanesBaselineBenchmark extends LoopBenchmark {
  @Param({"rungs"})
  public String loop;

  @Override
  String subject() {
    return loop;
  }

  @Benchmark
  @OperationsPerInvocation(Case.SWEEPS)
  public double sweep() {
    return call();
  }
}
