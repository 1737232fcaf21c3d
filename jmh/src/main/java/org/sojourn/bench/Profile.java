package org.sojourn.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordedMethod;
import jdk.jfr.consumer.RecordingFile;
import org.jspecify.annotations.Nullable;

/**
 * What a JFR recording shows of the benchmark's own work.
 *
 * @param shares each method's share of the samples; time in the JDK or a library goes to its caller
 * @param deoptimisations the most times that any one place was deoptimised
 */
record Profile(int samples, Map<String, Double> shares, long allocatedBytes, int deoptimisations) {
  static final Profile EMPTY = new Profile(0, Map.of(), 0, 0);

  static Profile read(Path recording) throws IOException {
    if (!Files.exists(recording) || Files.size(recording) == 0) {
      return EMPTY;
    }
    Map<String, Double> counts = new HashMap<>();
    Map<String, Integer> traps = new HashMap<>();
    long bytes = 0;
    for (RecordedEvent event : RecordingFile.readAllEvents(recording)) {
      String method = innermostOfWork(event);
      if (method == null) {
        continue;
      }
      switch (event.getEventType().getName()) {
        case "jdk.ExecutionSample" -> counts.merge(method, 1.0, Double::sum);
        // One event stands for the whole buffer that the thread has filled.
        case "jdk.ObjectAllocationInNewTLAB" -> bytes += event.getLong("tlabSize");
        case "jdk.ObjectAllocationOutsideTLAB" -> bytes += event.getLong("allocationSize");
        case "jdk.Deoptimization" -> traps.merge(method + event.getInt("bci"), 1, Integer::sum);
        default -> {}
      }
    }
    double samples = counts.values().stream().mapToDouble(count -> count).sum();
    counts.replaceAll((method, count) -> count / samples);
    return new Profile(
        (int) samples, counts, bytes, traps.values().stream().max(Integer::compare).orElse(0));
  }

  /** The innermost Sojourn method, if the event happened within the timed call. */
  private static @Nullable String innermostOfWork(RecordedEvent event) {
    if (event.getStackTrace() == null) {
      return null;
    }
    List<String> own =
        event.getStackTrace().getFrames().stream()
            .map(RecordedFrame::getMethod)
            .filter(
                method ->
                    method.getType().getName().startsWith("org.sojourn.")
                        && !method.getType().getName().contains("$$Lambda"))
            .map(Profile::shortName)
            .toList();
    return own.contains("SamplingBenchmark.call") || own.contains("Chain.sample")
        ? own.get(0)
        : null;
  }

  private static String shortName(RecordedMethod method) {
    String type = method.getType().getName();
    return type.substring(type.lastIndexOf('.') + 1)
        + "."
        + method.getName().replaceFirst("\\$\\d+$", "");
  }

  Profile withSharesOf(Profile other) {
    return new Profile(
        Math.min(samples, other.samples), other.shares, allocatedBytes, deoptimisations);
  }

  double share(String method) {
    return shares.getOrDefault(method, 0.0);
  }

  /** The methods with the most samples, hottest first. */
  List<String> hottest(int count) {
    return shares.keySet().stream()
        .sorted(Comparator.comparingDouble(this::share).reversed())
        .limit(count)
        .toList();
  }
}
