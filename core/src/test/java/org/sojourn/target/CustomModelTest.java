package org.sojourn.target;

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
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sojourn.Finding;
import org.sojourn.density.Density;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Run;
import org.sojourn.run.Sojourn;
import org.sojourn.run.Temper;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.stats.Estimate;

class CustomModelTest {
  private static final int SIZE = 40;

  private static void assertNear(Estimate found, double truth) {
    assertThat(found.mean()).isCloseTo(truth, within(5 * found.mcse() + 1e-12));
  }

  private static List<String> warnings(Result result) {
    return result.findings().stream().filter(Finding::warns).map(Finding::code).toList();
  }

  /** A chain of bits in which equal neighbours gain 1, with a running sum. */
  private static class Chain implements Tracker {
    final int[] y;
    double sum;

    Chain(int[] y) {
      this.y = y;
      sum = IntStream.range(1, y.length).filter(v -> y[v] == y[v - 1]).count();
    }

    @Override
    public double logP() {
      return sum;
    }

    @Override
    public void changed(int variable, int from, int to) {
      for (int other : neighbours(variable)) {
        sum += y[other] == to ? 1 : -1;
      }
    }

    @Override
    public int[] touches(int variable) {
      return neighbours(variable);
    }

    private int[] neighbours(int variable) {
      return variable == 0
          ? new int[] {1}
          : variable == y.length - 1
              ? new int[] {variable - 1}
              : new int[] {variable - 1, variable + 1};
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "POINT", "ZANELLA_BARKER", "GIBBS"})
  void aTrackerGivesTheClosedFormOfAChain(SamplerKind kind) {
    Target target = new CustomModel(SIZE, -1, 0).tracked(Chain::new);
    Result result =
        Sojourn.sample(
            target,
            new Options()
                .sampler(kind)
                .steps(kind == SamplerKind.AUTO || kind.sweeps() ? 3000 : 100_000));
    assertThat(result.warnings()).isEmpty();
    assertNear(result.energy(), -(SIZE - 1) * Math.E / (1 + Math.E));
    assertNear(result.estimates().get(7), -0.5);
  }

  @Test
  void aTrackerThatLeavesOutANeighbourOrLosesCountIsRefused() {
    Function<int[], Tracker> forgetful =
        y ->
            new Chain(y) {
              @Override
              public int[] touches(int variable) {
                return variable == 9 ? new int[] {8} : super.touches(variable);
              }
            };
    assertThatThrownBy(
            () ->
                Sojourn.sample(
                    new CustomModel(SIZE, 0, 1).tracked(forgetful),
                    new Options().sampler(SamplerKind.POINT)))
        .hasMessageContaining("a change of '9' moves the odds of '10'");
    Function<int[], Tracker> drifting =
        y ->
            new Chain(y) {
              @Override
              public void changed(int variable, int from, int to) {
                super.changed(variable, from, to);
                sum += variable == 3 ? 0.01 * (to - from) : 0;
              }
            };
    assertThatThrownBy(() -> Sojourn.sample(new CustomModel(SIZE, 0, 1).tracked(drifting)))
        .hasMessageContaining("the tracker is wrong");
  }

  @Test
  void anInfiniteTermLeavesNoMarkInATrackersSum() {
    Target target =
        new CustomModel(1, 0, CustomModel.UNBOUNDED)
            .tracked(
                y ->
                    new Tracker() {
                      double sum = term(y[0]);

                      private double term(int count) {
                        return count > 3 ? Double.NEGATIVE_INFINITY : 0;
                      }

                      @Override
                      public double logP() {
                        return sum;
                      }

                      @Override
                      public void changed(int variable, int from, int to) {
                        sum += term(to) - term(from);
                      }
                    });
    assertNear(Sojourn.sample(target, new Options().steps(5000)).estimates().get(0), 1.5);
  }

  /**
   * Latin squares of order 3, with their first cell weighted. No direction of a basis is likely to
   * lead from one to another.
   */
  private static Target latinSquares() {
    CustomModel model = new CustomModel(27, 0, 1);
    for (int line = 0; line < 27; line++) {
      int stride = new int[] {1, 3, 9}[line / 9];
      int number = line % 9;
      model.addEquality(
          IntStream.range(0, 27)
              .map(c -> c / stride / 3 * stride + c % stride == number ? 1 : 0)
              .toArray(),
          1);
    }
    return model.target(y -> y[0]);
  }

  @Test
  void statesThatNoMoveConnectsWarnAndTheLadderWeighsThem() {
    Target target =
        new CustomModel(24, 0, 1)
            .target(y -> y[0] == y[1] && y[1] == y[2] ? y[0] : Double.NEGATIVE_INFINITY);
    assertThat(
            warnings(Sojourn.sample(target, new Options().sampler(SamplerKind.GIBBS).steps(500))))
        .contains("split_support");
    Result result = Sojourn.sample(target, new Options().steps(10_000));
    assertThat(result.ladder()).isNotEmpty();
    assertThat(result.warnings()).isEmpty();
    assertNear(result.estimates().get(1), Math.E / (1 + Math.E));
    assertThat(result.logZ())
        .isCloseTo(21 * Math.log(2) + Math.log(1 + Math.E), within(5 * result.logZMcse()));
  }

