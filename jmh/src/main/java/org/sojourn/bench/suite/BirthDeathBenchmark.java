package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.sojourn.bench.Case;

/** A jump of the birth-death sampler. */
public class BirthDeathBenchmark extends LoopBenchmark {
  @Override
  String subject() {
    return "birth-death";
  }

  @Benchmark
  @OperationsPerInvocation(Case.JUMPS)
  public double jump() {
    return call();
  }
}
