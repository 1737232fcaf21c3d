package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.sojourn.bench.Case;

/** A Gibbs sweep, with one walker. */
public class GibbsBenchmark extends LoopBenchmark {
  @Override
  String subject() {
    return "gibbs";
  }

  @Benchmark
  @OperationsPerInvocation(Case.SWEEPS)
  public double sweep() {
    return call();
  }
}
