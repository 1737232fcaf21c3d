package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.sojourn.bench.Case;

/** A Metropolis sweep, with one walker. */
public class MetropolisBenchmark extends LoopBenchmark {
  @Override
  String subject() {
    return "metropolis";
  }

  @Benchmark
  @OperationsPerInvocation(Case.SWEEPS)
  public double sweep() {
    return call();
  }
}
