package org.sojourn.ladder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Rung;
import org.sojourn.run.Sojourn;
import org.sojourn.run.Temper;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;
import org.sojourn.testing.Magnet;
import org.sojourn.testing.Toy;

/** The ladder keeps every target exact, crosses between modes, and finds Z. */
class LadderTest {

  private static Options tempered(String sampler, int steps) {
    return new Options()
        .sampler(SamplerKind.named(sampler))
        .temper(Temper.ON)
        .chains(2)
        .threads(1)
        .steps(steps);
  }

  static Stream<String> toys() {
    return Toy.ALL.keySet().stream();
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("toys")
  void meansAndLogZMatchEnumerationAndNoDrawBreaksAConstraint(String name) {
    Toy toy = Toy.named(name);
    Stream.of("auto", "metropolis", "scan", "point", "zanella-barker")
        .parallel()
        .forEach(
            sampler -> {
              Result result =
                  Sojourn.sample(
                      toy.target(),
                      tempered(sampler, 10_000)
                          .draws(
                              (chain, values, energy) ->
                                  assertThat(toy.logProbability().applyAsDouble(values))
                                      .isFinite()));
              assertThat(result.logZ())
                  .as(sampler)
                  .isCloseTo(Toy.logZ(toy), within(4.5 * result.logZMcse()));
              assertThat(result.estimates().get(0).mean())
                  .as(sampler)
                  .isCloseTo(toy.mean(y -> y[0]), within(4.5 * result.estimates().get(0).mcse()));
              assertThat(result.roundTrips()).isPositive();
            });
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"sk9", "neural3", "loss network", "factor graph", "log density"})
  void aTwoPercentErrorFailsTheSameTest(String name) {
    Result result =
        Sojourn.sample(Toy.ALL.get(name).apply(1.02).target(), tempered("auto", 60_000).threads(2));
    assertThat(Math.abs(result.logZ() - Toy.logZ(Toy.named(name))))
        .isGreaterThan(4.5 * result.logZMcse());
  }

  /** A ring updates its neighbours by index, and a complete graph by whole rows. */
  @ParameterizedTest
  @CsvSource({"24, 1", "7, 6"})
  void sparseAndDensePairsMatchElimination(int size, int reach) {
    Randomness random = new Randomness(size, 0);
    int[] states = IntStream.range(0, size).map(v -> 2 + v % 3).toArray();
    FactorGraph graph = new FactorGraph(states);
    for (int v = 0; v < size; v++) {
      for (int step = 1; step <= reach; step++) {
        int other = (v + step) % size;
        double[] table =
            IntStream.range(0, states[v] * states[other])
                .mapToDouble(k -> 0.5 + 1.5 * random.uniform())
                .toArray();
        table[1] *= v % 4 == 0 && step == 1 ? 0 : 1;
        graph.addFactor(new int[] {v, other}, table);
      }
    }
    Result exact = Sojourn.sample(graph.at(1), new Options().sampler(SamplerKind.ELIMINATION));
    Result result = Sojourn.sample(graph.at(1), tempered("gibbs", 5000));
    assertThat(result.logZ()).isCloseTo(exact.logZ(), within(4.5 * result.logZMcse()));
    assertThat(result.logZMcse()).isLessThan(0.03);
    for (int v = 0; v < size; v++) {
      assertThat(result.estimates().get(v).mean())
          .isCloseTo(
              exact.estimates().get(v).mean(), within(4.5 * result.estimates().get(v).mcse()));
    }
  }

  @Tag("slow")
  @Test
  void twoErrorsOfLogZCoverTheTruthNinetyToNinetyNineTimesInAHundred() {
    Toy toy = Toy.ALL.get("sk9").apply(4);
    double exact = Toy.logZ(toy);
    assertThat(
            IntStream.range(0, 100)
                .parallel()
                .mapToObj(
                    seed ->
                        Sojourn.sample(toy.target(), tempered("auto", 3000).chains(4).seed(seed)))
                .filter(result -> Math.abs(result.logZ() - exact) < 2 * result.logZMcse())
                .count())
        .isBetween(90L, 99L);
  }

  @Test
  void autoMovesToTheLadderAndWeighsTheModes() {
    Magnet magnet = new Magnet(60, 0.04, 0.01);
    Result clustered = Sojourn.sample(magnet.target(), new Options().steps(20_000));
    Toy.assertWithinErrors(clustered.estimates().get(0), magnet.mean());
    // Asking for walkers rules out clusters, which need no ladder here.
    Result result = Sojourn.sample(magnet.target(), new Options().walkers(16).steps(20_000));
    assertThat(result.notes()).anyMatch(note -> note.contains("moved to the ladder"));
    assertThat(result.warnings()).isEmpty();
    Toy.assertWithinErrors(result.estimates().get(0), magnet.mean());
    assertThat(result.logZ()).isCloseTo(magnet.logZ(), within(4 * result.logZMcse()));
    assertThat(result.best().state()).containsOnly(1);
    assertThat(result.best().energy()).isCloseTo(-0.04 * 60 * 59 / 2 - 0.6, within(1e-9));
    assertThat(result.ladder().stream().mapToDouble(Rung::beta).toArray())
        .isSorted()
        .startsWith(0)
        .endsWith(1);
    assertThat(
            result.ladder().stream()
                .map(Rung::swapRate)
                .filter(Objects::nonNull)
                .mapToDouble(rate -> rate)
                .summaryStatistics())
        .matches(rates -> rates.getMax() - rates.getMin() < 0.15);
    assertThat(
            Sojourn.sample(magnet.target(), new Options().sampler(SamplerKind.SCAN).steps(2000))
                .warnings())
        .isNotEmpty()
        .noneMatch(warning -> warning.contains("beta"));
  }

  @Test
  void zerosThatSplitTheSupportCloseGradually() {
    FactorGraph graph = new FactorGraph(3, 3, 3, 3);
    IntStream.range(0, 3)
        .forEach(
            v -> graph.addFactor(new int[] {v, v + 1}, new double[] {1, 0, 0, 0, 2, 0, 0, 0, 1}));
    Result result =
        Sojourn.sample(
            graph.at(1),
            tempered("gibbs", 30_000)
                .draws((chain, values, energy) -> assertThat(values).containsOnly(values[0])));
    Toy.assertWithinErrors(result.marginals().get(0).get(1), 0.8);
    assertThat(result.logZ()).isCloseTo(Math.log(10), within(4 * result.logZMcse()));
  }

  @Test
  void theLastRungHasTheBetaThatWasAskedFor() {
    Target graph =
        new FactorGraph(3, 2).addFactor(new int[] {0, 1}, new double[] {1, 2, 3, 4, 5, 6}).at(0.7);
    Target spins = QuadraticModel.ising(2).addPair(0, 1, 1).at(0.7);
    for (Target target :
        List.of(graph, spins, graph.clamp(Map.of(1, 1)), spins.clamp(Map.of(1, 1)))) {
      assertThat(Sojourn.sample(target, tempered("gibbs", 100).rungs(3)).ladder().get(2).beta())
          .isEqualTo(0.7);
    }
  }
}
