package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.sojourn.bench.Case;

/** A sweep of sixteen evenly spaced rungs, with their swaps. */
public class LadderBenchmark extends LoopBenchmark {
  @Override
  String subject() {
    return "ladder";
  }

  @Benchmark
  @OperationsPerInvocation(Case.SWEEPS)
  public double sweep() {
    return call();
  }
}
