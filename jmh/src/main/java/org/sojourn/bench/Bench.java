package org.sojourn.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sojourn.InputException;
import org.sojourn.formats.ModelFile;
import org.sojourn.formats.output.Output;
import org.sojourn.kernel.Kernels;
import org.sojourn.sampler.SamplerKind;

/**
 * The commands behind {@code mvn -pl jmh verify -Dbench=...}. docs/performance.md describes them.
 */
public final class Bench {
  private static final int CALIBRATION_RUNS = 5;
  private static final Forks PLAIN_FORKS = new Forks(Injection.NONE, List.of());

  private Bench() {}

  public static void main(String[] arguments) throws IOException {
    // JMH's lock would refuse to run beside another benchmark, which the gate is built to bear.
    System.setProperty("jmh.ignoreLock", "true");
    System.out.println(
        "Sojourn benchmarks on " + hardware() + ", with " + Kernels.vectorBits() + "-bit vectors");
    List<String> rest = List.of(arguments).subList(1, arguments.length);
    boolean passed =
        switch (arguments[0]) {
          case "gate" -> gate(Matrix.gate(), Injection.NONE).isEmpty();
          case "full" -> print(Matrix.full(), rest);
          case "auto" -> print(Matrix.auto(), rest);
          case "calibrate" -> calibrate();
          case "prove" -> prove();
          case "profile" -> profile(rest);
          default ->
              throw new InputException(
                  "-Dbench takes gate, full, auto, calibrate, prove, or profile SAMPLER TARGET"
                      + " [SIZE [COUPLING]] [scalar] [est]");
        };
    System.exit(passed ? 0 : 1);
  }

  /** Ratios move with the processor and the JIT compiler, so limits are tied to both. */
  private static String hardware() throws IOException {
    Path info = Path.of("/proc/cpuinfo");
    List<String> lines = Files.exists(info) ? Files.readAllLines(info) : List.of();
    String processor =
        lines.stream()
            .filter(line -> line.matches("(model name|cpu family|model|CPU part)\\s*:.*"))
            .distinct()
            .map(line -> line.replaceFirst("\\s*:\\s*", " "))
            .collect(Collectors.joining(", "));
    return (processor.isEmpty() ? System.getProperty("os.arch") : processor)
        + ", Java "
        + Runtime.version().feature();
  }

  private static List<String> gate(List<Case> cases, Injection injection) throws IOException {
    Path file = Thresholds.file(Kernels.vectorBits());
    Thresholds local = Files.exists(file) ? Thresholds.read(file) : Thresholds.NONE;
    if (!local.hardware().equals(hardware())) {
      System.out.println(
          "Skipped: the tight ratios and the hot methods' shares, since "
              + file
              + " was not derived on this hardware. Checked: profiles/everywhere.txt.");
      local = Thresholds.NONE;
    }
    Forks forks = new Forks(injection, List.of());
    Map<String, Measurement> measured = forks.measureAll(cases, 1);
    if (injection == Injection.NONE) {
      Tables tables = new Tables(measured);
      System.out.println("\n" + tables.benchmarks() + "\n" + tables.targets());
    }
    List<String> failures =
        new Gate(
                Thresholds.read(Path.of("profiles", "everywhere.txt")),
                local,
                Kernels.vectorBits() > 0)
            .failures(
                cases.stream().distinct().toList(),
                measured,
                suspects -> {
                  System.out.println(
                      "Measuring again: " + suspects.stream().map(Case::name).toList());
                  return forks.measureAll(suspects, 2);
                });
    failures.forEach(failure -> System.out.println("FAILED " + failure));
    System.out.println(
        failures.isEmpty()
            ? "The performance gate passed."
            : "The performance gate failed. The recordings are in " + Forks.RECORDINGS + ".");
    return failures;
  }

