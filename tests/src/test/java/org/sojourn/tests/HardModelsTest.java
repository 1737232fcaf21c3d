package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.formats.text.Json;

/** The command line on real models whose answers are known. tests/scripts/statistics runs it. */
@Tag("long")
class HardModelsTest {
  private record Outcome(Path file, JsonNode result, JsonNode exact) {
    static Outcome of(Path file, String options) {
      Path evidence = Path.of(file + ".evid");
      JsonNode result =
          (Files.exists(evidence)
                  ? Cli.of("sample", file, "--evidence", evidence, options)
                  : Cli.of("sample", file, options))
              .json();
      try {
        return new Outcome(
            file,
            result,
            Json.MAPPER.readTree(
                Path.of(file.toString().replaceFirst("\\.\\w+$", ".exact.json")).toFile()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private static DoubleStream flat(JsonNode node) {
      return node.isArray()
          ? node.valueStream().flatMapToDouble(Outcome::flat)
          : DoubleStream.of(node.asDouble());
    }

    boolean warned() {
      return !result.get("warnings").isEmpty();
    }

    private String key() {
      return exact.has("marginals") ? "marginals" : "mean";
    }

    private double[] gaps() {
      double[] truth = flat(exact.get(key())).toArray();
      double[] means = flat(result.get(key())).toArray();
      return IntStream.range(0, truth.length)
          .mapToDouble(k -> Math.abs(means[k] - truth[k]))
          .toArray();
    }

    /** Whether every mean's gap and error pass. */
    boolean all(BiPredicate<Double, Double> passes) {
      double[] gaps = gaps();
      double[] errors =
          flat(result.get(key().equals("mean") ? "mcse" : "marginals_mcse")).toArray();
      return IntStream.range(0, gaps.length).allMatch(k -> passes.test(gaps[k], errors[k]));
    }

    double logZGap() {
      return Math.abs(result.get("log_z").asDouble() - exact.get("log_z").asDouble());
    }

    boolean hasLogZ() {
      return result.hasNonNull("log_z") && logZGap() < 0.05;
    }

    boolean isQuadratic() {
      return file.toString().endsWith(".coo");
    }

    boolean foundTheGroundState() {
      return Math.abs(result.at("/best/energy").asDouble() - exact.get("min_energy").asDouble())
          < 1e-6;
    }

    Outcome printed() {
      System.out.printf(
          "%s: worst gap %.4f, log Z gap %.4f, round trips %s, exact %s, ground state %s, %s%n",
          file.getFileName(),
          DoubleStream.of(gaps()).max().orElseThrow(),
          result.hasNonNull("log_z") ? logZGap() : Double.NaN,
          result.get("round_trips"),
          result.get("exact"),
          isQuadratic() ? foundTheGroundState() : "not checked",
          warned() ? "warned" : "no warning");
      return this;
    }
  }

  private static List<Path> models(String folder) throws IOException {
    try (Stream<Path> files = Files.list(Cli.shared(folder))) {
      return files
          .filter(file -> file.toString().matches(".*(?<!exact)\\.(coo|uai|json)"))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"--json", "--json --min-ess 400"})
  void everySeedIsRightOrWarned(String options) throws IOException {
    for (Path file : models("trust")) {
      List<Outcome> runs =
          IntStream.rangeClosed(1, 40)
              .parallel()
              .mapToObj(seed -> Outcome.of(file, options + " --threads 1 --seed " + seed))
              .toList();
      List<Outcome> trusted = runs.stream().filter(run -> !run.warned()).toList();
      long right =
          trusted.stream()
              .filter(run -> run.all((gap, error) -> gap < Math.max(0.01, 5 * error)))
              .count();
      System.out.println(
          file.getFileName()
              + " "
              + options
              + ": "
              + right
              + " right of "
              + trusted.size()
              + " with no warning");
      assertThat(right).as(file.toString()).isEqualTo(trusted.size()).isGreaterThanOrEqualTo(36);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"--temper on", "--log-z"})
  void theLadderSolvesTenOfTwelveAndWarnsOfTheRest(String option) throws IOException {
    List<Outcome> runs =
        models("hard").stream()
            .map(file -> Outcome.of(file, "--json --seconds 20 " + option).printed())
            .toList();
    assertThat(
            runs.stream().filter(Outcome::isQuadratic).filter(Outcome::foundTheGroundState).count())
        .isGreaterThanOrEqualTo(7);
    assertThat(runs.stream().filter(run -> !run.warned()).toList())
        .hasSizeGreaterThanOrEqualTo(10)
        .allMatch(
            run ->
                run.hasLogZ() && run.all((gap, error) -> gap < Math.min(0.05, 5 * error + 1e-4)));
  }

  @Test
  void elevenOfThirteenUaiModelsAreSolved() throws IOException {
    assertThat(
            models("samples").stream()
                .map(file -> Outcome.of(file, "--json --seconds 20 --log-z --memory 2g").printed())
                .filter(run -> !run.warned())
                .toList())
        .hasSizeGreaterThanOrEqualTo(11)
        .allMatch(run -> run.hasLogZ() && run.all((gap, error) -> gap < 0.01));
  }
}
