package org.sojourn.density.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sojourn.Finding;
import org.sojourn.density.Density;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Run;
import org.sojourn.run.Sojourn;
import org.sojourn.run.Temper;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.stats.Estimate;
import org.sojourn.target.Regression;
import org.sojourn.target.Target;

class RegressionTest {
  /** Column 1 is column 0 with this much noise, and the response follows column 0 with this t. */
  private static Regression twins(int rows, int size, double noise, double t) {
    Randomness random = new Randomness(rows, 0);
    double[][] x = new double[rows][size];
    double[] y = new double[rows];
    for (int i = 0; i < rows; i++) {
      Arrays.setAll(x[i], j -> random.gaussian());
      x[i][1] = x[i][0] + noise * x[i][1];
      y[i] = t / Math.sqrt(rows) * x[i][0] + random.gaussian();
    }
    return Regression.of(x, y);
  }

  private static double[] means(Result result) {
    return result.estimates().stream().mapToDouble(Estimate::mean).toArray();
  }

  /** Noise near 1e-4 puts the twins at the edge of the support. */
  @Property(tries = 40, seed = "1")
  void afterAnyChangesTheRatiosAreThoseOfAFreshState(
      @ForAll @IntRange(min = 5, max = 200) int rows, @ForAll @IntRange(max = 5) int digits) {
    Density density = twins(rows, 12, 2 * Math.pow(10, -digits), 8).target().density();
    State state = density.newState(Kernels.best(), density.firstState());
    Randomness random = new Randomness(digits, 1);
    for (int change = 0; change < 3000; change++) {
      int j = random.below(12);
      if (state.logRatio(j, 0) > Double.NEGATIVE_INFINITY) {
        state.moveTo(j, 1 - state.counts()[j]);
      }
    }
    for (int j = 0; j < 12; j++) {
      int[] flipped = state.counts().clone();
      flipped[j] ^= 1;
      if (state.logRatio(j, 0) == Double.NEGATIVE_INFINITY) {
        assertThat(density.allows(flipped)).isFalse();
        continue;
      }
      double fresh = state.energy() - density.newState(Kernels.scalar(), flipped).energy();
      assertThat(state.logRatio(j, 0)).isCloseTo(flipped[j] == 1 ? fresh : -fresh, within(1e-4));
      assertThat(Math.log(state.odds(j))).isCloseTo(state.logRatio(j, 0), within(1e-9));
    }
  }

  @ParameterizedTest
  @CsvSource({"41, 3", "200, 50", "20000, 50"})
  void bothKernelsGiveTheSameBits(int rows, double t) {
    Target target = twins(rows, 30, 0.01, t).target();
    Supplier<Options> options = () -> new Options().sampler(SamplerKind.POINT).steps(3000);
    assertThat(means(Sojourn.sample(target, options.get().kernel("scalar"))))
        .isEqualTo(means(Sojourn.sample(target, options.get().threads(1))));
  }

  @ParameterizedTest
  @CsvSource({"POINT, OFF, 90000", "GIBBS, OFF, 30000", "SCAN, ON, 2000"})
  void aSavedRunEndsAsAnUnbrokenOneDoes(SamplerKind sampler, Temper temper, int steps)
      throws IOException {
    Target target = twins(50, 30, 0.1, 5).include(4).target();
    Supplier<Options> options = () -> new Options().sampler(sampler).temper(temper).steps(steps);
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    try (Run first = new Run(target, options.get());
        Run second = new Run(target, options.get())) {
      while (!first.hasResult()) {
        first.advance();
      }
      assertThat(first.isDone()).isFalse();
      first.save(new DataOutputStream(saved));
      second.restore(new DataInputStream(new ByteArrayInputStream(saved.toByteArray())));
      while (!second.isDone()) {
        second.advance();
      }
      assertThat(second.result().selection())
          .hasToString(Sojourn.sample(target, options.get()).selection().toString());
    }
  }

  @Test
  void twinsShareAStrongSignalUnderAutoAndSweepsThatCannotSwapThemWarn() {
    Target target = twins(20_000, 30, 0, 50).target();
    Result found = Sojourn.sample(target);
    assertThat(found.sampler()).isEqualTo(SamplerKind.POINT);
    assertThat(found.warnings()).isEmpty();
    assertThat(means(found)[1]).isCloseTo(0.5, within(1e-3));
    assertThat(found.selection().groups().get(0).predictors()).containsExactlyInAnyOrder("0", "1");
    assertThat(
            Sojourn.sample(target, new Options().sampler(SamplerKind.GIBBS).chains(1)).findings())
        .extracting(Finding::code)
        .contains("missed_states");
  }

  @Test
  void autoSweepsWherePredictorsComeAndGoByThemselves() {
    assertThat(Sojourn.sample(twins(60, 30, 10, 2).g(1).expectedSize(15).target()).sampler())
        .isEqualTo(SamplerKind.SCAN);
  }

