package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sojourn.formats.text.Json;

class MinimizeCommandTest {
  @TempDir Path folder;

  @Test
  void aGraphGetsItsCutAndAnEarlierRunIsAStart() throws IOException {
    Path graph =
        Files.writeString(folder.resolve("cycle.txt"), "5 5\n1 2 1\n2 3 1\n3 4 1\n4 5 1\n5 1 1\n");
    Cli first = Cli.of("minimize", graph, "--json --clamp 1=-1");
    assertThat(first.json().get("cut").asDouble()).isEqualTo(4);
    assertThat(first.json().at("/best/state/0").asInt()).isEqualTo(-1);
    assertThat(
            Cli.of(
                    "minimize",
                    graph,
                    "--start",
                    Files.writeString(folder.resolve("run.json"), first.out()))
                .succeeded()
                .out())
        .contains("is -3, which is a cut of 4", "proved that");
    Cli.of("minimize", graph, "--start", Files.writeString(folder.resolve("short.txt"), "1=1\n"))
        .refused("no value for '2'");
  }

  @Test
  void aPolynomialIsReadForBothCommands() throws IOException {
    Path terms =
        Files.writeString(folder.resolve("terms.txt"), "# vartype=SPIN\n1 2 7 0.5\n7 -1\n3\n");
    assertThat(
            Cli.of("minimize", terms, "--format poly --json").json().at("/best/energy").asDouble())
        .isEqualTo(1.5);
    assertThat(Cli.of("sample", terms, "--format poly --json").json().get("log_z").asDouble())
        .isCloseTo(Math.log(8 * Math.cosh(0.5) * Math.cosh(1)) - 3, within(1e-12));
    Cli.of("sample", terms).refused("--format poly");
  }

  @Test
  void aSignalPrintsTheBestSoFar() throws Exception {
    Process process =
        Cli.jvm(
                List.of("-Dsojourn.progress=lines"),
                Cli.words("minimize sk --seconds 600 --threads 1"))
            .start();
    assertThat(new String(process.getErrorStream().readNBytes(19), StandardCharsets.UTF_8))
        .isEqualTo("progress: searching");
    process.toHandle().destroy();
    assertThat(Cli.finish(process).out()).contains("The lowest energy found is");
  }

  @Tag("long")
  @Test
  void theHardModelsGroundStatesAreFound() throws IOException {
    try (Stream<Path> files = Files.list(Cli.shared("hard"))) {
      assertThat(
              files
                  .filter(file -> file.toString().endsWith(".coo"))
                  .filter(
                      file -> {
                        double least = exactOf(file);
                        return Cli.of(
                                    "minimize",
                                    file,
                                    "--json --threads 1 --seconds 5 --target=" + (least + 1e-3))
                                .json()
                                .at("/best/energy")
                                .asDouble()
                            > least + 1e-3;
                      })
                  .toList())
          .hasSizeLessThan(2);
    }
  }

  private static double exactOf(Path file) {
    try {
      return Json.MAPPER
          .readTree(Path.of(file.toString().replace(".coo", ".exact.json")).toFile())
          .get("min_energy")
          .asDouble();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
