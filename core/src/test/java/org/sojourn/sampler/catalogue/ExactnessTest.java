package org.sojourn.sampler.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.ServiceTime;
import org.sojourn.sampler.Trajectory;
import org.sojourn.stats.Estimator;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.Target;
import org.sojourn.testing.Toy;

class ExactnessTest {
  private static final double NEVER = Double.POSITIVE_INFINITY;
  static final List<SamplerKind> GENERAL_PURPOSE = Toy.SAMPLERS;

  private static Map<String, Dynamics> variants(int size) {
    Map<String, Dynamics> all = new TreeMap<>();
    GENERAL_PURPOSE.forEach(kind -> all.put(kind.label(), Dynamics.of(kind)));
    BaseIntensity periodic = BaseIntensity.periodic(0.9, c -> 0.3 * c);
    BaseIntensity mixture = BaseIntensity.vonMises(1.5, c -> 0.25 * c);
    Map.of(
            "constant g",
            BaseIntensity.constant(),
            "periodic g",
            periodic,
            "von Mises g",
            mixture,
            "reversed von Mises g",
            mixture.reversed(),
            "slot g",
            BaseIntensity.slots(size),
            "reversed slot g",
            BaseIntensity.slots(size).reversed())
        .forEach((name, g) -> all.put(name, dynamics(SamplerKind.POINT, g, null, NEVER)));
    all.put("redraw", dynamics(SamplerKind.POINT, null, null, 0.3));
    all.put("redraw under von Mises g", dynamics(SamplerKind.POINT, mixture, null, 1.7));
    all.put("varying birth-death", dynamics(SamplerKind.BIRTH_DEATH, periodic, null, NEVER));
    all.put(
        "birth-death in slots",
        dynamics(SamplerKind.BIRTH_DEATH, BaseIntensity.slots(size), null, NEVER));
    Map.<String, ServiceTime>of(
            "gamma 0.5",
            ServiceTime.gamma(0.5),
            "gamma 4",
            ServiceTime.gamma(4),
            "own service",
            random -> () -> random.nextDouble() < 0.8 ? 0.25 : 4)
        .forEach(
            (name, service) -> all.put(name, dynamics(SamplerKind.POINT, null, service, NEVER)));
    return all;
  }

  static Stream<String> variantNames() {
    return variants(1).keySet().stream();
  }

