package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.sojourn.bench.Case;

/** A jump of the paper's point process sampler. */
public class PointBenchmark extends LoopBenchmark {
  @Override
  String subject() {
    return "point";
  }

  @Benchmark
  @OperationsPerInvocation(Case.JUMPS)
  public double jump() {
    return call();
  }
}
