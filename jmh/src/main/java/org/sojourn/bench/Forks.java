package org.sojourn.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;

/**
 * Runs each case in a JVM of its own, with the launcher's options.
 *
 * @param extra more options for that JVM
 */
record Forks(Injection injection, List<String> extra) {
  static final Path RECORDINGS = Path.of("jmh", "target", "jfr");

  /** Ends the name of a recording whose shares can be trusted. */
  static final String SHARES = ".shares";

  private static final int ITERATIONS = 8;
  private static final TimeValue ITERATION = TimeValue.milliseconds(70);

  static Path recording(Case benchmark, String suffix) {
    return RECORDINGS.resolve(benchmark.name().replace(' ', '_') + suffix + ".jfr");
  }

  /** Measures for {@code length} times the usual, or returns null if the benchmark did not run. */
  @Nullable Measurement measure(Case benchmark, int length) {
    // The recorder has a thread of its own, so two cores are not free while it runs.
    Measurement timed = fork(benchmark, length, "", List.of(), !benchmark.isThreaded());
    if (timed == null || !(benchmark.needsVectors() || benchmark.isThreaded())) {
      return timed;
    }
    Measurement attributed = attribute(benchmark, length);
    if (attributed == null) {
      return null;
    }
    return benchmark.isThreaded()
        ? new Measurement(benchmark, timed.nanos(), attributed.steps(), attributed.profile())
        : new Measurement(
            benchmark,
            timed.nanos(),
            timed.steps(),
            timed.profile().withSharesOf(attributed.profile()));
  }

  /**
   * JFR charges most of a caller's time to vector code that was inlined into it. This fork keeps
   * the kernel's passes out of line, which costs about 5% and puts the time where it belongs.
   */
  @Nullable Measurement attribute(Case benchmark, int length) {
    List<String> options = new ArrayList<>(List.of("-XX:CompileCommand=quiet"));
    Arrays.stream(Kernel.class.getMethods())
        .forEach(
            pass -> options.add("-XX:CompileCommand=dontinline,*VectorKernel." + pass.getName()));
    return fork(benchmark, length, SHARES, options, true);
  }

  private @Nullable Measurement fork(
      Case benchmark, int length, String suffix, List<String> options, boolean records) {
    Path recording = recording(benchmark, suffix);
    List<String> jvm =
        new ArrayList<>(
            List.of(
                "-XX:+UseSerialGC",
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:+DebugNonSafepoints",
                "-XX:TLABSize=64k",
                "-XX:-ResizeTLAB"));
    jvm.addAll(Kernels.TUNING_OPTIONS);
    if (injection != Injection.SCALAR) {
      jvm.add(Kernels.MODULE_OPTION);
    }
    jvm.addAll(options);
    jvm.addAll(extra);

    try {
      Files.createDirectories(RECORDINGS);
      Files.deleteIfExists(recording);
      BenchmarkResult result =
          new org.openjdk.jmh.runner.Runner(
                  new OptionsBuilder()
                      .include(SamplingBenchmark.class.getName())
                      .param("name", benchmark.name())
                      .param("injection", injection.name())
                      .param("recordTo", records ? recording.toString() : "none")
                      .mode(Mode.AverageTime)
                      .timeUnit(TimeUnit.NANOSECONDS)
                      .forks(1)
                      .jvmArgs(jvm.toArray(String[]::new))
                      .warmupIterations(Math.min(length, 3) * 10)
                      .warmupTime(ITERATION)
                      .measurementIterations(length * ITERATIONS)
                      .measurementTime(ITERATION)
                      .shouldFailOnError(true)
                      .output(recording.toString().replaceFirst("jfr$", "log"))
                      .build())
              .runSingle()
              .getAggregatedResult();
      long steps = Workloads.stepsPerCall(benchmark);
      double calls =
          result.getIterationResults().stream()
              .mapToDouble(iteration -> iteration.getMetadata().getAllOps())
              .sum();
      return new Measurement(
          benchmark,
          result.getPrimaryResult().getStatistics().getMin() / steps,
          calls * steps,
          Profile.read(recording));
    } catch (RunnerException | IOException e) {
      System.out.println(
          benchmark.name()
              + " did not run: "
              + e
              + (e.getCause() == null ? "" : " " + Arrays.toString(e.getCause().getSuppressed())));
      return null;
    }
  }

  /** The cases that ran, by name. One that is listed several times keeps its fastest. */
  Map<String, Measurement> measureAll(List<Case> cases, int length) {
    Map<String, Measurement> measured = new LinkedHashMap<>();
    for (Case benchmark : cases) {
      Measurement measurement = measure(benchmark, length);
      if (measurement != null) {
        measured.merge(
            benchmark.name(),
            measurement,
            (one, other) -> one.nanos() < other.nanos() ? one : other);
      }
    }
    return measured;
  }
}
