package org.sojourn.bench.suite;

import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import jdk.jfr.Configuration;
import jdk.jfr.Recording;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.sojourn.kernel.Kernels;

/** A benchmark whose JVM has the launcher's options. */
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
public abstract class LauncherBenchmark {
  /**
   * JMH's "-prof jfr" starts its recording after the warm-up. The first recording of a JVM rewrites
   * some of the JDK's classes, which throws all compiled code away, so make one beforehand.
   */
  static void startProfilersEarly() {
    if (ManagementFactory.getRuntimeMXBean().getInputArguments().contains("-XX:+FlightRecorder")) {
      for (Configuration settings : Configuration.getConfigurations()) {
        try (Recording first = new Recording(settings)) {
          first.start();
        }
      }
    }
  }
}
