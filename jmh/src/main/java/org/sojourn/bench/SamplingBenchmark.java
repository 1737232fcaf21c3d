package org.sojourn.bench;

import java.io.IOException;
import java.nio.file.Path;
import jdk.jfr.Configuration;
import jdk.jfr.Recording;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;

/** Times one {@link Case}, and records its measured iterations with JFR. */
@org.openjdk.jmh.annotations.State(Scope.Thread)
public class SamplingBenchmark {
  @Param("point sk 100 1")
  public String name;

  @Param("NONE")
  public String injection;

  /** Where the recording goes, or "none". */
  @Param("none")
  public String recordTo;

  private Workloads.Work work;
  private @Nullable Recording recording;

  @Setup(Level.Trial)
  public void prepare() throws IOException, java.text.ParseException {
    if (!recordTo.equals("none")) {
      recording = new Recording(Configuration.create(Path.of("profiles", "sojourn.jfc")));
      // Starting JFR the first time recompiles much, so do that before warm-up.
      try (Recording first = new Recording(recording.getSettings())) {
        first.start();
      }
    }
    work = Workloads.create(Case.parse(name), Injection.valueOf(injection));
  }

  @Setup(Level.Iteration)
  public void record(IterationParams iteration) {
    if (recording != null
        && iteration.getType() == IterationType.MEASUREMENT
        && recording.getState() == jdk.jfr.RecordingState.NEW) {
      recording.start();
    }
  }

  @Benchmark
  public double call() {
    return work.run();
  }

  @TearDown(Level.Trial)
  public void save() throws IOException {
    if (recording != null) {
      recording.stop();
      recording.dump(Path.of(recordTo));
      recording.close();
    }
  }
}
