package org.sojourn.bench.gate;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.bench.Case;
import org.sojourn.bench.measure.Profile;
import org.sojourn.formats.output.Output;
import org.sojourn.report.Text;

/**
 * What profiles/ holds of a case: its folded stacks, and the limits that were derived with them.
 */
public record Recorded(Map<Limit, Double> limits, Profile profile) implements Serializable {
  public static final Path FOLDER = Path.of("profiles");

  /** The slowdown that a loop is allowed. */
  public static final double MARGIN = 1.05;

  /** Rarer stacks are left out of the file. */
  private static final double LEAST_SHARE = 0.001;

  /** NaN, which nothing exceeds, where the case has no such limit. */
  public double limit(Limit limit) {
    return limits.getOrDefault(limit, Double.NaN);
  }

  /** Null if the case was never recorded. */
  public static @Nullable Recorded read(Path folder, Case benchmark) {
    Path file = folder.resolve("limits").resolve(benchmark.fileName() + ".txt");
    if (!Files.exists(file)) {
      return null;
    }
    try {
      Map<Limit, Double> limits = new EnumMap<>(Limit.class);
      for (String line : Files.readAllLines(file)) {
        if (!line.isBlank() && !line.startsWith("#")) {
          parse(line, file, limits);
        }
      }
      if (!limits.containsKey(Limit.SLOWDOWN)) {
        throw new InputException("%s has no limit on the slowdown", file);
      }
      return new Recorded(limits, Profile.ofFolded(Files.readString(stacks(folder, benchmark))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void parse(String line, Path file, Map<Limit, Double> limits) {
    String[] cells = line.strip().split("\\s*\\|\\s*", -1);
    Limit limit =
        Arrays.stream(Limit.values())
            .filter(one -> one.label.equals(cells[0]))
            .findFirst()
            .orElse(null);
    if (limit == null || cells.length != 2 || !cells[1].matches("\\d+(\\.\\d+)?(e[-+]\\d+)?")) {
      throw new InputException("%s: '%s' is not a limit's name, a bar and a number", file, line);
    }
    limits.put(limit, Double.parseDouble(cells[1]));
  }

  private static Path stacks(Path folder, Case benchmark) {
    return folder.resolve("stacks").resolve(benchmark.fileName() + ".folded");
  }

  /** The origin says where and when it was recorded. */
  public void write(Path folder, Case benchmark, String origin) throws IOException {
    Files.createDirectories(folder.resolve("stacks"));
    Output.text(stacks(folder, benchmark), profile.folded(LEAST_SHARE));
    List<String> lines = new ArrayList<>(List.of("# Written by ./bench record. " + origin));
    new EnumMap<>(limits)
        .forEach((limit, value) -> lines.add(Text.format("%s | %.3g", limit.label, value)));
    Output.text(
        Files.createDirectories(folder.resolve("limits")).resolve(benchmark.fileName() + ".txt"),
        lines.stream().collect(Collectors.joining("\n", "", "\n")));
  }
}
