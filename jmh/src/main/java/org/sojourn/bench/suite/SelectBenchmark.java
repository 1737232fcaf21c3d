package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.sojourn.bench.Case;
import org.sojourn.bench.Workloads;

/** A jump among a regression's models, with estimators, and one rank-one pass as its floor. */
public class SelectBenchmark extends LauncherBenchmark {
  @Param({"point", "birth-death", "floor"})
  public String loop;

  /** Or variants. */
  @Param("genes")
  public String target;

  @Param("4096")
  public int predictors;

  private Workloads.Work work;

  @Setup(Level.Trial)
  public void prepare() {
    startProfilersEarly();
    work = Workloads.create(new Case(loop, target, predictors, 5, "vector", true));
  }

  @Benchmark
  @OperationsPerInvocation(Case.JUMPS)
  public double jump() {
    return work.run();
  }
}
