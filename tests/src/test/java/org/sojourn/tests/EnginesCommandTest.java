package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.Code;
import org.sojourn.kernel.Kernels;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.run.Temper;
import org.sojourn.target.QuadraticModel;

/** Each engine, as the command line reaches it. */
class EnginesCommandTest {
  @Test
  void theJsonSaysExactAndKeepsItsTypes() {
    JsonNode result =
        Cli.of("sample ../examples/ring.coo --beta 0.7 --json --covariance --memory 1g").json();
    assertThat(result.get("exact").asBoolean()).isTrue();
    assertThat(result.get("mcse")).allMatch(error -> error.isNumber() && error.asDouble() == 0);
    assertThat(Stream.of("ess_min", "ess_energy", "rhat_max", "steps", "log_z").map(result::get))
        .allMatch(JsonNode::isNumber);
    Cli.of("sample sk --memory lots").refused("not a size");
  }

  @Test
  void tooFewRoundTripsAreAWarningAndTheReportShowsTheLadder(@TempDir Path folder) {
    JsonNode result =
        Cli.of(
                "sample sk --beta 3 --rungs 3 --steps 500 --json --report",
                folder.resolve("run.html"))
            .json();
    assertThat(result.get("ladder")).hasSize(3);
    assertThat(result.at("/ladder/2/beta").asDouble()).isEqualTo(3);
    assertThat(result.get("ladder").get(0).fieldNames())
        .toIterable()
        .contains("beta", "energy", "swap_rate");
    assertThat(result.get("warnings").toString()).contains("round trips");
    assertThat(result.toString()).doesNotContain("NaN", "Infinity");
    assertThat(folder.resolve("run.html")).content().contains("<h2>Ladder", "<td>log Z");
    Cli.of("sample sk --temper off --log-z").refused("log Z");
    Cli.of("sample sk --temper on --redraw 1").refused("trades whole states");
  }

  @Test
  void weightsThatLanesWouldRoundTooFarGetOneWalker() {
    Result result =
        Sojourn.sample(
            QuadraticModel.ising(3).addPair(0, 1, 1e8).addPair(1, 2, 0.3).at(1),
            new Options().walkers(16).temper(Temper.OFF).steps(1000));
    assertThat(result.walkers()).isEqualTo(1);
    assertThat(result.notes()).anyMatch(note -> note.contains("too wide a range"));
    Cli.of("sample poisson --walkers 16").refused("16 walkers");
    Cli.of("sample sk --walkers 16 --sampler point").refused("scan, gibbs or metropolis");
    Cli.of("sample sk --walkers 8").refused("1, 16 or 64");
  }

  @Test
  void autoTakesTheBundleAndDrawsKeepTheirShape(@TempDir Path folder) throws IOException {
    Path draws = folder.resolve("draws.csv");
    JsonNode result =
        Cli.of(
                "sample sk --beta 0.5 --steps 2k --clamp 3=1 --json --draws",
                draws,
                "--report",
                folder.resolve("run.html"))
            .json();
    assertThat(result.get("walkers").asInt()).isEqualTo(16);
    assertThat(result.get("notes").toString()).contains("16 walkers");
    assertThat(Files.readAllLines(draws))
        .hasSize(4001)
        .last()
        .asString()
        .matches("4,1000,4000(,[01]){3},1(,[01]){96}");
    assertThat(Cli.of("sample sk --sampler scan --steps 100 --json").json().get("walkers").asInt())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "auto-sk, sk --size 8 --beta 0.5, scan, 0.50017, 1e-12",
    "auto-graph, src/test/resources/released/graph.uai, elimination, 0.803639, 0.003"
  })
  void aFirstFormatCheckpointResumesWithTheSamplerThatBeganIt(
      String name,
      String model,
      String sampler,
      double released,
      double tolerance,
      @TempDir Path folder)
      throws IOException {
    Path checkpoint =
        Files.copy(
            Path.of("src/test/resources/format-1", name + ".ckpt"), folder.resolve("run.ckpt"));
    for (int again = 0; again < 2; again++) {
      JsonNode result =
          Cli.of(
                  "sample",
                  model,
                  "--steps 3M --chains 1 --burn-in 0 --json --checkpoint",
                  checkpoint)
              .json();
      assertThat(result.get("sampler").asText()).isEqualTo(sampler);
      assertThat(result.get("walkers").asInt()).isEqualTo(1);
      assertThat(result.get("mean").get(1).asDouble()).isCloseTo(released, within(tolerance));
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"scan", "auto"})
  void everyVectorWidthAndAJvmWithoutTheModuleGiveTheSameEstimates(String sampler)
      throws Exception {
    String[] command =
        ("sample neural --size 13 --chains 2 --json --sampler "
                + sampler
                + (sampler.equals("auto") ? " --steps 2k" : " --steps 50k"))
            .split(" ");
    JsonNode here = Cli.run(command).json();
    for (String option : List.of("-XX:MaxVectorSize=16", "-XX:MaxVectorSize=32", "")) {
      JsonNode there =
          Cli.finish(
                  Cli.jvm(
                          option.isEmpty() ? List.of() : List.of(Kernels.MODULE_OPTION, option),
                          command)
                      .start())
              .json();
      assertThat(there.get("kernel").asText()).isEqualTo(option.isEmpty() ? "scalar" : "vector");
      assertThat(there.get("mean")).isEqualTo(here.get("mean"));
    }
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(strings = {"zanella-barker", "zanella-min"})
  void jumpsAreTheSameAtEveryVectorWidth(String sampler) throws Exception {
    everyVectorWidthAndAJvmWithoutTheModuleGiveTheSameEstimates(sampler);
  }

  @Test
  void aCheckpointOfTheSecondFormatOpens(@TempDir Path folder) throws IOException {
    Path checkpoint =
        Files.copy(Path.of("src/test/resources/format-2/run.ckpt"), folder.resolve("run.ckpt"));
    assertThat(
            Cli.of(
                    "sample sk --size 3 --sampler scan --chains 1 --steps 100 --json --checkpoint",
                    checkpoint)
                .json()
                .get("mean")
                .toString())
        .isEqualTo("[0.51,0.53,0.47]");
  }

  @Test
  void findingsGiveEachWarningAndNoteACodeThatTheManualLists() throws IOException {
    JsonNode run = Cli.of("sample sk --size 8 --walkers 1 --temper off --steps 20 --json").json();
    assertThat(run.get("findings").findValuesAsText("code")).contains("method", "low_ess");
    assertThat(run.get("findings"))
        .filteredOn(finding -> finding.get("warns").asBoolean())
        .extracting(finding -> finding.get("text"))
        .containsExactlyElementsOf(run.get("warnings"));
    assertThat(Path.of("../docs/diagnostics.md"))
        .content(StandardCharsets.UTF_8)
        .contains(
            Arrays.stream(Code.values()).map(code -> "`" + code.of("").code() + "`").toList());
  }
}
