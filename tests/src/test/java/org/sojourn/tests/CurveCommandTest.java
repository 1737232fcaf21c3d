package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CurveCommandTest {
  private static final String CURVE =
      "curve ising --lattice 6x6,12x12 --beta 0.36:0.52:3 --sampler cluster --steps 3000 --out";

  @TempDir Path folder;

  @Test
  void shardsGiveTheSameTableAsOneCommandAndTheCumulantsCross() throws IOException {
    Path whole = folder.resolve("whole");
    Path shared = folder.resolve("shared");
    String said = Cli.of(CURVE, whole).succeeded().out();
    assertThat(Double.parseDouble(said.replaceFirst("(?s).*cross at beta = (\\S+).*", "$1")))
        .isCloseTo(0.44, within(0.04));
    assertThat(Cli.of(CURVE, shared, "--shard 2/2").succeeded().out())
        .contains("3 runs of other shards");
    Cli.of(CURVE, shared, "--threads 1").succeeded();
    assertThat(shared.resolve("curve.csv")).hasSameTextualContentAs(whole.resolve("curve.csv"));
    assertThat(Files.readAllLines(whole.resolve("curve.csv")))
        .hasSize(7)
        .first()
        .asString()
        .startsWith("lattice,beta,energy_per_site,energy_per_site_mcse,")
        .contains(",binder,binder_mcse,")
        .endsWith(",warnings,draws");
    assertThat(whole.resolve("report.html"))
        .content()
        .contains("None of the 6 points has a warning");
    Cli.of(CURVE, whole, "--seed 2").refused("other settings");
  }

  @Test
  void aGlassIsAveragedOverItsDrawsAndEachPointKeepsItsVerdict() throws IOException {
    assertThat(
            Cli.of(
                    "curve ising --lattice 6x6 --couplings pm --disorders 3 --beta 0.2,3 --sampler"
                        + " gibbs --steps 1500 --out",
                    folder)
                .succeeded()
                .out())
        .contains("1 of the 2 points have warnings");
    List<String> rows = Files.readAllLines(folder.resolve("curve.csv"));
    assertThat(rows.get(0)).contains("overlap_binder_mcse");
    assertThat(rows.get(1)).endsWith(",,3");
    assertThat(rows.get(2)).contains("draws gave warnings");
  }

  @Test
  void aRowSaysHowManyDrawsItHoldsAndBetaMayBeZero() throws IOException {
    String curve =
        "curve ising --lattice 4x4 --couplings gauss --disorders 3 --beta 0 --steps 500 --out";
    Cli.of(curve, folder, "--shard 1/3").succeeded();
    assertThat(Cli.of(curve, folder, "--gather").succeeded().out()).contains("WARNING");
    String row = Files.readAllLines(folder.resolve("curve.csv")).get(1);
    assertThat(row).contains("only 1 of the 3 draws").endsWith(",1");
    assertThat(Double.parseDouble(row.split(",", -1)[2])).isCloseTo(0, within(1e-12));
    assertThat(folder.resolve("report.html")).content().contains("over at most 3 draws");
  }

  @Test
  void aFileOfWeightsIsObservedAndBadInputLeavesNoFolder() throws IOException {
    Path weights = Files.writeString(folder.resolve("first.txt"), "site,weight\n0,2\n");
    JsonNode result =
        Cli.of("sample ../examples/ring.coo --sampler gibbs --steps 2k --json --observe", weights)
            .json();
    assertThat(result.at("/observables/first/mean").asDouble())
        .isCloseTo(2 * result.at("/mean/0").asDouble(), within(1e-9));
    Cli.of("curve ising --beta 0.4:0.5 --out", folder.resolve("bad")).refused("FROM:TO:COUNT");
    Cli.of("curve neural --beta 1,2 --out", folder.resolve("bad")).refused("does not apply");
    Cli.of("sample neural --observe magnetisation").refused("two values");
    assertThat(folder.resolve("bad")).doesNotExist();
  }

  @Test
  void anInterruptSaysHowToResume() throws Exception {
    Path out = folder.resolve("curve");
    Process process =
        Cli.startUntil(
            Cli.words(
                "curve ising --lattice 8x8 --beta 0.1:0.3:400 --steps 20k --threads 1 --out", out),
            () ->
                Arrays.stream(
                        Objects.requireNonNullElse(
                            out.resolve("runs").toFile().list(), new String[0]))
                    .anyMatch(name -> name.endsWith(".json")));
    process.toHandle().destroy();
    Cli ended = Cli.finish(process);
    assertThat(ended.status()).isEqualTo(1);
    assertThat(ended.err()).contains("the same command resumes");
  }

  @Test
  void aFolderThatAnEarlierReleaseBeganIsFinishedWithItsRunKept() throws IOException {
    Files.createDirectory(folder.resolve("runs"));
    for (String file : List.of("curve.json", "runs/4x4_0.2_1.json")) {
      Files.copy(Path.of("src/test/resources/format-1/curve", file), folder.resolve(file));
    }
    Cli.of("curve ising --lattice 4x4 --beta 0.2,0.4 --sampler gibbs --steps 2000 --out", folder)
        .succeeded();
    assertThat(folder.resolve("runs/4x4_0.2_1.json"))
        .hasSameTextualContentAs(Path.of("src/test/resources/format-1/curve/runs/4x4_0.2_1.json"));
    assertThat(Files.readAllLines(folder.resolve("curve.csv")))
        .hasSize(3)
        .element(1)
        .asString()
        .startsWith("4x4,0.2,-0.45165");
  }
}
