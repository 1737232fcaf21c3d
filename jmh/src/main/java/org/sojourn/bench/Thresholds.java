package org.sojourn.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Limits as reviewable text: one "benchmark | what | usual | limit" to a line, where * is any
 * benchmark.
 */
record Thresholds(String hardware, Map<String, Limit> limits) {
  /** A figure's usual value, and the most that passes. */
  record Limit(double usual, double most) {}

  static final Thresholds NONE = new Thresholds("", Map.of());

  // The least slack, which covers how one JVM differs from the next.
  private static final double RATIO_SLACK = 0.15;
  private static final double SHARE_SLACK = 0.15;
  private static final double MOST_RATIO_SLACK = 0.24;
  private static final double DEVIATIONS = 3;
  private static final double SMALLEST_LISTED_SHARE = 0.03;

  static Path file(int vectorBits) {
    return Path.of("profiles", "thresholds-" + vectorBits + ".txt");
  }

  static Thresholds read(Path file) throws IOException {
    String hardware = "";
    Map<String, Limit> limits = new LinkedHashMap<>();
    for (String line : Files.readAllLines(file)) {
      String[] parts = line.split("\\s*\\|\\s*", -1);
      if (parts[0].equals("hardware")) {
        hardware = parts[1];
      } else if (!line.isBlank() && !line.startsWith("#")) {
        limits.put(
            parts[0] + " | " + parts[1],
            new Limit(Double.parseDouble(parts[2]), Double.parseDouble(parts[3])));
      }
    }
    return new Thresholds(hardware, limits);
  }

  @Nullable Limit find(Case benchmark, String what) {
    return limits.getOrDefault(benchmark.name() + " | " + what, limits.get("* | " + what));
  }

  /**
   * Limits from several runs of unchanged code: the median, and slack for the noise that they show.
   */
  static Thresholds derive(String hardware, List<Map<String, Measurement>> runs) {
    Map<String, Limit> limits = new LinkedHashMap<>();
    limits.put("* | share", new Limit(0, SMALLEST_LISTED_SHARE + SHARE_SLACK));
    for (Measurement first : runs.get(0).values()) {
      String name = first.benchmark().name();
      if (first.benchmark().sampler() == null) {
        continue;
      }
      String baseline = Matrix.baselineOf(first.benchmark()).name();
      double[] ratios =
          runs.stream()
              .mapToDouble(
                  run ->
                      requireNonNull(run.get(name)).nanos()
                          / requireNonNull(run.get(baseline)).nanos())
              .toArray();
      Limit noisy = limit(ratios, RATIO_SLACK * median(ratios));
      // Only a case that shares the last cache with other processes may have more room than this.
      double most =
          first.benchmark().size() <= 100
              ? Math.min(noisy.most, (1 + MOST_RATIO_SLACK) * noisy.usual)
              : noisy.most;
      limits.put(name + " | ratio", new Limit(noisy.usual, most));
      List<Profile> profiles =
          runs.stream().map(run -> requireNonNull(run.get(name)).profile()).toList();
      profiles.stream()
          .flatMap(
              profile ->
                  profile.shares().keySet().stream()
                      .filter(method -> profile.share(method) >= SMALLEST_LISTED_SHARE))
          .distinct()
          .sorted()
          .forEach(
              method ->
                  limits.put(
                      name + " | share " + method,
                      limit(
                          profiles.stream().mapToDouble(profile -> profile.share(method)).toArray(),
                          SHARE_SLACK)));
    }
    return new Thresholds(hardware, limits);
  }

  private static Limit limit(double[] figures, double leastSlack) {
    double usual = median(figures);
    // From the median deviation, since the gate meets an outlier by measuring again.
    double deviation =
        1.48 * median(Arrays.stream(figures).map(figure -> Math.abs(figure - usual)).toArray());
    return new Limit(usual, usual + Math.max(leastSlack, DEVIATIONS * deviation));
  }

  private static double median(double[] figures) {
    double[] sorted = Arrays.stream(figures).sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }

  String text() {
    return "# Derived by: mvn -pl jmh verify -Dbench=calibrate\n"
        + "# benchmark | what | usual | limit\n"
        + "hardware | "
        + hardware
        + "\n"
        + limits.entrySet().stream()
            .map(
                entry ->
                    String.format(
                        Locale.ROOT,
                        "%s | %.3g | %.3g\n",
                        entry.getKey(),
                        entry.getValue().usual,
                        entry.getValue().most))
            .collect(Collectors.joining());
  }
}
