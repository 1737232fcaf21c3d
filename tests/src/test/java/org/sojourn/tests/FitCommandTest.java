package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sojourn.formats.model.NetworkFile;
import org.sojourn.formats.text.Json;
import org.sojourn.target.PaperWeights;

class FitCommandTest {
  @TempDir Path folder;

  @Tag("slow")
  @Test
  void spikesFromAKnownNetworkGiveItsWeightsBack() {
    Path spikes = folder.resolve("spikes.csv");
    Path model = folder.resolve("model.json");
    Cli.of("sample neural --size 12 --steps 500k --chains 2 --events", spikes).succeeded();
    assertThat(
            Cli.of("fit", spikes, "--bin 1 --out", model, "--report", folder.resolve("fit.html"))
                .succeeded()
                .out())
        .contains("counts family", "Converged");
    double[][] fitted = NetworkFile.read(model).weights();
    double[][] truth = PaperWeights.forNeural(12).weights();
    // 25,000 rows and variances near 0.3 give each weight a standard error of about 0.025.
    assertThat(
            Math.sqrt(
                IntStream.range(0, 144)
                        .mapToDouble(
                            k -> Math.pow(fitted[k / 12][k % 12] - truth[k / 12][k % 12], 2))
                        .sum()
                    / 144))
        .isLessThan(0.05);
    assertThat(Cli.of("sample", model, "--json --steps 10k").json().get("dimension").asInt())
        .isEqualTo(12);
    Cli.of("fit", spikes, "--out", model).refused("--bin");
  }

  @Test
  void inferFillsMissingCellsInTheirOwnCodingAndLeavesTheRest() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("model.json"),
            """
            {"format_version": 1, "family": "binary", "labels": ["=a", "b", "h"], "hidden": 1,
             "biases": [0, -1, 0], "weights": [[0, 2, 0], [2, 0, 0], [0, 0, 0]]}\
            """);
    Path data = Files.writeString(folder.resolve("data.csv"), "\"\",b,=a\nr1,NA,+1\nr2,-1,-1.0\n");
    Cli.of(
            "infer",
            model,
            data,
            "--out",
            folder.resolve("filled.csv"),
            "--errors",
            folder.resolve("errors.csv"))
        .succeeded();
    List<String> filled = Files.readAllLines(folder.resolve("filled.csv"));
    assertThat(filled.get(0)).isEqualTo(",b,'=a,h");
    assertThat(filled.get(1)).matches("r1,[\\d.]+,\\+1,[\\d.]+");
    assertThat(filled.get(2)).startsWith("r2,-1,-1.0,");
    double error =
        Double.parseDouble(Files.readAllLines(folder.resolve("errors.csv")).get(1).split(",")[1]);
    assertThat(Double.parseDouble(filled.get(1).split(",")[1]))
        .isCloseTo(Math.tanh(0.5), within(5 * error));
    Cli.of("infer", model, data, "--out", data).refused("already uses");
  }

  @Test
  void spinCodingGivesTheSameNetworkForPlusAndMinusOne() throws IOException {
    Path data =
        Files.writeString(
            folder.resolve("data.csv"), "a,b,freq\n0,0,400\n0,1,200\n1,0,100\n1,1,300\n");
    Cli.of(
            "fit",
            data,
            "--l2 0 --coding spin --threads 1 --seconds 60 --out",
            folder.resolve("model.json"))
        .succeeded();
    JsonNode model = Json.MAPPER.readTree(folder.resolve("model.json").toFile());
    assertThat(model.at("/spin_couplings/0/1").asDouble()).isCloseTo(Math.log(6) / 4, within(1e-6));
    assertThat(model.at("/spin_fields/0").asDouble())
        .isCloseTo(Math.log(100 * 300 / 400.0 / 200) / 4, within(1e-6));
    assertThat(model.at("/spin_fields_se/0").asDouble())
        .isCloseTo(model.at("/spin_couplings_se/0/1").asDouble(), within(1e-6));
  }
}
