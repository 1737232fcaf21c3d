package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.sojourn.bench.Case;

/** One operation of a loop's part, or of a library's twin of it. */
public class PartBenchmark extends LoopBenchmark {
  @Param({"column", "selector", "exponential", "queue", "agrona-queue", "heap", "fastutil-heap"})
  public String part;

  @Override
  String subject() {
    return part;
  }

  @Benchmark
  @OperationsPerInvocation(Case.JUMPS)
  public double operation() {
    return call();
  }
}
