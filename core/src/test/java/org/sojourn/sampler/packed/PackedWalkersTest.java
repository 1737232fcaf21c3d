package org.sojourn.sampler.packed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.walkers.Tally;
import org.sojourn.sampler.walkers.Walkers;
import org.sojourn.stats.Pool;
import org.sojourn.stats.covariance.Scatter;
import org.sojourn.stats.walkers.WalkerEstimator;
import org.sojourn.target.Lattice;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;
import org.sojourn.testing.Toy;

class PackedWalkersTest {
  private static Walkers walkers(Target target, Kernel kernel) {
    return PackedModel.of(target.density())
        .model()
        .start(
            SamplerKind.METROPOLIS,
            kernel,
            new Randomness(3, 0),
            walker -> new int[target.density().dimension()]);
  }

  /** Degrees of one to three with fields; or multiples, which give up to 19 bonds. */
  private static Toy toy(boolean multiples, double beta) {
    double j = multiples ? 0.1 : 0.5;
    int m = multiples ? 5 : 1;
    return Toy.ofSpins(
        5,
        beta,
        new double[] {0, 1, -j * m},
        new double[] {1, 2, j * (2 * m - 1)},
        new double[] {2, 0, j * m},
        new double[] {2, 3, -j * m},
        new double[] {3, 4, j},
        new double[] {1, j},
        new double[] {3, -j * m});
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theJointDistributionMatchesEnumerationAndShowsATwoPercentError(boolean multiples) {
    Toy toy = toy(multiples, 1);
    Target wrong = toy(multiples, 1.02).target();
    assertThat(Toy.score(toy, toy.target(), walkers(toy.target(), Kernels.best()), -1, 16_000))
        .isLessThan(Toy.LIMIT);
    assertThat(Toy.score(toy, wrong, walkers(wrong, Kernels.best()), -1, 16_000))
        .isGreaterThan(Toy.LIMIT);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1, 0.6})
  void eachWalkerHasItsOwnBetaDownToZero(double beta) {
    Target target = toy(false, 1).target();
    Walkers walkers = walkers(target, Kernels.scalar());
    IntStream.range(0, 32).forEach(k -> walkers.setBeta(2 * k, beta));
    assertThat(Toy.score(toy(false, beta), target, walkers, 0x5555555555555555L, 6400))
        .isLessThan(Toy.LIMIT);
    assertThat(Toy.score(toy(false, 1), target, walkers, 0xaaaaaaaaaaaaaaaaL, 6400))
        .isLessThan(Toy.LIMIT);
  }

  @Test
  void aProbabilityBelowTheTossedDigitsIsUnbiased() {
    QuadraticModel model = QuadraticModel.ising(1000);
    IntStream.range(0, 1000).forEach(i -> model.addLinear(i, Math.log(1e5 - 1) / 2));
    Result result =
        Sojourn.sample(
            model.at(1),
            new Options().sampler(SamplerKind.METROPOLIS).walkers(64).chains(2).steps(2000));
    assertThat(
            result.estimates().stream().mapToDouble(spin -> (1 + spin.mean()) / 2).sum()
                * 128
                * 2000)
        .isCloseTo(2560, within(4 * Math.sqrt(2560)));
  }

  @Property(seed = "2", tries = 15)
  void bothKernelsTakeOnePathAndEveryTallyIsRight(@ForAll long seed) {
    Randomness random = new Randomness(seed, 0);
    int size = 2 + random.below(1500);
    int degree = 1 + random.below(6);
    QuadraticModel model = QuadraticModel.ising(size).addOffset(3).addLinear(0, 0.3);
    for (int k = 1; k < degree * size; k++) {
      int site = 1 + k % (size - 1);
      model.addPair(site, Math.max(0, site - 1 - random.below(40)), 0.3 * (random.below(5) - 2));
    }
    Target target = model.at(0.7);
    Walkers vector = walkers(target, Kernels.best());
    Walkers scalar = walkers(target, Kernels.scalar());
    Tally tally = vector.newTally();
    long[] words = new long[size];
    long[] others = new long[size];
    int[] counts = new int[size];
    double own = 0;
    double all = 0;
    for (int sweep = 0; sweep < 37; sweep++) {
      vector.sweep();
      scalar.sweep();
      tally.add();
      vector.words(0, words);
      own += words[1] >>> 9 & 1;
      all += Long.bitCount(words[1]);
    }
    scalar.words(0, others);
    vector.read(63, counts);
    assertThat(words).isEqualTo(others);
    assertThat(new double[] {tally.of(1, 9), tally.of(1)}).containsExactly(own, all);
    assertThat(vector.energy(63))
        .isEqualTo(scalar.energy(63))
        .isCloseTo(target.density().newState(Kernels.scalar(), counts).energy(), within(1e-8));
  }

  @Test
  void walkersThatStartTogetherPartAndTheirEnergiesAreUncorrelated() {
    Walkers walkers =
        walkers(Lattice.named("6x6x6").ising(Lattice.Couplings.PM, 1, 0).at(0.25), Kernels.best());
    Scatter energies = new Scatter(64);
    int draws = 2000;
    for (int sweep = -100; sweep < 10 * draws; sweep++) {
      walkers.sweep();
      if (sweep >= 0 && sweep % 10 == 0) {
        energies.add(IntStream.range(0, 64).mapToDouble(walkers::energy).toArray(), 1);
      }
    }
    // The largest of 2,016 correlations passes five standard errors once in a thousand times.
    for (int i = 0; i < 64; i++) {
      for (int j = 0; j < i; j++) {
        assertThat(
                energies.covariance(i, j)
                    / Math.sqrt(energies.covariance(i, i) * energies.covariance(j, j)))
            .isCloseTo(0, within(5 / Math.sqrt(draws)));
      }
    }
  }

  @Test
  void oneStuckWalkerShows() {
    Target target = toy(false, 1).target();
    Walkers walkers = walkers(target, Kernels.best());
    walkers.setBeta(7, 80);
    WalkerEstimator estimator = new WalkerEstimator(walkers, target.layout(), List.of(), 4000, 0);
    for (int sweep = 0; sweep < 4000; sweep++) {
      walkers.sweep();
      estimator.add();
    }
    assertThat(new Pool(List.of(estimator)).estimate(1).rhat()).isGreaterThan(1.05);
  }

  @Test
  void theLadderRunsOnThemAndAModelThatDoesNotSuitIsToldWhy() {
    Toy toy = toy(false, 2);
    Result result = Sojourn.sample(toy.target(), new Options().walkers(64).logZ(true).steps(2000));
    assertThat(result.ladder()).hasSize(64);
    assertThat(result.logZ()).isCloseTo(Toy.logZ(toy), within(4 * result.logZMcse()));
    assertThatThrownBy(() -> Sojourn.sample(Toy.named("sk9").target(), new Options().walkers(64)))
        .hasMessageContaining("whole multiples");
    assertThatThrownBy(
            () -> Sojourn.sample(toy.target(), new Options().walkers(64).sampler(SamplerKind.SCAN)))
        .hasMessageContaining("metropolis");
  }
}
