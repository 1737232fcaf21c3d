package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.formats.data.DataTable;
import org.sojourn.formats.data.PublishedRuns;
import org.sojourn.formats.model.Npy;
import org.sojourn.formats.text.Json;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.learn.Fit;
import org.sojourn.learn.FitOptions;
import org.sojourn.learn.Learning;
import org.sojourn.learn.Likelihood;
import org.sojourn.learn.Network;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.study.Design;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.Target;

/** Against the authors' published runs, and real files with exact answers. */
class SharedDataTest {
  @Tag("long")
  @ParameterizedTest
  @ValueSource(strings = {"poisson", "ising", "neural"})
  void essMatchesThePublishedRuns(String model) {
    List<PublishedRuns.Entry> published =
        PublishedRuns.read(Cli.shared("paper/published-runs.csv"));
    PaperWeights weights =
        model.equals("poisson")
            ? null
            : Npy.readWeights(Cli.shared("paper/" + model + "_parameters.npz"));
    Target target =
        weights == null
            ? Target.poisson(1)
            : model.equals("ising") ? weights.sk(1) : weights.neural(1, 0, 1);
    List<String> theirNames = List.of("point", "birthdeath", "sqrt", "metropolis", "barker");
    IntStream.range(0, 5)
        .parallel()
        .forEach(
            k -> {
              double[] runs =
                  published.stream()
                      .filter(
                          run ->
                              run.model().equals(model)
                                  && run.scale() == 1
                                  && run.sampler().equals(theirNames.get(k)))
                      .mapToDouble(PublishedRuns.Entry::ess)
                      .toArray();
              double mean = Arrays.stream(runs).average().orElseThrow();
              double deviation =
                  Math.sqrt(
                      Arrays.stream(runs).map(ess -> (ess - mean) * (ess - mean)).sum() / 9 * 1.1);
              Result result =
                  Sojourn.sample(
                      target,
                      new Options()
                          .sampler(Design.PAPER_SAMPLERS.get(k))
                          .chains(1)
                          .burnIn(1_000_000)
                          .steps(9_000_000)
                          .batch(3000));
              // The 99.9% prediction interval from ten runs.
              assertThat(result.ess())
                  .as(theirNames.get(k))
                  .isCloseTo(mean, within(4.78 * deviation));
            });
  }

  private static double worstMarginalError(JsonNode result, String name) throws IOException {
    JsonNode exact =
        Json.MAPPER
            .readTree(Cli.shared("samples/" + name + ".exact.json").toFile())
            .get("marginals");
    return IntStream.range(0, exact.size())
        .mapToDouble(
            v ->
                IntStream.range(0, exact.get(v).size())
                    .mapToDouble(
                        state ->
                            Math.abs(
                                exact.get(v).get(state).asDouble()
                                    - result.get("marginals").get(v).get(state).asDouble()))
                    .max()
                    .orElseThrow())
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"Segmentation_11,20k", "Grids_12,20k", "Promedus_24,20k"})
  void uaiMarginalsAreRightWithNoWarning(String name, String steps) throws IOException {
    Path file = Cli.shared("samples/" + name + ".uai");
    JsonNode result =
        (name.startsWith("Promedus")
                ? Cli.of(
                    "sample", file, "--json --steps", steps, "--evidence", Path.of(file + ".evid"))
                : Cli.of("sample", file, "--json --steps", steps))
            .json();
    assertThat(result.get("warnings")).isEmpty();
    assertThat(worstMarginalError(result, name)).isLessThan(0.02);
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(strings = {"Segmentation_11", "Grids_12", "Promedus_24"})
  void theyAreRightBySamplingToo(String name) throws IOException {
    uaiMarginalsAreRightWithNoWarning(name, "300k --memory 1");
  }

  @Test
  void aSmallUaiModelIsRightBySampling() throws IOException {
    JsonNode result =
        Cli.of("sample", Cli.shared("samples/Grids_12.uai"), "--json --temper on --steps 30k")
            .json();
    assertThat(result.get("exact").asBoolean()).isFalse();
    double error =
        result.get("mcse").valueStream().mapToDouble(JsonNode::asDouble).max().orElseThrow();
    assertThat(worstMarginalError(result, "Grids_12")).isLessThan(4 * error).isLessThan(0.05);
  }

  @Test
  void aPedigreeThatDefeatsBacktrackingIsSolvedExactly() throws IOException {
    JsonNode result = Cli.of("sample", Cli.shared("samples/linkage_24.uai"), "--json").json();
    assertThat(result.get("exact").asBoolean()).isTrue();
    assertThat(worstMarginalError(result, "linkage_24")).isLessThan(1e-5);
  }

  /** Single moves leave some marginal off by more than 0.9. */
  @Test
  @Tag("long")
  void aPedigreeThatIsTooWideToEliminateGetsBlocksAndAWarning() throws IOException {
    JsonNode result =
        Cli.of("sample", Cli.shared("samples/linkage_13.uai"), "--json --steps 4000").json();
    assertThat(result.get("sampler").asText()).isEqualTo("block");
    assertThat(result.get("warnings")).isNotEmpty();
    assertThat(worstMarginalError(result, "linkage_13")).isLessThan(0.15);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gibbs", "scan", "zanella-barker"})
  void localMovesOnTheStrongGridAreWarnedAbout(String sampler) {
    assertThat(
            Cli.of(
                    "sample",
                    Cli.shared("samples/Grids_12.uai"),
                    "--json --steps 20k --sampler",
                    sampler)
                .json()
                .get("warnings"))
        .isNotEmpty();
  }

  @Test
  void theHouseVotesFitReachesTheExactMaximum() {
    DataTable table = DataTable.read(Cli.shared("samples/house-votes-84.csv"), null);
    Fit fit = Learning.fit(table.labels(), table.rows(), new FitOptions().l2(0));
    assertThat(fit.converged()).isTrue();
    assertThat(Likelihood.of(fit.network(), table.rows(), 1, 2).perRow())
        .isBetween(-6.3585 - 0.02, -6.3584);
  }

  @Test
  void inferringHiddenVotesBeatsTheColumnFrequencies() {
    DataTable table = DataTable.read(Cli.shared("samples/house-votes-84.csv"), null);
    Randomness random = new Randomness(1, 0);
    int[][] masked =
        Arrays.stream(table.rows())
            .map(
                row ->
                    Arrays.stream(row)
                        .map(cell -> random.uniform() < 0.1 ? Network.MISSING : cell)
                        .toArray())
            .toArray(int[][]::new);
    double[][] means =
        Learning.infer(Learning.fit(table.labels(), masked, new FitOptions()).network(), masked, 1)
            .means();
    double modelLoss = 0;
    double frequencyLoss = 0;
    for (int c = 0; c < 16; c++) {
      int column = c;
      double frequency =
          Arrays.stream(masked)
              .mapToInt(row -> row[column])
              .filter(cell -> cell >= 0)
              .average()
              .orElseThrow();
      for (int r = 0; r < masked.length; r++) {
        if (masked[r][c] != table.rows()[r][c]) {
          modelLoss -= Math.log(Math.abs(1 - table.rows()[r][c] - means[r][c]));
          frequencyLoss -= Math.log(Math.abs(1 - table.rows()[r][c] - frequency));
        }
      }
    }
    assertThat(modelLoss).isLessThan(0.75 * frequencyLoss);
  }
}
