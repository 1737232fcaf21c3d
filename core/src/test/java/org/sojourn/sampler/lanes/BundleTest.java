package org.sojourn.sampler.lanes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.stats.Blocks;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.Pool;
import org.sojourn.stats.walkers.WalkerEstimator;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;
import org.sojourn.testing.Toy;

/** Sixteen walkers in lanes are exact, repeatable, and each seen by the diagnostics. */
class BundleTest {

  private static Bundle bundle(Target target, SamplerKind kind, Kernel kernel) {
    Randomness random = new Randomness(3, 0);
    return (Bundle)
        LaneModel.of(target.density())
            .model()
            .start(kind, kernel, random, walker -> target.density().disperse(random, false));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"scan", "gibbs", "metropolis"})
  void theJointDistributionMatchesEnumerationAndShowsATwoPercentError(String rule) {
    Stream.of("sk1", "sk3", "sk9", "neural3", "clamped neural", "sparse spins")
        .parallel()
        .forEach(
            name -> {
              Toy toy = Toy.named(name);
              Target wrong = Toy.ALL.get(name).apply(1.02).target();
              SamplerKind kind = SamplerKind.named(rule);
              assertThat(
                      Toy.score(
                          toy,
                          toy.target(),
                          bundle(toy.target(), kind, Kernels.best()),
                          -1,
                          80_000))
                  .as(name)
                  .isLessThan(Toy.LIMIT);
              assertThat(Toy.score(toy, wrong, bundle(wrong, kind, Kernels.best()), -1, 80_000))
                  .as(name)
                  .isGreaterThan(Toy.LIMIT);
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"sk3", "sparse spins"})
  void eachLaneHasItsOwnBeta(String name) {
    Target target = Toy.named(name).target();
    Bundle bundle = bundle(target, SamplerKind.SCAN, Kernels.best());
    bundle.setBeta(5, 0.5);
    assertThat(Toy.score(Toy.ALL.get(name).apply(0.5), target, bundle, 1 << 5, 64_000))
        .isLessThan(Toy.LIMIT);
    assertThat(Toy.score(Toy.named(name), target, bundle, 1 << 6, 64_000)).isLessThan(Toy.LIMIT);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"scan, 1", "scan, -1", "gibbs, 1", "gibbs, -1", "metropolis, 1", "metropolis, -1"})
  void aMarginalOfOneInAMillionIsUnbiased(String rule, int sign) {
    QuadraticModel model = QuadraticModel.qubo(2000);
    IntStream.range(0, 2000).forEach(i -> model.addLinear(i, sign * Math.log(1e6 - 1)));
    Result result =
        Sojourn.sample(
            model.at(1),
            new Options().sampler(SamplerKind.named(rule)).walkers(16).chains(2).steps(10_000));
    double events =
        result.estimates().stream().mapToDouble(e -> sign > 0 ? e.mean() : 1 - e.mean()).sum()
            * 32
            * 10_000;
    // A point that comes at a low rate stays for one sweep, so the events are Poisson.
    assertThat(events).isCloseTo(640, within(4 * Math.sqrt(640)));
  }

  @Property(seed = "4", tries = 12)
  void bothKernelsTakeTheSamePathAndTheEnergyNeverDrifts(@ForAll long seed) {
    Randomness random = new Randomness(seed, 0);
    int size = 2 + random.below(260);
    QuadraticModel sparse = QuadraticModel.ising(size).addOffset(3);
    IntStream.range(1, 3 * size)
        .forEach(
            k ->
                sparse.addPair(
                    1 + k % (size - 1), random.below(1 + k % (size - 1)), random.gaussian()));
    SamplerKind kind =
        List.of(SamplerKind.SCAN, SamplerKind.GIBBS, SamplerKind.METROPOLIS).get(random.below(3));
    for (Target target :
        List.of(
            sparse.at(0.4),
            PaperWeights.forSk(size).sk(1),
            PaperWeights.forNeural(1 + size / 4).neural(1, 0, 1))) {
      Bundle vector = bundle(target, kind, Kernels.best());
      Bundle scalar = bundle(target, kind, Kernels.scalar());
      for (int sweep = 0; sweep < 60; sweep++) {
        vector.sweep();
        scalar.sweep();
      }
      assertThat(vector.state()).isEqualTo(scalar.state());
      int[] counts = new int[target.size()];
      vector.read(9, counts);
      assertThat(vector.energy(9))
          .isEqualTo(scalar.energy(9))
          .isCloseTo(target.density().newState(Kernels.scalar(), counts).energy(), within(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sk9", "neural3"})
  void estimatorsAcrossLanesMatchEnumeration(String name) {
    Toy toy = Toy.named(name);
    Result result =
        Sojourn.sample(
            toy.target(),
            new Options()
                .walkers(16)
                .chains(2)
                .steps(70_000)
                .batch(500)
                .average("product", y -> y[1] * y[2]));
    assertThat(result.warnings()).isEmpty();
    Estimate product = result.averages().get("product");
    Toy.assertWithinErrors(product, toy.mean(y -> y[1] * y[2]));
    Toy.assertWithinErrors(result.estimates().get(1), toy.mean(y -> y[1]));
    assertThat(result.covariance()[1][2])
        .isCloseTo(
            product.mean() - result.estimates().get(1).mean() * result.estimates().get(2).mean(),
            within(1e-9));
    assertThat(result.covariance()[1][1])
        .isCloseTo(result.estimates().get(1).variance(), within(1e-9));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {100, 1500})
  void nominalIntervalsCoverAboutNinetyFivePercent(int steps) {
    Toy toy = Toy.named("sk3");
    double mean = toy.mean(y -> y[0]);
    long covered =
        IntStream.range(0, 400)
            .parallel()
            .mapToObj(
                seed ->
                    Sojourn.sample(
                            toy.target(),
                            new Options()
                                .sampler(SamplerKind.SCAN)
                                .walkers(16)
                                .seed(seed)
                                .threads(1)
                                .steps(steps))
                        .estimates()
                        .get(0))
            .filter(e -> Math.abs(e.mean() - mean) < 1.96 * e.mcse())
            .count();
    assertThat((double) covered).isCloseTo(380, within(3.5 * Math.sqrt(0.95 * 0.05 * 400)));
  }

  @Test
  void oneStuckWalkerAmongSixtyFourShows() {
    Target target = Target.boltzmann(new double[2][2], new double[] {1, -1});
    for (boolean stuck : List.of(false, true)) {
      List<Blocks> chains =
          IntStream.range(0, 4)
              .<Blocks>mapToObj(
                  chain -> {
                    Bundle bundle =
                        (Bundle)
                            LaneModel.of(target.density())
                                .model()
                                .start(
                                    SamplerKind.GIBBS,
                                    Kernels.best(),
                                    new Randomness(1, chain),
                                    walker -> new int[2]);
                    bundle.setBeta(7, stuck && chain == 2 ? 60 : 1);
                    WalkerEstimator estimator =
                        new WalkerEstimator(bundle, target.layout(), List.of(), 4000, 0);
                    for (int sweep = 0; sweep < 4000; sweep++) {
                      bundle.sweep();
                      estimator.add();
                    }
                    return estimator;
                  })
              .toList();
      assertThat(new Pool(chains).estimate(0).rhat())
          .matches(rhat -> stuck ? rhat > 1.05 : rhat < 1.002);
    }
  }
}