  @Test
  void aMoveOfOnesOwnConnectsThem() {
    Target target =
        new CustomModel(24, 0, 1)
            .addMove(IntStream.range(0, 24).map(v -> v < 3 ? 1 : 0).toArray())
            .target(y -> y[0] == y[1] && y[1] == y[2] ? y[0] : Double.NEGATIVE_INFINITY);
    Result result = Sojourn.sample(target, new Options().sampler(SamplerKind.GIBBS).steps(5000));
    assertThat(result.warnings()).isEmpty();
    assertNear(result.estimates().get(1), Math.E / (1 + Math.E));
  }

  @Test
  void theLadderCountsTheStatesThatKeepGeneralEqualities() {
    Result result =
        Sojourn.sample(latinSquares(), new Options().temper(Temper.ON).logZ(true).steps(8000));
    assertThat(result.logZ()).isCloseTo(Math.log(8 + 4 * Math.E), within(5 * result.logZMcse()));
    assertNear(result.estimates().get(0), Math.E / (2 + Math.E));
  }

  @Test
  void chainsOnATableStartFarApart() {
    CustomModel model = new CustomModel(9, 0, CustomModel.UNBOUNDED);
    IntStream.range(0, 6)
        .forEach(
            line ->
                model.addEquality(
                    IntStream.range(0, 9)
                        .map(c -> c / 3 == line || 3 + c % 3 == line ? 1 : 0)
                        .toArray(),
                    3000));
    Density density =
        model
            .target(y -> -Arrays.stream(y).mapToDouble(count -> LogGamma.value(count + 1.0)).sum())
            .density();
    Randomness random = new Randomness(1, 0);
    // A cell has the mean 1,000, and a standard deviation of 21.
    assertThat(
            IntStream.range(0, 20)
                .mapToDouble(k -> Math.abs(density.disperse(random, false)[0] - 1000))
                .average()
                .orElseThrow())
        .isGreaterThan(2 * 21);
  }

  @Test
  void aModelWithNoAllowedStateSaysSo() {
    int[] ones = IntStream.range(0, SIZE).map(any -> 1).toArray();
    int[] coins = IntStream.range(0, SIZE).map(v -> v == 0 ? 1 : 3).toArray();
    for (CustomModel model :
        List.of(
            new CustomModel(SIZE, 0, 1).addEquality(ones, SIZE + 1),
            new CustomModel(SIZE, -5, CustomModel.UNBOUNDED)
                .addEquality(ones, 3)
                .addEquality(ones, 4),
            new CustomModel(SIZE, -5, CustomModel.UNBOUNDED)
                .addEquality(ones, 3)
                .addEquality(coins, 4),
            new CustomModel(2, 0, CustomModel.UNBOUNDED)
                .addEquality(new int[] {7001, 7013}, 7001L * 7013 - 7001 - 7013))) {
      assertThatThrownBy(() -> Sojourn.sample(model.target(y -> 0)))
          .hasMessageContaining("no state is allowed");
    }
  }

  @Test
  void aFarModeOfAnUnboundedCountIsWeighed() {
    Target target =
        new CustomModel(1, 0, CustomModel.UNBOUNDED)
            .target(
                y ->
                    Math.log(
                        Math.exp(-0.5 * y[0] * y[0])
                            + Math.exp(-0.02 * Math.pow(y[0] - 150, 2)) / 7
                            + Math.exp(-20.0 - y[0])));
    double[] weights =
        IntStream.range(0, 300)
            .mapToDouble(y -> Math.exp(-0.5 * y * y) + Math.exp(-0.02 * Math.pow(y - 150, 2)) / 7)
            .toArray();
    Result result = Sojourn.sample(target, new Options().steps(200_000));
    assertNear(
        result.estimates().get(0),
        IntStream.range(0, 300).mapToDouble(y -> y * weights[y]).sum()
            / Arrays.stream(weights).sum());
    assertThat(result.estimates().get(0).mcse()).isLessThan(3);
  }

  @ParameterizedTest
  @EnumSource(names = {"ON", "OFF"})
  void aSavedRunEndsAsTheUnbrokenOneOnAnyThreadsAndKernel(Temper temper) throws IOException {
    Supplier<Options> options =
        () ->
            new Options()
                .sampler(SamplerKind.METROPOLIS)
                .temper(temper)
                .steps(temper == Temper.ON ? 1500 : 12_000);
    Supplier<Target> target =
        () ->
            new CustomModel(8, -2, CustomModel.UNBOUNDED)
                .addEquality(new int[] {1, 2, 0, -1, 0, 3, 0, 0}, 11)
                .target(y -> -0.01 * Arrays.stream(y).map(value -> value * value).sum(), 3000);
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    try (Run first = new Run(target.get(), options.get().kernel("scalar").threads(1))) {
      while (!first.hasResult()) {
        first.advance();
      }
      assertThat(first.isDone()).isFalse();
      first.save(new DataOutputStream(saved));
    }
    try (Run second = new Run(target.get(), options.get())) {
      second.restore(new DataInputStream(new ByteArrayInputStream(saved.toByteArray())));
      while (!second.isDone()) {
        second.advance();
      }
      assertThat(second.result().estimates())
          .hasToString(Sojourn.sample(target.get(), options.get()).estimates().toString());
    }
  }
}
