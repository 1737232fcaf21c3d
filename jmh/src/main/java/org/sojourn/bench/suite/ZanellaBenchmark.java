package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.sojourn.bench.Case;

/** A jump of a Zanella process. */
public class ZanellaBenchmark extends LoopBenchmark {
  @Param({"sqrt", "min", "barker"})
  public String balance;

  @Override
  String subject() {
    return "zanella-" + balance;
  }

  @Benchmark
  @OperationsPerInvocation(Case.JUMPS)
  public double jump() {
    return call();
  }
}
