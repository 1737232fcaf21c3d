package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.sojourn.bench.Case;

/** A Swendsen-Wang sweep. The neural target, which has no clusters, stands for the torus. */
public class ClusterBenchmark extends LoopBenchmark {
  @Override
  String model() {
    return target.equals("neural") ? "torus" : target;
  }

  @Override
  String subject() {
    return "cluster";
  }

  @Benchmark
  @OperationsPerInvocation(Case.SWEEPS)
  public double sweep() {
    return call();
  }
}