  @Test
  void aShortRunWarnsOfItsErrors() {
    for (int steps : new int[] {1, 40}) {
      Options options = new Options().sampler(SamplerKind.POINT).steps(steps).chains(1);
      assertThat(Sojourn.sample(twins(60, 30, 0.3, 40).target(), options).warnings()).isNotEmpty();
    }
  }

  @Test
  void aSweepWarnsOfATwinEvenWhereNoModelRecurs() {
    Target target = twins(400, 100, 0, 30).g(2).expectedSize(40).target();
    Result swept =
        Sojourn.sample(target, new Options().sampler(SamplerKind.SCAN).steps(1000).chains(1));
    assertThat(swept.selection().models().get(0).probability()).isNull();
    assertThat(swept.findings()).extracting(Finding::code).contains("missed_states");
  }

  /** Columns 0 and 1 explain the response only together. Columns 2 and 3 are weaker rivals. */
  @Test
  void aModeThatALargestSizeCutsOffIsFoundByAutoAndWarnedOfByPoint() {
    Randomness random = new Randomness(1, 0);
    double[][] x = new double[400][30];
    double[] y = new double[400];
    for (int i = 0; i < y.length; i++) {
      Arrays.setAll(x[i], j -> random.gaussian());
      x[i][1] = x[i][0] + 0.1 * (x[i][2] + x[i][3] + x[i][1]);
      y[i] = 10 * (x[i][1] - x[i][0]) + random.gaussian();
    }
    Target target = Regression.of(x, y).maxSize(2).target();
    assertThat(means(Sojourn.sample(target, new Options().steps(5000)))[0])
        .isCloseTo(1, within(1e-6));
    Options point = new Options().sampler(SamplerKind.POINT).steps(20_000).chains(1);
    assertThat(Sojourn.sample(target, point).findings())
        .extracting(Finding::code)
        .contains("missed_states");
  }

  @Test
  void aChainWarnsOfThreePredictorsThatStandInForThreeOthers() {
    Randomness random = new Randomness(1, 0);
    double[][] x = new double[1000][30];
    double[] y = new double[1000];
    for (int i = 0; i < y.length; i++) {
      Arrays.setAll(x[i], j -> random.gaussian());
      double sum = x[i][0] + x[i][1] + x[i][2];
      x[i][3] += sum / 3;
      x[i][4] += sum / 3;
      x[i][5] = sum - x[i][3] - x[i][4];
      y[i] = sum + random.gaussian();
    }
    Target target = Regression.of(x, y).expectedSize(0.01).target();
    for (SamplerKind sampler : List.of(SamplerKind.SCAN, SamplerKind.POINT)) {
      assertThat(
              Sojourn.sample(target, new Options().sampler(sampler).chains(1).steps(3000))
                  .findings())
          .extracting(Finding::code)
          .contains("missed_states");
    }
  }

  @Test
  void scoresThatNoDataCouldGiveAreRefused() {
    double[][] apart = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    // Each explains 40% of the response, so only all three together are impossible.
    Target target = Regression.ofScores(new double[] {8, 8, 8}, apart, 98).target();
    for (SamplerKind sampler : List.of(SamplerKind.AUTO, SamplerKind.POINT)) {
      assertThatThrownBy(() -> Sojourn.sample(target, new Options().sampler(sampler)))
          .hasMessageContaining("explain more than all");
    }
    double[][] twisted = {{1, 0, 0.9}, {0, 1, 0.9}, {0.9, 0.9, 1}};
    assertThatThrownBy(Regression.ofScores(new double[] {2, 2, 1}, twisted, 98)::target)
        .hasMessageContaining("no data can have these correlations");
    double[][] linked = {{1, 0.95}, {0.95, 1}};
    assertThat(
            Sojourn.sample(Regression.ofScores(new double[] {6, -6}, linked, 100_000).target())
                .warnings())
        .singleElement()
        .asString()
        .contains("same allele");
  }

  @Test
  void aCacheWithNoRoomGivesTheSameRows() {
    Randomness random = new Randomness(1, 0);
    double[][] observations = new double[9][];
    Arrays.setAll(
        observations,
        i ->
            Predictors.padded(
                IntStream.range(0, 20).mapToDouble(j -> random.gaussian()).toArray()));
    Gram roomy = Gram.ofTable(observations, 20, 1e6);
    Gram tight = Gram.ofTable(observations, 20, 1000);
    double[] first = tight.row(0);
    for (int k = 0; k < 200; k++) {
      int j = 1 + random.below(19);
      assertThat(tight.row(j)).isEqualTo(roomy.row(j));
    }
    assertThat(tight.row(0)).isEqualTo(first).isNotSameAs(first);
  }
}
