package org.sojourn.bench.suite;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.concurrent.TimeUnit;
import jdk.jfr.Configuration;
import jdk.jfr.Recording;
import jdk.jfr.RecordingState;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;
import org.sojourn.bench.Case;
import org.sojourn.bench.Injection;
import org.sojourn.bench.Turns;
import org.sojourn.bench.Workloads;
import org.sojourn.kernel.Kernels;

/**
 * What all the benchmarks share: their parameters, the launcher's options, and the gate's
 * recording.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {
      Kernels.MODULE_OPTION,
      "-XX:ObjectAlignmentInBytes=64",
      "-XX:PerMethodTrapLimit=100000",
      "-XX:+UseSerialGC"
    })
public abstract class LoopBenchmark {
  /** Names a file for a JFR recording of the measured iterations. */
  public static final String RECORDING_PROPERTY = "sojourn.bench.recording";

  private static final long QUIET_NANOS = 250_000_000;
  private static final long MOST_WARMING_NANOS = 10_000_000_000L;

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
  private @Nullable Recording recording;

  /** As {@link Case#subject}. */
  abstract String subject();

  /** As {@link Case#target}. */
  String model() {
    return target;
  }

  @Setup(Level.Trial)
  public void prepare() throws IOException, ParseException {
    if (System.getProperty(RECORDING_PROPERTY) != null) {
      recording = new Recording(Configuration.create(Path.of("profiles", "sojourn.jfc")));
      // Starting JFR the first time recompiles much, so do that before warm-up.
      try (Recording first = new Recording(recording.getSettings())) {
        first.start();
      }
    }
    Case benchmark = new Case(subject(), model(), size, coupling, kernel, estimators);
    work = Injection.around(Workloads.create(benchmark), benchmark);
    warmUntilCompiled();
  }

  /**
   * Vector code allocates until it is compiled, and on a busy machine no fixed warm-up is enough.
   */
  private void warmUntilCompiled() {
    var compiler = ManagementFactory.getCompilationMXBean();
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long end = System.nanoTime() + MOST_WARMING_NANOS;
    long bytes;
    do {
      bytes = threads.getCurrentThreadAllocatedBytes();
      long compiled = compiler.getTotalCompilationTime();
      for (long until = System.nanoTime() + QUIET_NANOS; System.nanoTime() < until; ) {
        call();
      }
      // A loop that allocates while the compiler is idle will go on doing so.
      end -=
          threads.getCurrentThreadAllocatedBytes() - bytes > 1 << 20
                  && compiler.getTotalCompilationTime() == compiled
              ? 4 * QUIET_NANOS
              : 0;
    } while (System.nanoTime() < end && threads.getCurrentThreadAllocatedBytes() - bytes > 1 << 16);
  }

  @Setup(Level.Iteration)
  public void beginIteration(IterationParams iteration) throws IOException {
    if (iteration.getType() != IterationType.MEASUREMENT) {
      return;
    }
    if (recording != null && recording.getState() == RecordingState.NEW) {
      recording.start();
      Turns.shareCore();
    }
    Turns.await();
  }

  final double call() {
    return work.run();
  }

  @TearDown(Level.Trial)
  public void save() throws IOException {
    Turns.await();
    if (recording != null) {
      recording.stop();
      recording.dump(Path.of(System.getProperty(RECORDING_PROPERTY)));
      recording.close();
    }
  }
}
