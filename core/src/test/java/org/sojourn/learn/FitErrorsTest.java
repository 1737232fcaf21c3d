package org.sojourn.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sojourn.density.Layout;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.run.Options;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.stats.Estimate;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.Target;
import org.sojourn.testing.Toy;

/** A fit says how sure it is of each weight, and whether it reproduces the data. */
class FitErrorsTest {
  private static int[][] draws(Target target, int rows, long seed) {
    List<int[]> draws = new ArrayList<>();
    Sojourn.sample(
        target,
        new Options()
            .sampler(SamplerKind.GIBBS)
            .chains(1)
            .seed(seed)
            .steps(5L * rows)
            .drawCount(rows)
            .draws((chain, values, energy) -> draws.add(values.clone())));
    return draws.toArray(int[][]::new);
  }

  /** The last has too many parameters for the whole information matrix. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"BINARY, 12, 5, 0", "BINARY, 12, 5, 0.2", "COUNTS, 10, 6, 0", "BINARY, 46, 1, 0"})
  void intervalsCoverAKnownNetworksWeights(Family family, int size, int fits, double missing) {
    boolean counts = family == Family.COUNTS;
    double[][] truth = PaperWeights.forNeural(size).weights();
    IntStream.range(0, counts ? 0 : size).forEach(i -> truth[i][i] = 0);
    Network network =
        new Network(
            family,
            Layout.labels(size, i -> "u" + i),
            truth,
            DoubleStream.generate(() -> counts ? 4 : -0.5).limit(size).toArray(),
            0,
            0,
            1);
    double covered =
        IntStream.range(0, fits)
            .boxed()
            .flatMap(
                seed -> {
                  Randomness random = new Randomness(seed, 9);
                  int[][] rows =
                      Arrays.stream(draws(network.target(), 1500, seed))
                          .map(
                              row ->
                                  Arrays.stream(row)
                                      .map(
                                          cell ->
                                              random.uniform() < missing ? Network.MISSING : cell)
                                      .toArray())
                          .toArray(int[][]::new);
                  Fit fit = Learning.fit(network.labels(), rows, new FitOptions().seed(seed));
                  assertThat(fit.warnings()).isEmpty();
                  return IntStream.range(0, size * size)
                      .filter(k -> k / size < k % size + (counts ? 1 : 0))
                      .mapToObj(
                          k ->
                              Math.abs(
                                      fit.network().weights()[k / size][k % size]
                                          - truth[k / size][k % size])
                                  < 1.96 * fit.weightErrors()[k / size][k % size]);
                })
            .mapToInt(inside -> inside ? 1 : 0)
            .average()
            .orElseThrow();
    assertThat(covered).isBetween(0.90, 0.99);
  }

  private static int[][] independent(double... shares) {
    Randomness random = new Randomness(1, 0);
    return Stream.generate(
            () ->
                IntStream.generate(
                        () ->
                            random.byLogWeight(
                                Arrays.stream(shares).map(Math::log).toArray(), shares.length))
                    .limit(3)
                    .toArray())
        .limit(2000)
        .toArray(int[][]::new);
  }

  @Test
  void theSelfTermFollowsTheDataAndAMisfitIsWarnedOf() {
    for (double[] shares :
        List.of(
            new double[] {0.22, 0.34, 0.25, 0.13, 0.045, 0.015},
            new double[] {0.05, 0.17, 0.32, 0.3, 0.16})) {
      Fit fit = Learning.fit(List.of("a", "b", "c"), independent(shares), new FitOptions());
      assertThat(fit.converged()).isTrue();
      assertThat(fit.warnings()).isEmpty();
      Estimate ones =
          Sojourn.sample(
                  fit.network().target(),
                  new Options().steps(20_000).average("one", y -> y[0] == 1 ? 1 : 0))
              .averages()
              .get("one");
      assertThat(ones.mean()).isCloseTo(shares[1], within(4 * Math.sqrt(0.25 / 2000)));
    }
    assertThat(
            Learning.fit(
                    List.of("a", "b", "c"),
                    independent(0.3, 0.03, 0.34, 0.03, 0.3),
                    new FitOptions())
                .warnings())
        .singleElement()
        .asString()
        .contains("histograms");
  }

  @Test
  void theLogLikelihoodSumsOutWhatIsMissing() {
    Network network =
        new Network(
            Family.BINARY,
            Layout.labels(7, i -> "u" + i),
            PaperWeights.forSk(7).weights(),
            PaperWeights.forSk(7).biases(),
            1,
            0,
            1);
    int[][] rows = {{0, 1, 1, 0, 0, 1}, {1, -1, 0, -1, 1, 1}};
    assertThat(Likelihood.of(network, rows, 1, 2).perRow())
        .isCloseTo(LearningTest.logLikelihood(network, rows), within(1e-9));
    Toy toy = Toy.named("neural3");
    Likelihood counts =
        Likelihood.of(
            new Network(
                Family.COUNTS,
                List.of("a", "b", "c"),
                PaperWeights.forNeural(3).weights(),
                new double[] {4, 4, 4},
                0,
                0,
                1),
            new int[][] {{2, 1, 2}, {2, -1, 1}},
            1,
            2);
    assertThat(counts.perRow())
        .isCloseTo(
            Math.log(
                    toy.mean(y -> y[0] == 2 && y[1] == 1 && y[2] == 2 ? 1 : 0)
                        * toy.mean(y -> y[0] == 2 && y[2] == 1 ? 1 : 0))
                / 2,
            within(4 * counts.error()));
  }
}
