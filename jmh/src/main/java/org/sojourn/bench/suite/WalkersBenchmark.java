package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.sojourn.bench.Case;

/** A sweep of all sixteen walkers in a bundle. */
public class WalkersBenchmark extends LoopBenchmark {
  @Param({"scan", "gibbs", "metropolis"})
  public String rule;

  @Override
  String subject() {
    return "walkers-" + rule;
  }

  @Benchmark
  @OperationsPerInvocation(Case.SWEEPS)
  public double sweep() {
    return call();
  }
}
