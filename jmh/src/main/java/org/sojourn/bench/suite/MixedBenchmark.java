package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.sojourn.bench.Case;

/** A jump of Barker's process after the other samplers have run, as in a study. */
public class MixedBenchmark extends LoopBenchmark {
  @Override
  String subject() {
    return "mixed";
  }

  @Benchmark
  @OperationsPerInvocation(Case.JUMPS)
  public double jump() {
    return call();
  }
}
