package org.sojourn.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.stats.Estimate;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.LossNetwork;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;
import org.sojourn.testing.Magnet;
import org.sojourn.testing.Toy;

/** Models on which healthy-looking chains are wrong, and cold ones on which they are right. */
class MissedModesTest {
  private static void assertRightWithNoWarning(Result result, int variable, double exact) {
    assertThat(result.warnings()).isEmpty();
    Estimate estimate = result.estimates().get(variable);
    assertThat(estimate.mean()).isCloseTo(exact, within(5 * estimate.mcse()));
  }

  /** A cause that all but forces 60 effects, each of which has three more causes. */
  private static Target network() {
    Randomness random = new Randomness(2, 0);
    FactorGraph graph =
        new FactorGraph(IntStream.range(0, 101).map(v -> 2).toArray())
            .addFactor(new int[] {0}, new double[] {0.7, 0.3});
    IntStream.rangeClosed(1, 40)
        .forEach(v -> graph.addFactor(new int[] {v}, new double[] {0.9, 0.1}));
    double[] noisyOr =
        IntStream.range(0, 16)
            .mapToDouble(
                on -> 0.95 * (on >= 8 ? 0.001 : 1) * Math.pow(0.5, Integer.bitCount(on & 7)))
            .flatMap(off -> DoubleStream.of(off, 1 - off))
            .toArray();
    for (int v = 41; v <= 100; v++) {
      int[] causes = random.permutation(40);
      graph.addFactor(new int[] {0, 1 + causes[0], 1 + causes[1], 1 + causes[2], v}, noisyOr);
    }
    return graph.at(1);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = 1)
  void aNearlyDeterministicNodeIsCrossedOrWarnedOf(int seed) {
    assertRightWithNoWarning(
        Sojourn.sample(network(), new Options().seed(seed).memory(1).steps(6000)), 0, 0.3);
    assertThat(
            Sojourn.sample(
                    network(), new Options().seed(seed).sampler(SamplerKind.GIBBS).steps(6000))
                .warnings())
        .isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = 1)
  void bothSidesOfABipartiteGraphAreWeighed(int seed) {
    Target target =
        Target.hardCore(
            IntStream.range(0, 44).mapToDouble(v -> v < 26 ? 1 : 1.8).toArray(),
            IntStream.range(0, 26 * 18)
                .mapToObj(k -> new int[] {k / 18, 26 + k % 18})
                .toArray(int[][]::new));
    assertRightWithNoWarning(
        Sojourn.sample(target, new Options().seed(seed).minEss(400)),
        0,
        Math.pow(2, 25) / (Math.pow(2, 26) + Math.pow(2.8, 18) - 1));
  }

  @ParameterizedTest
  @ValueSource(ints = 1)
  void waitingForAnEssDoesNotMissAMinorMode(int seed) {
    Magnet magnet = new Magnet(40, 0.055, 0.05);
    assertRightWithNoWarning(
        Sojourn.sample(magnet.target(), new Options().seed(seed).minEss(400)), 0, magnet.mean());
  }

  @Test
  void aColdModelWithOneModeGetsABoundAndNoWarning() {
    QuadraticModel model = QuadraticModel.ising(50);
    IntStream.range(0, 2500)
        .filter(k -> k / 50 < k % 50)
        .forEach(
            k ->
                model
                    .addPair(k / 50, k % 50, 0.01)
                    .addLinear(k / 50, k % 50 == 49 && k < 2000 ? 12 : 0));
    for (SamplerKind sampler : List.of(SamplerKind.AUTO, SamplerKind.GIBBS)) {
      Result result = Sojourn.sample(model.at(1), new Options().sampler(sampler).steps(10_000));
      assertThat(result.warnings()).isEmpty();
      assertThat(result.notes())
          .anyMatch(note -> note.contains("came back") && note.contains("probability below"));
      assertThat(result.unseenBound()).isBetween(Math.exp(-24), 0.001);
    }
  }

  private static double erlang(double load, int circuits) {
    return IntStream.rangeClosed(1, circuits)
        .boxed()
        .reduce(1.0, (b, n) -> load * b / (n + load * b), (a, b) -> a);
  }

  @Test
  void rareBlockingIsAveragedOrBounded() {
    // Two routes on one link are blocked as one route with both loads is.
    Target shared = new LossNetwork(40).addRoute(14, 0).addRoute(2, 0).target();
    Estimate blocking = Sojourn.sample(shared, new Options().steps(200_000)).blocking().get("0");
    Toy.assertWithinErrors(blocking, erlang(16, 40));
    assertThat(blocking.mcse()).isLessThan(0.1 * erlang(16, 40));
    Result byJumps = Sojourn.sample(shared, new Options().sampler(SamplerKind.POINT).steps(50_000));
    assertThat(byJumps.blocking().get("0").mean()).isZero();
    assertThat(byJumps.unseenBound()).isBetween(erlang(16, 40), 0.01);
    assertThat(byJumps.notes()).anyMatch(note -> note.contains("never blocked"));
  }

  @Test
  void heavyLoadsMatchErlangsFormula() {
    Result result = Sojourn.sample(new LossNetwork(50_000).addRoute(50_000, 0).target());
    assertThat(result.blocking().get("0").mean()).isCloseTo(erlang(50_000, 50_000), within(1e-12));
    assertRightWithNoWarning(result, 0, 50_000 * (1 - erlang(50_000, 50_000)));
    Estimate poisson = Sojourn.sample(Target.poisson(300.5)).estimates().get(0);
    Toy.assertWithinErrors(poisson, 300.5);
    assertThat(poisson.variance())
        .isCloseTo(300.5, within(4 * 300.5 * Math.sqrt(2 / poisson.ess())));
  }

  @Test
  void noNoteSpeaksOfAMultivariateEssThatIsNotThere() {
    Result result =
        Sojourn.sample(
            PaperWeights.forSk(20).sk(4), new Options().sampler(SamplerKind.GIBBS).steps(5000));
    assertThat(result.ess()).isNull();
    assertThat(result.notes()).noneMatch(note -> note.contains("multivariate"));
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6})
  void soItIsOnOtherSeeds(int seed) {
    aNearlyDeterministicNodeIsCrossedOrWarnedOf(seed);
    bothSidesOfABipartiteGraphAreWeighed(seed);
    waitingForAnEssDoesNotMissAMinorMode(seed);
  }
}
