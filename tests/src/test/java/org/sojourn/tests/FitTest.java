package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sojourn.density.Layout;
import org.sojourn.formats.model.NetworkFile;
import org.sojourn.kernel.Randomness;
import org.sojourn.learn.Fit;
import org.sojourn.learn.FitOptions;
import org.sojourn.learn.Learning;
import org.sojourn.learn.Network;
import org.sojourn.run.Options;
import org.sojourn.run.Sojourn;
import org.sojourn.stats.Estimate;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.Target;

class FitTest {
  @TempDir Path folder;

  /** A binary network's log likelihood per row, with missing cells and hidden units summed out. */
  static double logLikelihood(Network network, int[][] rows) {
    int units = network.biases().length;
    double[] f =
        IntStream.range(0, 1 << units)
            .mapToDouble(
                state ->
                    Math.exp(
                        IntStream.range(0, units)
                            .filter(i -> (state >> i & 1) == 1)
                            .mapToDouble(
                                i ->
                                    network.biases()[i]
                                        + IntStream.range(0, i)
                                            .mapToDouble(
                                                j -> (state >> j & 1) * network.weights()[i][j])
                                            .sum())
                            .sum()))
            .toArray();
    double total = Arrays.stream(f).sum();
    return Arrays.stream(rows)
        .mapToDouble(
            row -> {
              int seen = IntStream.range(0, row.length).map(i -> row[i] >= 0 ? 1 << i : 0).sum();
              int ones = IntStream.range(0, row.length).map(i -> row[i] == 1 ? 1 << i : 0).sum();
              return Math.log(
                  IntStream.range(0, f.length)
                          .filter(state -> (state & seen) == ones)
                          .mapToDouble(state -> f[state])
                          .sum()
                      / total);
            })
        .average()
        .orElseThrow();
  }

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
  void sparseCorrelatedCountsStopShortOfARunawayModeAndSaySo() {
    Randomness random = new Randomness(1, 0);
    int[][] rows =
        DoubleStream.generate(() -> 0.03 * Math.exp(0.8 * random.gaussian()))
            .limit(20_000)
            .mapToObj(
                rate ->
                    IntStream.range(0, 20)
                        .map(
                            i ->
                                (int)
                                    DoubleStream.iterate(
                                            random.exponential(),
                                            time -> time < rate,
                                            time -> time + random.exponential())
                                        .count())
                        .toArray())
            .toArray(int[][]::new);
    Fit fit = Learning.fit(Layout.labels(20, i -> "n" + i), rows, new FitOptions());
    assertThat(fit.converged()).isFalse();
    assertThat(fit.notes()).anyMatch(note -> note.contains("runaway"));
    assertThat(
            Sojourn.sample(fit.network().target(), new Options().chains(1).steps(50_000))
                .estimates())
        .allMatch(unit -> unit.mean() < 0.1);
  }

  @Test
  void hiddenUnitsLearnWhatPairsCannot() {
    Randomness random = new Randomness(1, 0);
    // Half the rows are nearly silent, and half are coin tosses.
    int[][] rows =
        IntStream.range(0, 600)
            .mapToObj(
                r ->
                    IntStream.range(0, 8)
                        .map(i -> random.uniform() < (r % 2 == 0 ? 0.03 : 0.5) ? 1 : 0)
                        .toArray())
            .toArray(int[][]::new);
    List<String> labels = Layout.labels(8, i -> "v" + i);
    double pairs = logLikelihood(Learning.fit(labels, rows, new FitOptions()).network(), rows);
    assertThat(
            logLikelihood(Learning.fit(labels, rows, new FitOptions().hidden(2)).network(), rows))
        .isGreaterThan(pairs + 0.05);
  }

  @Test
  void largeCountsAndConstantColumnsGetSoundDefaults() {
    IntArrayList counts = new IntArrayList();
    Sojourn.sample(
        Target.poisson(12),
        new Options()
            .chains(1)
            .steps(2000)
            .drawCount(2000)
            .draws((chain, values, energy) -> counts.add(values[0])));
    int[][] rows =
        IntStream.range(0, 1000)
            .mapToObj(r -> new int[] {counts.getInt(r), 0, counts.getInt(1000 + r)})
            .toArray(int[][]::new);
    Fit fit = Learning.fit(List.of("a", "b", "c"), rows, new FitOptions());
    assertThat(fit.converged()).isTrue();
    assertThat(fit.notes())
        .hasSize(2)
        .anyMatch(note -> note.contains("refractory"))
        .anyMatch(note -> note.contains("'b' is constant"));
    List<Estimate> means =
        Sojourn.sample(fit.network().target(), new Options().steps(20_000)).estimates();
    assertThat(means.get(0).mean())
        .isCloseTo(
            Arrays.stream(rows).mapToInt(row -> row[0]).average().orElseThrow(),
            within(Math.sqrt(12 / 1000.0)));
    assertThat(means.get(1).mean()).isLessThan(0.002);
    assertThatThrownBy(() -> Learning.fit(List.of("a", "b", "c"), rows, new FitOptions().a1(1)))
        .hasMessageContaining("too large for the refractory term");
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
}