  private static double score(String toy, double scale, String variant, Kernel kernel, int steps) {
    Target target = Toy.ALL.get(toy).apply(scale).target();
    return Toy.named(toy)
        .worstScore(target, variants(target.density().dimension()).get(variant), kernel, steps);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("quickVariants")
  void theJointDistributionMatchesEnumerationOnEveryTargetAndKernel(String variant) {
    assertExact(variant, Toy.ALL.keySet());
  }

  @ParameterizedTest
  @MethodSource("slowVariants")
  void soItDoesUnderEveryOtherIntensityAndServiceTime(String variant) {
    assertExact(variant, List.of("sk3", "neural3", "loss network", "factor graph"));
  }

  private static void assertExact(String variant, Collection<String> toys) {
    boolean general = variants(1).get(variant).isGeneral();
    int steps = general ? 130_000 : 400_000;
    // The general sampler reaches a kernel only through the rates that the named ones use.
    List<Kernel> kernels =
        general ? List.of(Kernels.best()) : List.of(Kernels.best(), Kernels.scalar());
    toys.parallelStream()
        .forEach(
            toy -> {
              for (Kernel kernel : kernels) {
                assertThat(score(toy, 1, variant, kernel, steps))
                    .as("%s on the %s kernel", toy, kernel.name())
                    .isLessThan(Toy.LIMIT);
              }
            });
  }

  static Stream<String> quickVariants() {
    return Stream.concat(GENERAL_PURPOSE.stream().map(SamplerKind::label), Stream.of("periodic g"));
  }

  static Stream<String> slowVariants() {
    return variantNames().filter(name -> quickVariants().noneMatch(name::equals));
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("slowVariants")
  void thoseVariantsAreExactOnEveryTargetAndShowATwoPercentError(String variant) {
    assertExact(variant, Toy.ALL.keySet());
    twoPercentErrorInBetaFailsTheSameTest(variant);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("quickVariants")
  void twoPercentErrorInBetaFailsTheSameTest(String variant) {
    Stream.of("sk3", "neural3")
        .parallel()
        .forEach(
            toy -> {
              assertThat(score(toy, 1, variant, Kernels.best(), 2_500_000))
                  .as(toy)
                  .isLessThan(Toy.LIMIT);
              assertThat(score(toy, 1.02, variant, Kernels.best(), 2_500_000))
                  .as(toy)
                  .isGreaterThan(Toy.LIMIT);
            });
  }

  @Tag("slow")
  @Test
  void eliminationMatchesEnumerationAndShowsATwoPercentError() {
    Toy toy = Toy.named("factor graph");
    Dynamics elimination = Dynamics.of(SamplerKind.ELIMINATION);
    assertThat(toy.worstScore(toy.target(), elimination, Kernels.best(), 1_000_000))
        .isLessThan(Toy.LIMIT);
    assertThat(
            toy.clamp(2, 1)
                .worstScore(toy.clamp(2, 1).target(), elimination, Kernels.best(), 400_000))
        .isLessThan(Toy.LIMIT);
    assertThat(
            toy.worstScore(
                Toy.ALL.get("factor graph").apply(1.02).target(),
                elimination,
                Kernels.best(),
                1_000_000))
        .isGreaterThan(Toy.LIMIT);
  }

  /**
   * Counts of three and four, where these sweeps pass between their short and their general code.
   */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"scan, 18, 1", "scan, 35, 1.2", "gibbs, 18, 1", "gibbs, 35, 1.2"})
  void sweepsMatchEnumerationAtTheEdgeOfTheirShortCuts(String variant, double bias, double a1) {
    Toy toy = Toy.neural(3, 0.5, bias, 0, a1);
    Target wrong = Toy.neural(3, 0.5, bias + 0.04, 0, a1).target();
    Dynamics dynamics = variants(3).get(variant);
    assertThat(toy.worstScore(toy.target(), dynamics, Kernels.best(), 2_000_000))
        .isLessThan(Toy.LIMIT);
    assertThat(toy.worstScore(wrong, dynamics, Kernels.best(), 2_000_000)).isGreaterThan(Toy.LIMIT);
  }

  @Test
  void metropolisIsNotPeriodicAtInfiniteTemperature() {
    Toy flat = Toy.ALL.get("sk3").apply(0);
    assertThat(
            flat.worstScore(
                flat.target(), Dynamics.of(SamplerKind.METROPOLIS), Kernels.best(), 200_000))
        .isLessThan(Toy.LIMIT);
  }

  @Property(seed = "5", tries = 25)
  void randomFactorGraphsWithZerosAreSampledRightlyOrHaveNoState(@ForAll long seed) {
    Randomness random = new Randomness(seed, 0);
    double[][] tables =
        Stream.generate(
                () ->
                    DoubleStream.generate(() -> random.uniform() < 0.4 ? 0 : 0.5 + random.uniform())
                        .limit(9)
                        .toArray())
            .limit(5)
            .toArray(double[][]::new);
    FactorGraph graph = new FactorGraph(3, 3, 3, 3, 3);
    IntStream.range(0, 5).forEach(v -> graph.addFactor(new int[] {v, (v + 2) % 5}, tables[v]));
    Function<Target, Toy> toy =
        target ->
            new Toy(
                target,
                Stream.generate(() -> new int[] {0, 1, 2}).limit(5).toArray(int[][]::new),
                y ->
                    IntStream.range(0, 5)
                        .mapToDouble(v -> Math.log(tables[v][3 * y[v] + y[(v + 2) % 5]]))
                        .sum());
    long feasible = Arrays.stream(toy.apply(null).probabilities()).filter(p -> p > 0).count();
    if (feasible == 0) {
      assertThatThrownBy(() -> graph.at(1)).hasMessageContaining("no state");
    } else if (feasible > 1) {
      assertThat(
              toy.apply(null)
                  .worstScore(
                      graph.at(1), Dynamics.of(SamplerKind.ELIMINATION), Kernels.best(), 64_000))
          .isLessThan(Toy.LIMIT);
    }
  }

  /** A reversed g wraps the window on each call, and leaves that to escape analysis. */
  static Stream<String> forwardVariants() {
    return variantNames().filter(name -> !name.startsWith("reversed"));
  }

  @ParameterizedTest
  @MethodSource("forwardVariants")
  void nothingAllocatesAfterWarmUp(String variant) {
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    for (String name : Toy.ALL.keySet()) {
      Target target = Toy.named(name).target();
      if (name.equals("log density") || name.equals("log ratio")) {
        target = Target.ofLogDensity(2, 9, y -> -y[0] * y[1]);
      }
      int[] counts = new int[target.density().dimension()];
      Dynamics dynamics = variants(counts.length).get(variant);
      // The vector kernel allocates until it is compiled, so the performance gate checks that one.
      Sampler sampler =
          dynamics.start(
              target.density(), Kernels.scalar(), counts, new Randomness(1, 0), true, null);
      Estimator estimator =
          new Estimator(
              target, Kernels.scalar(), counts, dynamics.kind().sweeps(), List.of(), 1000, 100);
      Trajectory trajectory = new Trajectory(estimator::read);
      estimator.measure(10_000, sampler, trajectory);
      long before = threads.getCurrentThreadAllocatedBytes();
      estimator.measure(10_000, sampler, trajectory);
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).as(name).isLessThan(5000);
    }
  }

  private static Dynamics dynamics(
      SamplerKind kind, BaseIntensity g, ServiceTime service, double redraw) {
    return new Dynamics(kind, g, service, redraw, null, null, null, false);
  }
}
