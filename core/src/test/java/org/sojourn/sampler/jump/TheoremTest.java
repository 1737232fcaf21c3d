package org.sojourn.sampler.jump;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.InputException;
import org.sojourn.run.Options;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.ServiceTime;
import org.sojourn.sampler.Window;
import org.sojourn.target.Target;
import org.sojourn.testing.Batches;
import org.sojourn.testing.Toy;

/** The paper's propositions, which are about paths and not about π. */
class TheoremTest {
  private static Options oneChain(long steps) {
    return new Options().chains(1).burnIn(0).steps(steps);
  }

  /**
   * Each pair of successive points: their components, and the quarter of a window in which the gap
   * falls.
   */
  private static Batches successivePoints(BaseIntensity g, long seed, boolean backward) {
    List<double[]> points = new ArrayList<>();
    Sojourn.sample(
        Toy.named("sk3").target(),
        oneChain(600_000)
            .seed(seed)
            .intensity(g)
            .points(
                (chain, time, variable) ->
                    points.add(new double[] {backward ? -time : time, variable})));
    points.sort(Comparator.comparingDouble(point -> point[0]));
    return Batches.of(
        IntStream.range(1, points.size())
            .map(
                k ->
                    (int) (3 * points.get(k - 1)[1] + points.get(k)[1]) * 5
                        + (int) Math.min(4, 4 * (points.get(k)[0] - points.get(k - 1)[0])))
            .toArray(),
        45);
  }

  static Stream<BaseIntensity> nonReversible() {
    return Stream.of(
        BaseIntensity.vonMises(2, c -> 0.2 * c),
        BaseIntensity.periodic(1, c -> c / 3.0),
        BaseIntensity.slots(3));
  }

  @ParameterizedTest
  @MethodSource("nonReversible")
  void reversedPathsAreThePathsOfTheReversalAndNotTheirOwn(BaseIntensity g) {
    Batches backward = successivePoints(g, 1, true);
    assertThat(backward.worstScoreAgainst(successivePoints(g.reversed(), 2, false)))
        .isLessThan(Toy.LIMIT);
    assertThat(backward.worstScoreAgainst(successivePoints(g, 3, false)))
        .isGreaterThan(4 * Toy.LIMIT);
  }

  private static int[] onGrid(Toy toy, Options options, double spacing) {
    IntArrayList states = new IntArrayList();
    Sojourn.sample(
        toy.target(),
        options
            .drawSpacing(spacing)
            .draws((chain, values, energy) -> states.add(toy.indexOf(values))));
    return states.toIntArray();
  }

  private static Batches transitions(Toy toy, Options options, double spacing) {
    int[] states = onGrid(toy, options, spacing);
    return Batches.of(
        IntStream.range(1, states.length)
            .map(k -> states[k - 1] * toy.states() + states[k])
            .toArray(),
        toy.states() * toy.states());
  }

  @ParameterizedTest
  @ValueSource(strings = {"sk3", "log ratio", "neural1", "neural1 often above three"})
  void theScanSamplerMovesAsTheGeneralOneDoesUnderTheSlotIntensity(String name) {
    Toy toy = Toy.named(name);
    Batches general =
        transitions(
            toy, oneChain(1_500_000).intensity(BaseIntensity.slots(toy.target().size())), 1);
    assertThat(
            transitions(toy, oneChain(400_000).sampler(SamplerKind.SCAN).seed(2), 1)
                .worstScoreAgainst(general))
        .isLessThan(Toy.LIMIT);
    assertThat(
            transitions(toy, oneChain(400_000).sampler(SamplerKind.GIBBS), 1)
                .worstScoreAgainst(general))
        .isGreaterThan(4 * Toy.LIMIT);
  }

  @Tag("slow")
  @Test
  void asRedrawsQuickenTheTransitionsConvergeToTimeVaryingBirthDeath() {
    Toy toy = Toy.named("sk3");
    BaseIntensity g = BaseIntensity.periodic(0.8, c -> c / 3.0);
    Batches limit =
        transitions(
            toy, oneChain(600_000).intensity(g).sampler(SamplerKind.BIRTH_DEATH).seed(2), 1);
    List<Batches> redrawn =
        DoubleStream.of(1, 0.25, 0.01)
            .parallel()
            .mapToObj(eps -> transitions(toy, oneChain(600_000).intensity(g).redraw(eps), 1))
            .toList();
    assertThat(redrawn.stream().map(one -> -one.totalVariationFrom(limit)).toList()).isSorted();
    assertThat(redrawn.get(1).worstScoreAgainst(limit)).isGreaterThan(Toy.LIMIT);
    assertThat(redrawn.get(2).worstScoreAgainst(limit)).isLessThan(Toy.LIMIT);
  }

