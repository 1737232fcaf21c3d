package org.sojourn.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.InputException;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.stats.Estimate;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.LossNetwork;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;
import org.sojourn.testing.Toy;

/** Errors mean what they say, and a run that cannot be trusted says so. */
class TrustTest {
  static List<SamplerKind> samplers() {
    return Toy.SAMPLERS;
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("samplers")
  void nominalIntervalsCoverAboutNinetyFivePercent(SamplerKind sampler) {
    Toy toy = Toy.named("sk3");
    double mean = toy.mean(y -> y[0]);
    double energy = toy.mean(y -> -toy.logProbability().applyAsDouble(y));
    int seeds = 600;
    List<Result> results =
        IntStream.range(0, seeds)
            .parallel()
            .mapToObj(
                seed ->
                    Sojourn.sample(
                        toy.target(),
                        new Options()
                            .sampler(sampler)
                            .seed(seed)
                            .chains(1 + seed % 2)
                            .threads(1)
                            .steps(8000)))
            .toList();
    var binomialErrors = within(3.5 * Math.sqrt(0.95 * 0.05 * seeds));
    assertThat(
            (double)
                results.stream()
                    .map(r -> r.estimates().get(0))
                    .filter(e -> Math.abs(e.mean() - mean) < 1.96 * e.mcse())
                    .count())
        .isCloseTo(0.95 * seeds, binomialErrors);
    assertThat(
            (double)
                results.stream()
                    .map(Result::energy)
                    .filter(e -> Math.abs(e.mean() - energy) < 1.96 * e.mcse())
                    .count())
        .isCloseTo(0.95 * seeds, binomialErrors);
  }

  @ParameterizedTest
  @MethodSource("samplers")
  void theEnergyIsMinusLogF(SamplerKind sampler) {
    for (String name :
        List.of(
            "neural3",
            "clamped neural",
            "neural2 from logs",
            "loss network",
            "factor graph",
            "log density",
            "sparse spins")) {
      Toy toy = Toy.named(name);
      boolean counts = !toy.target().density().isBinary();
      double exact =
          toy.mean(
              y ->
                  -toy.logProbability().applyAsDouble(y)
                      - (counts
                          ? Arrays.stream(y)
                              .flatMap(n -> IntStream.rangeClosed(1, n))
                              .mapToDouble(Math::log)
                              .sum()
                          : 0));
      Toy.assertWithinErrors(
          Sojourn.sample(toy.target(), new Options().sampler(sampler).steps(50_000)).energy(),
          exact);
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("samplers")
  void extremeTargetsGiveARightAnswerAWarningOrARefusal(SamplerKind sampler) {
    double[][] weights = {{0, 0.5, 0}, {0.5, 0, 0}, {0, 0, 0}};
    Map<Target, Double> firstMeans =
        Map.of(
            Target.poisson(1e-6),
            1e-6,
            Target.poisson(1e6),
            1e6,
            PaperWeights.forSk(20).sk(50),
            0.5,
            Target.boltzmann(weights, new double[] {0, 800, -800}),
            1 / (1 + Math.exp(-0.5)),
            Target.boltzmann(weights, new double[] {-800, -800, -800}),
            0.0,
            Target.neural(weights, new double[] {800, -800, 0}, 0, 1),
            7.0,
            Target.boltzmann(weights, new double[] {0, 40, -40}),
            1 / (1 + Math.exp(-0.5)));
    List<Target> answered = new ArrayList<>();
    firstMeans.forEach(
        (target, exact) -> {
          Result result;
          try {
            result =
                Sojourn.sample(
                    target,
                    new Options()
                        .sampler(sampler)
                        .steps(exact == 1e6 && sampler.sweeps() ? 30 : 100_000));
          } catch (InputException refusal) {
            assertThat(sampler.sweeps()).isFalse();
            assertThat(refusal).hasMessageContaining("use the gibbs or scan sampler");
            return;
          }
          assertThat(result.estimates()).allMatch(estimate -> Double.isFinite(estimate.mean()));
          assertThat(result.energy().mean()).isFinite();
          if (result.warnings().isEmpty()) {
            answered.add(target);
            assertThat(result.estimates().get(0).mean())
                .isCloseTo(
                    exact,
                    within(
                        4 * Objects.requireNonNullElse(result.estimates().get(0).mcse(), 0.0)
                            + Objects.requireNonNullElse(result.unseenBound(), 0.0)
                            + 1e-15));
          }
        });
    // Only the cold glass and the two Poisson rates may trouble a sweep. A jump must manage the
    // fields of 800.
    assertThat(answered).hasSizeGreaterThanOrEqualTo(sampler.sweeps() ? 4 : 2);
  }

  @Tag("slow")
  @Test
  void extremePoissonRatesAreAnsweredBySomeSampler() {
    Toy.assertWithinErrors(
        Sojourn.sample(
                Target.poisson(1e-6), new Options().sampler(SamplerKind.POINT).steps(100_000))
            .estimates()
            .get(0),
        1e-6);
    for (SamplerKind sampler : List.of(SamplerKind.SCAN, SamplerKind.GIBBS)) {
      Estimate estimate =
          Sojourn.sample(Target.poisson(1e6), new Options().sampler(sampler).steps(50))
              .estimates()
              .get(0);
      Toy.assertWithinErrors(estimate, 1e6);
      assertThat(estimate.variance()).isCloseTo(1e6, within(4e6 * Math.sqrt(2 / 200.0)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void stuckChainsWarnAndShowNoLargeEss(int chains) {
    Result result =
        Sojourn.sample(
            PaperWeights.forSk(30).sk(50),
            new Options().sampler(SamplerKind.GIBBS).chains(chains).steps(20_000));
    assertThat(result.warnings()).isNotEmpty();
    assertThat(result.essMin()).isLessThan(20);
    assertThat(result.ess()).isNull();
    assertThat(result.essReason()).isNotBlank();
  }

  @Tag("long")
  @Test
  void coldSpinGlassesWarnWhateverTheSeed() {
    Target cold = PaperWeights.forSk(100).sk(2.5);
    assertThat(
            IntStream.range(0, 40)
                .parallel()
                .mapToObj(
                    seed ->
                        Sojourn.sample(
                            cold,
                            new Options().sampler(SamplerKind.SCAN).seed(seed).steps(10_000))))
        .allMatch(result -> !result.warnings().isEmpty());
  }

  private static Target magnet() {
    QuadraticModel magnet = QuadraticModel.ising(30);
    IntStream.range(0, 900)
        .filter(k -> k / 30 < k % 30)
        .forEach(k -> magnet.addPair(k / 30, k % 30, -0.1));
    return magnet.at(1);
  }

  @Test
  void dispersedChainsFindBothModesOfAFerromagnet() {
    Result result =
        Sojourn.sample(magnet(), new Options().sampler(SamplerKind.SCAN).chains(2).steps(20_000));
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("chains disagree"));
    assertThat(result.ess()).isNull();
  }

  @Tag("long")
  @Test
  void waitingForAnEssThatNeverComesEndsWithAWarning() {
    assertThat(
            Sojourn.sample(magnet(), new Options().sampler(SamplerKind.SCAN).chains(2).minEss(1000))
                .warnings())
        .anyMatch(warning -> warning.contains("short of the 1000"));
  }

  @Test
  void shortRunsAndShortBatchesWarnAndGoodRunsDoNot() {
    Target target = PaperWeights.forSk(20).sk(0.5);
    Supplier<Options> point = () -> new Options().sampler(SamplerKind.POINT).steps(200_000);
    assertThat(Sojourn.sample(target, point.get().steps(500)).warnings())
        .anyMatch(warning -> warning.contains("ESS of"));
    assertThat(Sojourn.sample(target, point.get().batch(3)).warnings())
        .singleElement()
        .asString()
        .contains("too short");
    Result single = Sojourn.sample(target, point.get().chains(1));
    assertThat(single.warnings()).isEmpty();
    assertThat(single.ess()).isGreaterThan(single.essMin());
  }

  @Test
  void runsStopAtTheEssOrTheTimeAskedFor() {
    Result result =
        Sojourn.sample(
            PaperWeights.forSk(20).sk(0.5),
            new Options().sampler(SamplerKind.SCAN).minEss(3_000_000));
    // It confirms the figure with half as many steps again.
    assertThat(result.essMin()).isBetween(4_000_000.0, 6_000_000.0);
  }

  /**
   * A run with a time limit has no other end. The upper bound is loose, since this is no benchmark.
   */
  @Test
  void aTimeLimitIsKept() {
    long before = System.nanoTime();
    Result result = Sojourn.sample(Target.poisson(2), new Options().seconds(1));
    assertThat((System.nanoTime() - before) * 1e-9).isBetween(1.0, 6.0);
    assertThat(result.steps()).isPositive();
  }

  @Test
  void usersFunctionsAndTheCovarianceMatchEnumeration() {
    Toy toy = Toy.named("factor graph");
    Result result =
        Sojourn.sample(
            toy.target(),
            new Options()
                .sampler(SamplerKind.POINT)
                .steps(300_000)
                .average("product", y -> y[1] * y[2]));
    Estimate product = result.averages().get("product");
    Toy.assertWithinErrors(product, toy.mean(y -> y[1] * y[2]));
    Toy.assertWithinErrors(result.estimates().get(1), toy.mean(y -> y[1]));
    IntStream.range(1, 4)
        .forEach(
            state ->
                Toy.assertWithinErrors(
                    result.marginals().get(1).get(state), toy.mean(y -> y[1] == state ? 1 : 0)));
    assertThat(result.covariance()[1][2])
        .isCloseTo(
            product.mean() - result.estimates().get(1).mean() * result.estimates().get(2).mean(),
            within(1e-9));
  }

  @Test
  void zerosThatSplitTheSupportAreNeverSampledInSilence() {
    Target equal =
        new FactorGraph(2, 2, 2).addFactor(new int[] {0, 1}, new double[] {1, 0, 0, 3}).at(1);
    assertThatThrownBy(() -> Sojourn.sample(equal, new Options().sampler(SamplerKind.POINT)))
        .hasMessageContaining("downward-closed");
    assertThat(
            Sojourn.sample(equal, new Options().sampler(SamplerKind.GIBBS).steps(10_000))
                .warnings())
        .anyMatch(warning -> warning.contains("split the support"));
    assertThat(Sojourn.sample(equal).estimates().get(0).mean()).isCloseTo(0.75, within(1e-12));
    assertThatThrownBy(() -> equal.clamp(Map.of(0, 0, 1, 1))).hasMessageContaining("no state");
  }

  @Test
  void usersFunctionsThatDefineNoTargetAreRefused() {
    assertThatThrownBy(() -> Target.ofLogRatio(2, 1, (y, i) -> i * y[0]))
        .hasMessageContaining("no f");
    assertThatThrownBy(
            () -> Sojourn.sample(Target.ofLogRatio(1, 9, (y, i) -> Math.log(2.5 - y[0]))))
        .hasMessageContaining("NaN");
    assertThatThrownBy(
            () ->
                Sojourn.sample(Target.ofLogDensity(2, 1, y -> Math.log(y[0] + y[1] == 0 ? 1 : 0))))
        .hasMessageContaining("single state");
    assertThatThrownBy(
            () ->
                Sojourn.sample(
                    Target.ofLogRatio(1, Integer.MAX_VALUE, (y, i) -> Math.log(2.0 + 2 * y[0]))))
        .hasMessageContaining("normalised");
  }

  @Tag("slow")
  @Test
  void onsagersEnergyAndErlangsBlockingAreWithinTheirErrorBars() {
    int side = 48;
    QuadraticModel torus = QuadraticModel.ising(side * side);
    IntStream.range(0, side * side)
        .forEach(
            i ->
                torus
                    .addPair(i, i - i % side + (i + 1) % side, -1)
                    .addPair(i, (i + side) % (side * side), -1));
    Result ising = Sojourn.sample(torus.at(0.3));
    Toy.assertWithinErrors(ising.energy(), -0.70450 * side * side);
    assertThat(ising.warnings()).isEmpty();
    // These go through a sum tree of several levels.
    samplers().parallelStream()
        .filter(sampler -> !sampler.sweeps())
        .forEach(
            sampler ->
                Toy.assertWithinErrors(
                    Sojourn.sample(
                            torus.at(0.3),
                            new Options().sampler(sampler).chains(2).steps(1_000_000))
                        .energy(),
                    -0.70450 * side * side));
    Toy.assertWithinErrors(
        Sojourn.sample(torus.addOffset(7).at(0), new Options().steps(1000)).energy(), 7);
    double erlang = 1;
    for (int circuits = 1; circuits <= 10; circuits++) {
      erlang = 7 * erlang / (circuits + 7 * erlang);
    }
    for (SamplerKind sampler : samplers()) {
      Toy.assertWithinErrors(
          Sojourn.sample(
                  new LossNetwork(10).addRoute(7, 0).target(),
                  new Options().sampler(sampler).steps(200_000))
              .blocking()
              .get("0"),
          erlang);
    }
  }
}
