package org.sojourn.bench.gate;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordedMethod;
import jdk.jfr.consumer.RecordingFile;
import org.jspecify.annotations.Nullable;

/**
 * What a JFR recording shows of the benchmark's own work. Time in the JDK or a library goes to its
 * caller.
 *
 * @param stacks the samples of each stack, outermost first, with semicolons between its methods
 * @param deoptimisations the most times that any one place was deoptimised
 */
record Profile(Map<String, Integer> stacks, long allocatedBytes, int deoptimisations) {
  static Profile read(Path recording) throws IOException {
    Map<String, Integer> stacks = new HashMap<>();
    Map<String, Integer> traps = new HashMap<>();
    long bytes = 0;
    for (RecordedEvent event :
        Files.exists(recording)
            ? RecordingFile.readAllEvents(recording)
            : List.<RecordedEvent>of()) {
      String stack = withinCall(event);
      switch (stack == null ? "" : event.getEventType().getName()) {
        case "jdk.ExecutionSample" -> stacks.merge(requireNonNull(stack), 1, Integer::sum);
        // One event stands for the whole buffer that the thread has filled.
        case "jdk.ObjectAllocationInNewTLAB" -> bytes += event.getLong("tlabSize");
        case "jdk.ObjectAllocationOutsideTLAB" -> bytes += event.getLong("allocationSize");
        case "jdk.Deoptimization" ->
            traps.merge(innermost(requireNonNull(stack)) + event.getInt("bci"), 1, Integer::sum);
        default -> {}
      }
    }
    return new Profile(stacks, bytes, traps.values().stream().max(Integer::compare).orElse(0));
  }

  /** Sojourn's own frames within the timed call, or null if the event happened outside it. */
  private static @Nullable String withinCall(RecordedEvent event) {
    Deque<String> frames = new ArrayDeque<>();
    for (RecordedFrame frame :
        event.getStackTrace() == null
            ? List.<RecordedFrame>of()
            : event.getStackTrace().getFrames()) {
      RecordedMethod method = frame.getMethod();
      String type = method.getType().getName();
      if (type.endsWith("Benchmark") && method.getName().equals("call")) {
        frames.push("call");
        return String.join(";", frames);
      }
      if (type.startsWith("org.sojourn.") && !type.contains("$$Lambda")) {
        frames.push(
            type.substring(type.lastIndexOf('.') + 1)
                + "."
                + method.getName().replaceFirst("\\$\\d+$", ""));
      }
    }
    return null;
  }

  private static String innermost(String stack) {
    return stack.substring(stack.lastIndexOf(';') + 1);
  }

  /** The samples of several together. */
  static Profile pooled(List<Profile> profiles) {
    Map<String, Integer> stacks = new HashMap<>();
    profiles.forEach(
        profile ->
            profile.stacks.forEach((stack, count) -> stacks.merge(stack, count, Integer::sum)));
    return new Profile(stacks, 0, 0);
  }

  int samples() {
    return stacks.values().stream().mapToInt(count -> count).sum();
  }

  /** Of the samples, for each method in which they fell. */
  Map<String, Double> shares() {
    double samples = samples();
    return stacks.entrySet().stream()
        .collect(
            Collectors.toMap(
                stack -> innermost(stack.getKey()),
                stack -> stack.getValue() / samples,
                Double::sum));
  }

  double share(String method) {
    return shares().getOrDefault(method, 0.0);
  }

  /** The methods with the most samples, hottest first. */
  List<String> hottest(int count) {
    return shares().entrySet().stream()
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .limit(count)
        .map(Map.Entry::getKey)
        .toList();
  }
}