  /** Prints the cases whose names hold all the given words. */
  private static boolean print(List<Case> cases, List<String> words) {
    List<Case> chosen =
        cases.stream().filter(c -> List.of(c.name().split(" ", -1)).containsAll(words)).toList();
    Map<String, Measurement> measured = PLAIN_FORKS.measureAll(chosen, 1);
    System.out.println("\n" + new Tables(measured).benchmarks());
    return !chosen.isEmpty() && measured.size() == chosen.size();
  }

  private static boolean calibrate() throws IOException {
    List<Case> cases =
        Matrix.gate().stream()
            .filter(c -> c.sampler() != null || c.equals(Matrix.baselineOf(c)))
            .toList();
    List<Map<String, Measurement>> runs =
        Stream.generate(() -> PLAIN_FORKS.measureAll(cases, 1)).limit(CALIBRATION_RUNS).toList();
    int bits = Kernels.vectorBits();
    Output.text(Thresholds.file(bits), Thresholds.derive(hardware(), runs).text());

    Output.text(
        Path.of("profiles", "hot-methods-" + bits + ".txt"),
        "# Shares of JFR samples on " + hardware() + "\n" + new Tables(runs.get(0)).hotMethods());
    System.out.println("Wrote " + Thresholds.file(bits));
    return true;
  }

  /** Each injected fault must fail the gate, for its own reason. */
  private static boolean prove() throws IOException {
    boolean caught = true;
    for (var fault :
        new TreeMap<>(
                Map.of(
                    Injection.SLOWDOWN,
                    "time over",
                    Injection.ALLOCATION,
                    "bytes per jump",
                    Injection.SCALAR,
                    "scalar share"))
            .entrySet()) {
      System.out.println("\nInjecting " + fault.getKey());
      boolean named =
          gate(List.of(Case.parse("plain sk 100 1"), Case.parse("point sk 100 1")), fault.getKey())
              .stream()
              .anyMatch(failure -> failure.contains(fault.getValue()));
      System.out.println(fault.getKey() + (named ? " was caught." : " WAS MISSED."));
      caught &= named;
    }
    return caught;
  }

  private static boolean profile(List<String> words) throws IOException {
    if (words.size() < 2) {
      throw new InputException(
          "profile needs a sampler and a target: poisson, sk, neural, torus or a model file");
    }
    List<String> numbers =
        words.stream()
            .skip(2)
            .filter(word -> !word.equals("scalar") && !word.equals("est"))
            .toList();
    boolean isFile = Files.isRegularFile(Path.of(words.get(1)));
    int size =
        isFile
            ? ModelFile.read(Path.of(words.get(1))).at(1).size()
            : numbers.isEmpty() ? 100 : Integer.parseInt(numbers.get(0));
    double coupling =
        numbers.size() > (isFile ? 0 : 1) ? Double.parseDouble(numbers.get(numbers.size() - 1)) : 1;
    Case benchmark =
        new Case(
            SamplerKind.named(words.get(0)).label(),
            isFile ? "file" : words.get(1),
            size,
            coupling,
            words.contains("scalar") ? "scalar" : "vector",
            words.contains("est"));
    Measurement measurement =
        new Forks(Injection.NONE, List.of("-D" + Case.FILE_PROPERTY + "=" + words.get(1)))
            .attribute(benchmark, 10);
    if (measurement == null) {
      return false;
    }
    Profile profile = measurement.profile();
    String table =
        profile.hottest(20).stream()
            .map(
                method ->
                    String.format(
                        Locale.ROOT, "%5.1f%%  %s%n", 100 * profile.share(method), method))
            .collect(Collectors.joining());
    String stem = Forks.recording(benchmark, Forks.SHARES).toString().replaceFirst("\\.jfr$", "");
    Output.text(Path.of(stem + ".txt"), table);
    one.convert.JfrToFlame.convert(
        stem + ".jfr",
        stem + ".html",
        new one.convert.Arguments("--title", benchmark.name(), "--output", "html"));
    System.out.printf(
        Locale.ROOT,
        "%s: %.1f ns per step%n%sWrote %s.jfr, .txt and .html%n",
        benchmark.name(),
        measurement.nanos(),
        table,
        stem);
    return true;
  }
}