  /**
   * A Poisson count's correlation one window apart is the chance that a point outlasts the window.
   */
  private static void assertCorrelation(Options options, double expected) {
    int[] y =
        onGrid(
            new Toy(Target.poisson(1), new int[][] {IntStream.range(0, 30).toArray()}, null),
            options,
            1);
    double[] products =
        IntStream.range(1, y.length).mapToDouble(k -> (y[k] - 1.0) * (y[k - 1] - 1.0)).toArray();
    int length = products.length / 50;
    double[] batches =
        IntStream.range(0, 50)
            .mapToDouble(b -> Arrays.stream(products, b * length, (b + 1) * length).sum() / length)
            .toArray();
    double mean = Arrays.stream(batches).sum() / 50;
    double error =
        Math.sqrt(Arrays.stream(batches).map(b -> (b - mean) * (b - mean)).sum() / 49 / 50);
    assertThat(error).isLessThan(0.003);
    assertThat(mean).isCloseTo(expected, within(4 * error));
  }

  @Test
  void theAutocorrelationConvergesToThatOfBirthDeath() {
    for (int redraws : new int[] {2, 5, 50}) {
      // The grid falls on the redraws, and a point survives each interval with probability 1 − ε.
      assertCorrelation(
          oneChain(2_000_000).redraw(1.0 / redraws), Math.pow(1 - 1.0 / redraws, redraws));
    }
    assertCorrelation(oneChain(2_000_000).sampler(SamplerKind.BIRTH_DEATH), Math.exp(-1));
  }

  @Test
  void gammaServiceRunsFromBirthDeathToThePointSampler() {
    assertCorrelation(oneChain(2_000_000).service(ServiceTime.gamma(1)), Math.exp(-1));
    assertCorrelation(oneChain(2_000_000).service(ServiceTime.gamma(2)), 2 * Math.exp(-2));
    assertCorrelation(oneChain(2_000_000).service(ServiceTime.gamma(1e9)), 0);
    assertCorrelation(oneChain(2_000_000).sampler(SamplerKind.POINT), 0);
  }

  @Test
  void initialPointsLeaveInOrderOneWindowAfterTheyCame() {
    List<String> seen = new ArrayList<>();
    Target rare = Target.poisson(1e-6, 2);
    Sojourn.sample(
        rare,
        oneChain(2)
            .window(10)
            .initialPoints(new double[] {7.5, 2.5}, new int[] {0, 1})
            .drawSpacing(2)
            .draws((chain, values, energy) -> seen.add(Arrays.toString(values))));
    assertThat(seen).containsExactly("[1, 1]", "[1, 0]", "[1, 0]");
    assertThatThrownBy(
            () ->
                Sojourn.sample(
                    Toy.named("sk1").target(),
                    oneChain(2).initialPoints(new double[] {0.1, 0.2}, new int[] {0, 0})))
        .hasMessageContaining("probability zero");
  }

  private record Own(BiFunction<Double, Window, Double> eta, double bound)
      implements BaseIntensity.Bounded {
    @Override
    public double density(int component, double time, Window window) {
      return eta.apply(time, window);
    }
  }

  @Test
  void theCheckNamesWhatIsWrongWithAnIntensity() {
    assertThatThrownBy(() -> new Own((t, w) -> 1.01, 2).check(2))
        .hasMessageContaining("not normalised");
    assertThatThrownBy(() -> new Own((t, w) -> 2 * t, 100).check(2))
        .hasMessageContaining("not periodic");
    assertThatThrownBy(() -> new Own((t, w) -> 1 + Math.sin(2 * Math.PI * t), 1.5).check(2))
        .hasMessageContaining("above its bound");
    assertThatThrownBy(
            () ->
                new Own(
                        (t, w) -> w.size() == 0 ? 1 : 1 + Math.sin(2 * Math.PI * (t - w.time(0))),
                        2)
                    .check(2))
        .hasMessageContaining("other order");
    assertThatThrownBy(
            () ->
                Sojourn.sample(
                    Target.poisson(1),
                    new Options().service(random -> () -> 2.1 * random.nextDouble())))
        .hasMessageContaining("mean 1");
    BaseIntensity.vonMises(40, c -> 0.1 * c).check(3);
  }

  @Test
  void boundThatFailsOnlyInCrowdedWindowsStopsTheRun() {
    Own late = new Own((t, w) -> w.size() > 8 ? 1 + Math.sin(2 * Math.PI * t) : 1, 1.2);
    late.check(1);
    assertThatThrownBy(() -> Sojourn.sample(Target.poisson(6), new Options().intensity(late)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("above its bound");
  }
}
