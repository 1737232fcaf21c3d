package org.sojourn.sampler.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.QuadraticModel;
import org.sojourn.testing.Toy;

class ClustersTest {
  private static Toy potts(double beta, double strength) {
    double[] pair =
        IntStream.range(0, 9).mapToDouble(k -> k % 4 == 0 ? Math.exp(strength) : 1).toArray();
    double[] own = {1, 4, 2};
    return new Toy(
        new FactorGraph(3, 3, 3, 3)
            .addFactor(new int[] {0, 1}, pair)
            .addFactor(new int[] {1, 2}, pair)
            .addFactor(new int[] {2, 0}, pair)
            .addFactor(new int[] {2, 3}, pair)
            .addFactor(new int[] {1}, own)
            .at(beta),
        Stream.generate(() -> new int[] {0, 1, 2}).limit(4).toArray(int[][]::new),
        y ->
            beta
                * (strength
                        * IntStream.of(y[0] - y[1], y[1] - y[2], y[2] - y[0], y[2] - y[3])
                            .filter(gap -> gap == 0)
                            .count()
                    + Math.log(own[y[1]])));
  }

  /** Six spins that all couple, as a ferromagnet in disguise. */
  private static Toy manyNeighbours(double beta) {
    return Toy.ofSpins(
        6,
        beta,
        IntStream.range(0, 36)
            .filter(k -> k / 6 < k % 6)
            .mapToObj(k -> new double[] {k / 6, k % 6, (k / 6 + k % 6) % 2 == 0 ? -0.13 : 0.11})
            .toArray(double[][]::new));
  }

  @Test
  void singleClustersAreAddedOnlyWhereSpinsHaveManyNeighbours() {
    assertThat(SingleClusters.movesFor(ClusterModel.of(manyNeighbours(1).target().density())))
        .isPositive();
    assertThat(SingleClusters.movesFor(ClusterModel.of(toy("no field", 1).target().density())))
        .isZero();
  }

  private static Toy toy(String name, double beta) {
    return switch (name) {
      case "no field" ->
          Toy.ofSpins(
              4,
              beta,
              new double[] {0, 1, -0.7},
              new double[] {1, 2, 0.5},
              new double[] {2, 0, -0.6},
              new double[] {2, 3, -0.9});
      case "many neighbours" -> manyNeighbours(beta);
      case "potts" -> potts(beta, 1.2);
      case "clamped potts" -> potts(beta, 1.2).clamp(3, 2);
      case "antiferromagnetic potts" -> potts(beta, -1.2);
      default -> Toy.ALL.get(name).apply(beta);
    };
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sk3",
        "sparse spins",
        "no field",
        "many neighbours",
        "potts",
        "clamped potts",
        "antiferromagnetic potts"
      })
  void theJointDistributionMatchesEnumerationAndShowsATwoPercentError(String name) {
    Toy toy = toy(name, 1);
    Dynamics clusters = Dynamics.of(SamplerKind.CLUSTER);
    assertThat(
            toy.worstScore(
                toy.target(),
                clusters,
                Kernels.best(),
                name.equals("many neighbours") ? 3_000_000 : 1_000_000))
        .isLessThan(Toy.LIMIT);
    assertThat(
            toy.worstScore(
                toy(name, 1.02).target(),
                clusters,
                Kernels.best(),
                name.equals("many neighbours") ? 3_000_000 : 1_000_000))
        .isGreaterThan(Toy.LIMIT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sk9", "clamped potts"})
  void clustersMoveALaddersRungsAndGiveLogZ(String name) {
    Toy toy = toy(name, 1);
    Result result =
        Sojourn.sample(
            toy.target(), new Options().sampler(SamplerKind.CLUSTER).logZ(true).steps(5000));
    assertThat(result.logZ()).isCloseTo(Toy.logZ(toy), within(4 * result.logZMcse()));
    Toy.assertWithinErrors(result.energy(), toy.mean(y -> -toy.logProbability().applyAsDouble(y)));
  }

  @Property(seed = "1", tries = 30)
  void aFerromagnetInDisguiseIsFoundAndOneWrongSignFrustratesIt(@ForAll long seed) {
    Randomness random = new Randomness(seed, 0);
    int size = 3 + random.below(40);
    int[] signs = IntStream.generate(() -> 2 * random.below(2) - 1).limit(size).toArray();
    QuadraticModel ring = QuadraticModel.ising(size);
    IntStream.range(0, size)
        .forEach(i -> ring.addPair(i, (i + 1) % size, -signs[i] * signs[(i + 1) % size]));
    assertThat(ClusterModel.of(ring.at(1).density()).orderedValues())
        .containsExactly(Arrays.stream(signs).map(sign -> sign == signs[0] ? 0 : 1).toArray());
    assertThat(
            ClusterModel.of(ring.addPair(0, 1, 2 * signs[0] * signs[1]).at(1).density())
                .orderedValues())
        .isNull();
  }

  @Test
  void otherModelsAreRefused() {
    assertThatThrownBy(
            () ->
                Sojourn.sample(
                    Toy.named("factor graph").target(), new Options().sampler(SamplerKind.CLUSTER)))
        .hasMessageContaining("Potts");
  }
}
