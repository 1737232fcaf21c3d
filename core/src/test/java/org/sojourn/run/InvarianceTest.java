package org.sojourn.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.lanes.LaneModel;
import org.sojourn.stats.Estimate;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;

/** What should change nothing changes nothing, under every engine. */
class InvarianceTest {
  private static final int SIZE = 6;

  enum Way {
    EXACT,
    ONE_WALKER,
    JUMPS,
    BUNDLE,
    LADDER,
    LADDER_IN_DOUBLES;

    Options options() {
      Options options = new Options().chains(2).threads(1).steps(this == JUMPS ? 20_000 : 3000);
      return switch (this) {
        case EXACT -> options.sampler(SamplerKind.ELIMINATION);
        case ONE_WALKER -> options.sampler(SamplerKind.SCAN);
        case JUMPS -> options.sampler(SamplerKind.POINT);
        case BUNDLE -> options.sampler(SamplerKind.SCAN).walkers(16).steps(500);
        case LADDER -> options.temper(Temper.ON).steps(1000);
        case LADDER_IN_DOUBLES -> options.temper(Temper.ON).walkers(1);
      };
    }
  }

  /**
   * A random glass, with its variables moved on by a shift, the first one's sign flipped or not,
   * and its weights scaled.
   */
  private static QuadraticModel glass(long seed, int size, int shift, int sign, double scale) {
    Randomness random = new Randomness(seed, 0);
    QuadraticModel model = QuadraticModel.ising(size);
    for (int i = 0; i < SIZE; i++) {
      model.addLinear((i + shift) % SIZE, 0.3 * scale * (i == 0 ? sign : 1) * random.gaussian());
      for (int j = 0; j < i; j++) {
        model.addPair(
            (i + shift) % SIZE,
            (j + shift) % SIZE,
            0.3 * scale * (j == 0 ? sign : 1) * random.gaussian());
      }
    }
    return model;
  }

  private static void assertSame(
      Result exact, Target changed, Way way, int shift, int sign, double logZGain) {
    Result result = Sojourn.sample(changed, way.options());
    assertThat(result.warnings()).noneMatch(warning -> warning.contains("doubles round"));
    for (int i = 0; i < SIZE; i++) {
      Estimate mean = result.estimates().get((i + shift) % SIZE);
      assertThat(mean.mean() * (i == 0 ? sign : 1))
          .as(way.name())
          .isCloseTo(exact.estimates().get(i).mean(), within(5 * mean.mcse() + 1e-9));
    }
    if (result.logZ() != null) {
      assertThat(result.logZ() - logZGain)
          .as(way.name())
          .isCloseTo(exact.logZ(), within(5 * result.logZMcse() + 1e-9 + 4 * Math.ulp(logZGain)));
    }
  }

  @Property(seed = "1", tries = 3)
  void anOffsetAPinnedSpinNewLabelsAFlippedSignAndAScaleChangeNothingElse(@ForAll long seed) {
    Result exact = Sojourn.sample(glass(seed, SIZE, 0, 1, 1).at(1), Way.EXACT.options());
    double huge = Math.pow(10, 6 + new Randomness(seed, 1).below(13));
    for (Way way : Way.values()) {
      assertSame(exact, glass(seed, SIZE, 0, 1, 1).addOffset(huge).at(1), way, 0, 1, -huge);
      assertSame(
          exact, glass(seed, SIZE + 1, 0, 1, 1).addLinear(SIZE, huge).at(1), way, 0, 1, huge);
      assertSame(exact, glass(seed, SIZE, 2, -1, 1).at(1), way, 2, -1, 0);
      assertSame(exact, glass(seed, SIZE, 0, 1, huge).at(1 / huge), way, 0, 1, 0);
    }
  }

  @Test
  void aTableWithAHugeConstantChangesNothingElse() {
    Target graph =
        new FactorGraph(2, 2)
            .addFactor(new int[] {0, 1}, new double[] {1, 2, 3, 4})
            .addLogFactor(new int[] {1}, new double[] {1e17, 1e17})
            .at(1);
    Result result = Sojourn.sample(graph);
    assertThat(result.exact()).isTrue();
    assertThat(result.estimates().get(0).mean()).isCloseTo(0.7, within(1e-12));
  }

  @Test
  void whatDoublesCannotHoldIsNeverCalledExact() {
    QuadraticModel triangle =
        QuadraticModel.ising(3).addPair(0, 1, 1).addPair(1, 2, 1).addPair(0, 2, 1);
    Result lost = Sojourn.sample(triangle.at(1e16));
    assertThat(lost.exact()).isFalse();
    assertThat(lost.warnings()).anyMatch(warning -> warning.contains("doubles round"));
    Result held = Sojourn.sample(triangle.at(1e7));
    assertThat(held.exact()).isTrue();
    assertThat(held.estimates().get(0).mean()).isCloseTo(0, within(1e-7));
  }

  @Test
  void roundingThatAddsUpOverSitesKeepsAModelOutOfTheLanes() {
    QuadraticModel ring = QuadraticModel.ising(2000).addPair(0, 1000, -2e4);
    IntStream.range(0, 2000).forEach(i -> ring.addPair(i, (i + 1) % 2000, -0.0123));
    assertThat(LaneModel.of(ring.at(1).density()).obstacle()).contains("adds up");
  }

  @Test
  void theBridgeHoldsRungsThatAreFarApart() {
    Target locked = QuadraticModel.ising(2).addPair(0, 1, -1e5).at(1);
    Result result =
        Sojourn.sample(locked, new Options().temper(Temper.ON).walkers(1).rungs(2).steps(2000));
    assertThat(result.logZ()).isCloseTo(1e5 + Math.log(2), within(5 * result.logZMcse()));
  }

  @Test
  void theMirrorDrawDoesNotFlatterTheEss() {
    QuadraticModel magnets = QuadraticModel.ising(40);
    IntStream.range(0, 1600)
        .filter(k -> k / 40 < k % 40 && k / 800 == k % 40 / 20)
        .forEach(k -> magnets.addPair(k / 40, k % 40, -0.2));
    Result result =
        Sojourn.sample(
            magnets.at(1),
            new Options().temper(Temper.ON).steps(8000).average("product", s -> s[0] * s[39]));
    double ess = result.averages().get("product").ess();
    assertThat(result.estimates().get(0).ess()).isGreaterThan(3 * ess);
    assertThat(result.essMin()).isLessThan(1.3 * ess);
  }
}
