package org.sojourn.bench.gate;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.sojourn.bench.Case;
import org.sojourn.bench.Injection;
import org.sojourn.bench.Turns;
import org.sojourn.bench.suite.LoopBenchmark;
import org.sojourn.kernel.Kernels;

/**
 * A build of the benchmarks, which runs each case in a JVM of its own with the launcher's options.
 *
 * @param side begins the names of its recordings
 * @param firstLayout whether it has the first release's one benchmark, which takes a case's name
 * @param options more options for the JVM
 */
record Build(String side, String classPath, boolean firstLayout, List<String> options) {
  static final Path JAR = Path.of("jmh", "target", "benchmarks.jar");
  static final Path RECORDINGS = Path.of("jmh", "target", "jfr");

  static final int ITERATION_MILLIS = 10;

  static Build workingTree() {
    return new Build("tree", JAR.toString(), false, List.of());
  }

  Build with(String newSide, String... more) {
    return new Build(
        newSide, classPath, firstLayout, Stream.concat(options.stream(), Stream.of(more)).toList());
  }

  Path file(Case benchmark, String extension) {
    return RECORDINGS.resolve(side + "_" + benchmark.name().replace(' ', '_') + extension);
  }

  /**
   * Whether it has the case's benchmark. This is read from its classes, since a crash must not pass
   * for a new case.
   */
  boolean offers(Case benchmark) {
    if (firstLayout) {
      return benchmark.predatesLanes();
    }
    String name = selection(benchmark).get(0).replace("\\.", "");
    try (java.util.zip.ZipFile jar = new java.util.zip.ZipFile(classPath)) {
      return jar.getEntry("org/sojourn/bench/suite/" + name + ".class") != null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The first release scored a call, not a step. */
  double stepsPerScore(Case benchmark) {
    if (!firstLayout) {
      return 1;
    }
    return benchmark.sweeps()
        ? Math.max(1, Case.SWEEPS * Case.JUMPS / benchmark.size())
        : Case.JUMPS;
  }

  List<String> command(Case benchmark, int iterations) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:+DebugNonSafepoints",
                "-XX:TLABSize=64k",
                "-XX:-ResizeTLAB",
                "-D" + Turns.PROPERTY + "=true",
                // JMH's lock would refuse to run beside another benchmark, which the gate is built
                // to bear.
                "-Djmh.ignoreLock=true"));
    command.addAll(Kernels.TUNING_OPTIONS);
    command.addAll(options);
    if (!options.contains("-D" + Injection.PROPERTY + "=" + Injection.SCALAR)) {
      command.add(Kernels.MODULE_OPTION);
    }
    // The recorder has a thread of its own, so two cores are not free while it runs.
    if (!benchmark.isThreaded()) {
      command.add("-D" + LoopBenchmark.RECORDING_PROPERTY + "=" + file(benchmark, ".jfr"));
    }
    command.addAll(
        List.of(
            "-cp",
            classPath,
            "org.openjdk.jmh.Main",
            "-f",
            "0",
            "-foe",
            "true",
            "-bm",
            "avgt",
            "-tu",
            "ns",
            "-rf",
            "json",
            "-rff",
            file(benchmark, ".json").toString(),
            "-w",
            ITERATION_MILLIS + "ms",
            "-r",
            ITERATION_MILLIS + "ms",
            "-i",
            "" + iterations,
            "-wi",
            benchmark.hasLongCalls() ? "1" : firstLayout ? "160" : "25"));
    command.addAll(
        firstLayout
            ? List.of(
                "SamplingBenchmark",
                "-p",
                "name=" + benchmark.name(),
                "-p",
                "recordTo=" + file(benchmark, ".jfr"))
            : selection(benchmark));
    return command;
  }

  /** The arguments that make JMH run this case alone. */
  static List<String> selection(Case c) {
    String[] words = c.subject().split("-", 2);
    String[] chosen =
        switch (c.subject()) {
          case "point", "scan", "gibbs", "metropolis", "ladder", "cluster", "mixed" ->
              new String[] {Character.toUpperCase(words[0].charAt(0)) + words[0].substring(1)};
          case "packed", "packed-floor", "packed-ladder", "ladder64" ->
              new String[] {"Packed", "loop=" + c.subject()};
          case "birth-death" -> new String[] {"BirthDeath"};
          case "literal", "plain", "floor" -> new String[] {"Baseline", "loop=" + c.subject()};
          case "rungs", "lanes-floor" -> new String[] {"LanesBaseline", "loop=" + c.subject()};
          case "threads1", "threads2" ->
              new String[] {"Threads", "threads=" + c.subject().substring("threads".length())};
          default ->
              words[0].equals("zanella")
                  ? new String[] {"Zanella", "balance=" + words[1]}
                  : words[0].equals("walkers")
                      ? new String[] {"Walkers", "rule=" + words[1]}
                      : new String[] {"Part", "part=" + c.subject()};
        };
    return Stream.concat(
            Stream.of("\\." + chosen[0] + "Benchmark\\."),
            Stream.concat(
                    Arrays.stream(chosen).skip(1),
                    Stream.of(
                        "target=" + c.target(),
                        "size=" + c.size(),
                        "coupling=" + c.coupling(),
                        "kernel=" + c.kernel(),
                        "estimators=" + c.estimators()))
                .flatMap(parameter -> Stream.of("-p", parameter)))
        .toList();
  }
}
