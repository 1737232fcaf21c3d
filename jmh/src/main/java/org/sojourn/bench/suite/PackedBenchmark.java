package org.sojourn.bench.suite;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.sojourn.bench.Case;

/**
 * A sweep of sixty-four walkers with a bit each; of its random words alone; or of a ladder of as
 * many rungs, packed or in lanes. Its default targets, which cannot be packed, stand for the torus
 * and the cube.
 */
public class PackedBenchmark extends LoopBenchmark {
  @Param({"packed", "packed-floor", "packed-ladder", "ladder64"})
  public String loop;

  @Override
  String model() {
    return target.equals("sk") ? "glass" : target.equals("neural") ? "cube" : target;
  }

  @Override
  String subject() {
    return loop;
  }

  @Benchmark
  @OperationsPerInvocation(Case.SWEEPS)
  public double sweep() {
    return call();
  }
}
