package org.sojourn.bench.measure;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.management.JMException;
import javax.management.ObjectName;
import org.sojourn.formats.output.Output;
import org.sojourn.kernel.Kernel;

/** Java's just-in-time compiler. */
public final class Jit {
  private Jit() {}

  /** The time of the compilations that have ended. */
  static long millis() {
    return ManagementFactory.getCompilationMXBean().getTotalCompilationTime();
  }

  /** Whether any method is being compiled, or waits to be. */
  static boolean isBusy() {
    return command("compilerQueue").contains("::");
  }

  /**
   * Profiles with the kernel's passes kept out of line. That costs about 5%, but a profiler charges
   * most of a caller's time to vector code that was inlined into it.
   */
  public static <T> T withPassesApart(Supplier<T> profiling) {
    String passes =
        Arrays.stream(Kernel.class.getMethods())
            .map(pass -> "\"-*VectorKernel." + pass.getName() + "\"")
            .collect(Collectors.joining(","));
    Path directives = Build.JAR.resolveSibling("directives.json");
    Output.text(directives, "[{\"match\": \"org/sojourn/*.*\", \"inline\": [" + passes + "]}]");
    command("compilerDirectivesAdd", directives.toString());
    try {
      return profiling.get();
    } finally {
      command("compilerDirectivesRemove");
    }
  }

  /** As jcmd would run it. */
  private static String command(String name, String... arguments) {
    try {
      boolean bare = arguments.length == 0;
      return String.valueOf(
          ManagementFactory.getPlatformMBeanServer()
              .invoke(
                  new ObjectName("com.sun.management:type=DiagnosticCommand"),
                  name,
                  bare ? new Object[0] : new Object[] {arguments},
                  bare ? new String[0] : new String[] {String[].class.getName()}));
    } catch (JMException e) {
      throw new IllegalStateException("the benchmarks need a HotSpot JVM", e);
    }
  }
}
