package org.sojourn.bench.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Objects;
import org.sojourn.bench.measure.Commits;
import org.sojourn.kernel.Kernels;
import org.sojourn.report.Text;

/** Where and when the figures were measured. */
public record Origin(
    String processor, int cores, int vectorBits, String java, String commit, String date) {
  public static Origin now() {
    return new Origin(
        findProcessor(),
        Runtime.getRuntime().availableProcessors(),
        Kernels.vectorBits(),
        Runtime.version().toString(),
        Commits.describeWorkingTree(),
        LocalDate.now(ZoneOffset.UTC).toString());
  }

  private static String findProcessor() {
    String otherwise =
        Objects.requireNonNullElse(
            System.getenv("PROCESSOR_IDENTIFIER"), System.getProperty("os.arch"));
    try {
      return Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
          .filter(line -> line.startsWith("model name"))
          .map(line -> line.substring(line.indexOf(':') + 1).strip())
          .findFirst()
          .orElse(otherwise);
    } catch (IOException notLinux) {
      return otherwise;
    }
  }

  public String sentence() {
    return Text.format(
        "Measured at %s on %s: %s, %d cores, %d-bit vectors, Java %s.",
        commit, date, processor, cores, vectorBits, java);
  }
}
