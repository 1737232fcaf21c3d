package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.sojourn.bench.Case;

/** A jump within a whole run of as many chains as threads. */
public class ThreadsBenchmark extends LoopBenchmark {
  @Param({"1", "2"})
  public String threads;

  @Override
  String subject() {
    return "threads" + threads;
  }

  @Benchmark
  @OperationsPerInvocation(Case.THREADED_JUMPS)
  public double jump() {
    return call();
  }
}
