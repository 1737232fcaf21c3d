package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.formats.data.DataTable;
import org.sojourn.formats.model.NetworkFile;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.Target;

class SampleCommandTest {
  @TempDir Path folder;

  @Test
  void theJsonHoldsEveryPromisedKeyAndTheTableItsVerdict() {
    JsonNode result =
        Cli.of("sample sk --beta 0.5 --size 10 --steps 2e4 --burn-in 1k --json").json();
    assertThat(result.fieldNames())
        .toIterable()
        .contains(
            "sampler",
            "kernel",
            "dimension",
            "steps",
            "chains",
            "seed",
            "labels",
            "mean",
            "mcse",
            "energy",
            "energy_mcse",
            "ess",
            "ess_min",
            "ess_energy",
            "rhat_max",
            "cpu_seconds",
            "warnings");
    assertThat(result.get("steps").asLong()).isEqualTo(20_000);
    assertThat(Cli.of("sample sk --beta 0.5 --steps 5k").succeeded().out())
        .contains("auto picked the scan sampler", "std. error", "No warnings.");
    assertThat(Cli.of("sample --help").succeeded().out()).contains("--min-ess", "Examples:");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sk --beta 50 --size 8 --steps 100",
        "sk --beta 0 --size 3 --steps 100",
        "poisson --steps 1 --chains 1",
        "poisson --steps 1 --sampler point",
        "neural --size 2 --steps 2 --sampler zanella-min --batch 9"
      })
  void undefinedFiguresAreNullAndTheReportStillComes(String arguments) {
    assertThat(
            Cli.of(
                    "sample",
                    arguments,
                    "--json --covariance --report",
                    folder.resolve("report.html"))
                .json()
                .toString())
        .doesNotContain("NaN", "Infinity");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "poisson --rate -1!negative",
        "poisson --rate 0!single state",
        "poisson --rate 1e12!limit",
        "sk --beta NaN!beta",
        "sk --size 1M!5,000",
        "sk --rate 2!does not apply",
        "sk --steps 1.5!not a count",
        "sk --steps 0!steps",
        "sk --sampler hmc!unknown sampler",
        "sk --kernel gpu!unknown kernel",
        "sk --clamp 0=2!0 and 1",
        "sk --clamp x=1!no variable",
        "sk --size 1 --clamp 0=1!single state",
        "sk --service gamma:x!gamma:K",
        "sk --sampler gibbs --redraw 0.1!point sampler",
        "sk --sampler elimination!factor graph",
        "nowhere.coo!no such file",
        "sk --draws no/such/folder.csv!folder does not exist"
      })
  void badUsageGetsOneMessage(String arguments, String cause) {
    Cli.of("sample", arguments).refused(cause);
  }

  @Test
  void drawsComeFromATimeGridSoTheyAreUnbiased() throws IOException {
    Path draws = folder.resolve("draws.csv");
    Cli.of("sample poisson --rate 0.2 --sampler point --steps 50k --draw-count 10k --draws", draws)
        .succeeded();
    List<String> lines = Files.readAllLines(draws);
    assertThat(lines.get(0)).isEqualTo(".chain,.iteration,.draw,0");
    int each = (lines.size() - 1) / 4;
    assertThat(lines.get(lines.size() - 1)).startsWith("4," + each + "," + 4 * each + ",");
    // Draws taken at jumps would average 0.7.
    assertThat(
            lines.stream()
                .skip(1)
                .mapToInt(line -> Integer.parseInt(line.split(",")[3]))
                .average()
                .orElseThrow())
        .isCloseTo(0.2, within(4 * Math.sqrt(0.2 / 4 / each)));
    assertThat(folder.toFile().list()).containsExactly("draws.csv");
  }

  @ParameterizedTest
  @ValueSource(strings = {"point", "scan"})
  void eventsInBinsOfOneWindowAreDraws(String sampler) {
    Path events = folder.resolve("events.csv");
    Cli.of(
            "sample poisson --rate 3 --size 2 --window 0.5 --steps 10k --sampler",
            sampler,
            "--events",
            events)
        .succeeded();
    int[][] rows = DataTable.ofSpikes(events, 0.5, false).rows();
    assertThat(Arrays.stream(rows).mapToInt(row -> row[1]).average().orElseThrow())
        .isCloseTo(3, within(4 * Math.sqrt(3.0 / rows.length)));
  }

  @Test
  void theScanSamplerListsEachSweepsPointsWithoutChangingItsPath() {
    Target target = PaperWeights.forNeural(2).neural(0.4, 0, 0.4);
    Options options = new Options().sampler(SamplerKind.SCAN).chains(1).burnIn(0).steps(2000);
    Result quiet = Sojourn.sample(target, options);
    DoubleArrayList times = new DoubleArrayList();
    Result listed =
        Sojourn.sample(target, options.points((chain, time, variable) -> times.add(time)));
    assertThat(listed.estimates()).hasToString(quiet.estimates().toString());
    assertThat(times.toDoubleArray())
        .isSorted()
        .doesNotHaveDuplicates()
        .hasSize(
            (int)
                Math.round(2000 * quiet.estimates().stream().mapToDouble(one -> one.mean()).sum()));
  }

  @Test
  void labelsStayTextInPagesAndSpreadsheets() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("model.json"),
            """
            {"format_version": 1, "type": "hard-core", "fugacity": 2, "vertices": ["<script>x</script>", "=1+1", "a,\\"b"], "edges": []}\
            """);
    Cli.of(
            "sample",
            model,
            "--steps 2k --draws",
            folder.resolve("draws.csv"),
            "--report",
            folder.resolve("report.html"))
        .succeeded();
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("&lt;script&gt;x")
        .doesNotContain("<script", "http");
    assertThat(Files.readAllLines(folder.resolve("draws.csv")).get(0))
        .endsWith(",'=1+1,\"a,\"\"b\"");
  }

  @Tag("slow")
  @Test
  void afterAKillTheSameCommandEndsAsAnUnbrokenRunDoes() throws Exception {
    Path checkpoint = folder.resolve("run.ckpt");
    String run = "sample neural --size 20 --sampler point --steps 12M --json --draws";
    String[] command = Cli.words(run, folder.resolve("broken.npy"), "--checkpoint", checkpoint);
    Cli.startUntil(command, () -> Files.exists(checkpoint)).destroyForcibly().waitFor();
    assertThat(folder.resolve("broken.npy")).doesNotExist();
    byte[] saved = Files.readAllBytes(checkpoint);
    Cli.of(run, folder.resolve("broken.npy"), "--seed 2 --checkpoint", checkpoint)
        .refused("--seed was not given and is now 2");
    assertThat(checkpoint).hasBinaryContent(saved);
    ObjectNode unbroken =
        ((ObjectNode) Cli.of(run, folder.resolve("whole.npy")).json()).without("cpu_seconds");
    for (int again = 0; again < 2; again++) {
      assertThat((JsonNode) ((ObjectNode) Cli.run(command).json()).without("cpu_seconds"))
          .isEqualTo(unbroken);
      assertThat(folder.resolve("broken.npy")).hasSameBinaryContentAs(folder.resolve("whole.npy"));
    }
    saved[saved.length / 2] ^= 1;
    Files.write(checkpoint, saved);
    Cli.run(command).refused("damaged");
    assertThat(checkpoint).hasBinaryContent(saved);
  }

  @Test
  void anInterruptPrintsTheEstimatesSoFar() throws Exception {
    Path checkpoint = folder.resolve("run.ckpt");
    Process process =
        Cli.startUntil(
            Cli.words("sample poisson --steps 1e12 --burn-in 0 --checkpoint", checkpoint),
            () -> Files.exists(checkpoint));
    process.toHandle().destroy();
    Cli ended = Cli.finish(process);
    assertThat(ended.status()).isEqualTo(1);
    assertThat(ended.out()).contains("std. error", "estimates so far");
  }

  @Test
  void fullDiskGivesOneClearError() {
    assumeTrue(Files.exists(Path.of("/dev/full")), "there is no /dev/full");
    Cli ended = Cli.of("sample poisson --steps 100 --report /dev/full");
    assertThat(ended.status()).isEqualTo(1);
    assertThat(ended.err()).hasLineCount(1).contains("cannot write /dev/full");
  }

  @Test
  void filesOfFormatVersionOneStillOpen() throws IOException {
    Path stored = Path.of("src/test/resources/format-1");
    JsonNode resumed =
        Cli.of(
                "sample poisson --rate 3 --sampler point --chains 1 --steps 100M --json"
                    + " --checkpoint",
                Files.copy(stored.resolve("run.ckpt"), folder.resolve("run.ckpt")))
            .json();
    assertThat(resumed.get("mean").get(0).asDouble())
        .isCloseTo(3, within(4 * resumed.get("mcse").get(0).asDouble()));
    assertThat(NetworkFile.read(stored.resolve("model.json")).hidden()).isEqualTo(1);
    Path study = Files.createDirectories(folder.resolve("study/runs")).getParent();
    for (String name : List.of("study.json", "runs/poisson_1_birth-death_1.json")) {
      Files.copy(stored.resolve("study").resolve(name), study.resolve(name));
    }
    assertThat(
            Cli.of(
                    "study --models poisson --scales 1 --samplers birth-death --runs 1 --quick"
                        + " --gather --out",
                    study)
                .succeeded()
                .out())
        .startsWith("1 runs")
        .doesNotContain("missing");
  }
}
