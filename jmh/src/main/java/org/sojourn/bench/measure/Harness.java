package org.sojourn.bench.measure;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.sojourn.bench.Case;
import org.sojourn.bench.jobs.Jobs;
import org.sojourn.formats.output.Output;

/** Has JMH run sides in turns, within this JVM. */
public final class Harness {
  private static final int TURN_MILLIS = 10;
  private static final int LOOP_TURNS = 30;
  private static final int LONG_TURNS = 6;
  private static final int LONGEST_TURNS = 2;

  /** JMH makes its benchmark itself, so the turns wait here to be fetched. */
  private static volatile @Nullable Turns offered;

  private Harness() {}

  /** Null where JMH was started by itself. */
  public static @Nullable Turns offered() {
    return offered;
  }

  /** Times each side for this many turns, with no profiler. */
  public static List<Timing> timed(List<Side> sides, int turns) {
    Turns taken = new Turns(sides, () -> {});
    return timings(sides, taken, run(sides, taken, turns), List.of());
  }

  /** Times and profiles one or two sides, for {@code length} times the usual number of turns. */
  public static List<Timing> profiled(List<Side> sides, int length) {
    Case first = sides.get(0).benchmark();
    int turns =
        first.isProcess() || first.subject().startsWith(Jobs.SAMPLE)
            ? LONGEST_TURNS
            : sides.stream().anyMatch(side -> side.benchmark().hasLongCalls())
                ? LONG_TURNS
                : LOOP_TURNS;
    try (Recorder recorder = new Recorder(first)) {
      Turns taken = new Turns(sides, recorder::start);
      List<IterationResult> iterations = run(sides, taken, length * turns);
      return timings(sides, taken, iterations, recorder.stop());
    }
  }

  private static List<IterationResult> run(List<Side> sides, Turns taken, int turns) {
    Case first = sides.get(0).benchmark();
    offered = taken;
    try {
      RunResult result =
          new Runner(
                  new OptionsBuilder()
                      .include("\\.CaseBenchmark\\.")
                      .param("name", first.name())
                      .operationsPerInvocation((int) first.stepsPerCall())
                      .forks(0)
                      .warmupIterations(0)
                      .measurementIterations(turns * sides.size())
                      .measurementTime(TimeValue.milliseconds(TURN_MILLIS))
                      .syncIterations(false)
                      .shouldFailOnError(true)
                      .verbosity(VerboseMode.SILENT)
                      .build())
              .runSingle();
      return List.copyOf(result.getBenchmarkResults().iterator().next().getIterationResults());
    } catch (RunnerException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw new NotMeasured(
          "it crashed with "
              + (cause.getSuppressed().length > 0 ? cause.getSuppressed()[0] : cause));
    } finally {
      offered = null;
    }
  }

  private static List<Timing> timings(
      List<Side> sides, Turns taken, List<IterationResult> iterations, List<Profile> profiles) {
    return IntStream.range(0, sides.size())
        .mapToObj(
            side ->
                new Timing(
                    sides.get(side).benchmark(),
                    taken.tally(side).nanos.toDoubleArray(),
                    taken.tally(side).steps.toDoubleArray(),
                    taken.tally(side).bytes,
                    side < profiles.size() ? profiles.get(side) : Profile.EMPTY,
                    IntStream.range(0, iterations.size())
                        .filter(turn -> Turns.sideOf(turn, sides.size()) == side)
                        .mapToObj(iterations::get)
                        .toList()))
        .toList();
  }

  /** Writes JMH's own JSON for each case's timings, which it shows as that case's forks. */
  public static void writeJson(Path file, List<List<Timing>> cases) {
    List<RunResult> results =
        cases.stream()
            .map(
                timings ->
                    timings.stream()
                        .map(Timing::iterations)
                        .map(turns -> new BenchmarkResult(turns.get(0).getBenchmarkParams(), turns))
                        .toList())
            .map(forks -> new RunResult(forks.get(0).getParams(), forks))
            .toList();
    ByteArrayOutputStream json = new ByteArrayOutputStream();
    ResultFormatFactory.getInstance(
            ResultFormatType.JSON, new PrintStream(json, true, StandardCharsets.UTF_8))
        .writeOut(results);
    Output.text(file, json.toString(StandardCharsets.UTF_8));
  }
}
