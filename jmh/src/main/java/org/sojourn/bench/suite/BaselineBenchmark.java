package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.sojourn.bench.Case;

/** A jump as one would first write it, or for the floor, its column pass alone. */
public class BaselineBenchmark extends LoopBenchmark {
  @Param({"literal", "plain", "floor"})
  public String loop;

  @Override
  String subject() {
    return loop;
  }

  @Benchmark
  @OperationsPerInvocation(Case.JUMPS)
  public double jump() {
    return call();
  }
}
