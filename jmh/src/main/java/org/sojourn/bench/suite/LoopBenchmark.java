package org.sojourn.bench.suite;

import java.util.List;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.sojourn.bench.Case;
import org.sojourn.bench.Workloads;
import org.sojourn.bench.measure.Side;
import org.sojourn.bench.measure.Turns;

/** The parameters that the benchmarks of loops share. */
public abstract class LoopBenchmark extends LauncherBenchmark {

  /** Also poisson, torus (a ferromagnet), glass (a ±J torus) and cube (a ±J cube). */
  @Param({"sk", "neural"})
  public String target;

  @Param("100")
  public int size;

  /** Λ, β or α. */
  @Param("1")
  public double coupling;

  /** Or scalar. */
  @Param("vector")
  public String kernel;

  @Param("true")
  public boolean estimators;

  private Workloads.Work work;

  /** As {@link Case#subject}. */
  abstract String subject();

  /** As {@link Case#target}. */
  String model() {
    return target;
  }

  @Setup(Level.Trial)
  public void prepare() {
    startProfilersEarly();
    Case benchmark = new Case(subject(), model(), size, coupling, kernel, estimators);
    work = Workloads.create(benchmark);
    new Turns(List.of(new Side(benchmark, work::run)), () -> {}).warm();
  }

  final double call() {
    return work.run();
  }
}
