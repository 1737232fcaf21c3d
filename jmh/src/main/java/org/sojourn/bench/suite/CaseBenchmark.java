package org.sojourn.bench.suite;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.sojourn.bench.Case;
import org.sojourn.bench.jobs.Entry;
import org.sojourn.bench.measure.Harness;
import org.sojourn.bench.measure.Side;
import org.sojourn.bench.measure.Turns;

/**
 * One call of any case, by its name, such as a whole job. The commands of ./bench run through it
 * too, with several sides that take turns.
 */
public class CaseBenchmark extends LauncherBenchmark {
  @Param("minimize sk 100 1")
  public String name;

  private Turns turns;

  @Setup(Level.Trial)
  public void prepare() {
    startProfilersEarly();
    turns =
        Objects.requireNonNullElseGet(
            Harness.offered(),
            () ->
                new Turns(
                    List.of(new Side(Case.parse(name), new Entry().apply(name, Path.of("")))),
                    () -> {}));
    turns.warm();
  }

  @Setup(Level.Iteration)
  public void beginTurn() {
    turns.begin();
  }

  @TearDown(Level.Iteration)
  public void endTurn() {
    turns.end();
  }

  @Benchmark
  public double call() {
    return turns.call();
  }
}
