package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.sojourn.bench.Case;
import org.sojourn.bench.Workloads;

/** A sweep of a model of one's own, with estimators. Each model tries another part of the loop. */
public class OwnBenchmark extends LauncherBenchmark {
  @Param({
    "scan diagnosis 600",
    "scan logistic 100",
    "scan traffic 200",
    "metropolis traffic 200",
    "gibbs mixture 100",
    "metropolis margins 400"
  })
  public String model;

  private Workloads.Work work;

  @Setup(Level.Trial)
  public void prepare() {
    startProfilersEarly();
    work = Workloads.create(Case.parse(model + " 1 est"));
  }

  @Benchmark
  @OperationsPerInvocation(Case.SWEEPS)
  public double sweep() {
    return work.run();
  }
}
