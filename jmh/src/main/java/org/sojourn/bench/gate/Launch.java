package org.sojourn.bench.gate;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.bench.Case;
import org.sojourn.bench.Turns;
import org.sojourn.formats.text.Json;

/** One JVM that measures one case, an iteration for each turn that it is granted. */
final class Launch {
  private static final int ITERATIONS = 40;
  private static final int LONG_ITERATIONS = 6;

  private final Build build;
  private final Case benchmark;
  private final Process process;
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private boolean waits;

  private Launch(Build build, Case benchmark, int iterations) throws IOException {
    this.build = build;
    this.benchmark = benchmark;
    Files.createDirectories(Build.RECORDINGS);
    Files.deleteIfExists(build.file(benchmark, ".jfr"));
    Files.deleteIfExists(build.file(benchmark, ".json"));
    process =
        new ProcessBuilder(build.command(benchmark, iterations)).redirectErrorStream(true).start();
  }

  /** Measures for {@code length} times the usual. Null if the build cannot run the case. */
  static @Nullable Fork alone(Build build, Case benchmark, int length) {
    try {
      Launch launch = new Launch(build, benchmark, length * iterations(benchmark));
      launch.release();
      return launch.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Two JVMs warm up side by side, and then alternate their iterations. */
  static Pair inTurns(Build ours, Case ourCase, Build theirs, Case theirCase) {
    if (theirs.firstLayout()) {
      return new Pair(alone(ours, ourCase, 1), alone(theirs, theirCase, 1));
    }
    int iterations = Math.min(iterations(ourCase), iterations(theirCase));
    try {
      List<Launch> both =
          List.of(new Launch(ours, ourCase, iterations), new Launch(theirs, theirCase, iterations));
      for (Launch launch : both) {
        launch.readToRequest();
      }
      for (int turn = 0; turn < 2 * iterations; turn++) {
        // ABBA, so that a drift in the machine's speed favours neither.
        both.get((turn + 1) / 2 % 2).grantTurn();
      }
      for (Launch launch : both) {
        launch.release();
      }
      return new Pair(both.get(0).finish(), both.get(1).finish());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static int iterations(Case benchmark) {
    return benchmark.hasLongCalls() ? LONG_ITERATIONS : ITERATIONS;
  }

  private void readToRequest() throws IOException {
    int next;
    while ((next = process.getInputStream().read()) >= 0 && next != Turns.REQUEST) {
      log.write(next);
    }
    waits = next == Turns.REQUEST;
  }

  private void grantTurn() throws IOException {
    if (waits) {
      process.getOutputStream().write(Turns.REQUEST);
      process.getOutputStream().flush();
      readToRequest();
    }
  }

  /** Lets it run on without asking. */
  private void release() throws IOException {
    process.getOutputStream().close();
  }

  private @Nullable Fork finish() throws IOException {
    do {
      readToRequest();
    } while (waits);
    Files.write(build.file(benchmark, ".log"), log.toByteArray());
    if (process.onExit().join().exitValue() != 0 || !Files.exists(build.file(benchmark, ".json"))) {
      return null;
    }
    JsonNode json = Json.MAPPER.readTree(build.file(benchmark, ".json").toFile()).path(0);
    if (json.isMissingNode()) {
      return null;
    }
    double[] nanos =
        json.at("/primaryMetric/rawData/0")
            .valueStream()
            .mapToDouble(score -> score.asDouble() / build.stepsPerScore(benchmark))
            .toArray();
    double steps =
        Arrays.stream(nanos)
            .map(t -> Math.max((double) benchmark.stepsPerCall(), Build.ITERATION_MILLIS * 1e6 / t))
            .sum();
    return new Fork(benchmark, nanos, steps, Profile.read(build.file(benchmark, ".jfr")), json);
  }
}
