package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.sojourn.bench.Case;

/** A sweep of the scan sampler, with one walker. */
public class ScanBenchmark extends LoopBenchmark {
  @Override
  String subject() {
    return "scan";
  }

  @Benchmark
  @OperationsPerInvocation(Case.SWEEPS)
  public double sweep() {
    return call();
  }
}
