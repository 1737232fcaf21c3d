package org.sojourn.minimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.run.BestState;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.Lattice;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.Polynomial;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;
import org.sojourn.testing.Toy;

class MinimizerTest {
  /**
   * A frustrated lattice with a planted ground state: each square has one bond that the state
   * breaks, the fewest that it can.
   */
  private static Target planted(int side, double scale, boolean whole) {
    Randomness random = new Randomness(5, 0);
    int[] signs = IntStream.generate(() -> 2 * random.below(2) - 1).limit(side * side).toArray();
    QuadraticModel model = QuadraticModel.ising(signs.length);
    for (int square = 0; square < signs.length; square++) {
      int row = square / side;
      int column = square % side;
      if ((row + column) % 2 == 0) {
        int[] corners = {
          square,
          row * side + (column + 1) % side,
          (row + 1) % side * side + (column + 1) % side,
          (row + 1) % side * side + column
        };
        double weight = scale * (whole ? 1 : 1 + random.uniform());
        int broken = random.below(4);
        // With the offset, each square's least energy is zero.
        model.addOffset(2 * weight);
        for (int k = 0; k < 4; k++) {
          model.addPair(
              corners[k],
              corners[(k + 1) % 4],
              (k == broken ? weight : -weight) * signs[corners[k]] * signs[corners[(k + 1) % 4]]);
        }
      }
    }
    return model.at(1);
  }

  @ParameterizedTest
  @CsvSource({"1, true", "1e-9, true", "1e9, false"})
  void aPlantedGroundStateIsFoundAtAnyScaleButNotCalledProved(double scale, boolean whole) {
    Minimum found =
        Minimizer.minimize(planted(24, scale, whole), new MinimizeOptions().steps(1500));
    assertThat(found.best().energy() / scale).isCloseTo(0, within(1e-9));
    assertThat(found.exact()).isFalse();
    assertThat(found.searches()).isEqualTo(4);
  }

  @Test
  void hitsCountTheSearchesThatReachedTheBestEnergy() {
    Target magnet = Lattice.named("8x8x8").ising(Lattice.Couplings.FERRO, 1, 0.5).at(1);
    Target glass = Lattice.named("8x8x8").ising(Lattice.Couplings.GAUSS, 1, 0).at(1);
    assertThat(Minimizer.minimize(magnet, new MinimizeOptions().steps(100)).hits()).isEqualTo(4);
    assertThat(Minimizer.minimize(glass, new MinimizeOptions().steps(5)).hits()).isEqualTo(1);
  }

  @Test
  void aDenseModelWithOneReplicaInAPlainAnnealGetsAnAnswer() {
    PaperWeights sk = PaperWeights.forSk(1001);
    Minimum found = Minimizer.minimize(sk.sk(1), new MinimizeOptions().seconds(1.5).threads(1));
    // Apart from a constant, the ground state has Parisi's −0.763 for each spin, or a little more.
    double constant = Arrays.stream(sk.biases()).sum() / 4;
    assertThat((found.best().energy() - constant) / 1001).isBetween(-0.78, -0.6);
  }

  /**
   * Every bit costs 1. A block of 40 gains 45 when all are on, and two that overlap gain only
   * together.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-15, 1e12})
  void longTermsAreSatisfiedAtOnceInAnyUnit(double unit) {
    Polynomial model =
        Polynomial.ofBits(150)
            .addTerm(-45 * unit, IntStream.range(0, 40).toArray())
            .addTerm(-25 * unit, IntStream.range(50, 90).toArray())
            .addTerm(-25 * unit, IntStream.range(55, 95).toArray())
            .addTerm(-30 * unit, IntStream.range(100, 140).toArray());
    IntStream.range(0, 150).forEach(bit -> model.addTerm(unit, bit));
    Minimum found = Minimizer.minimize(model.at(1), new MinimizeOptions().steps(20));
    assertThat(found.best().energy() / unit).isCloseTo(-10, within(1e-9));
    assertThat(found.exact()).isFalse();
  }

  @Test
  void anEnergyThatCancelsUnderClampsIsNotCalledProved() {
    Target target =
        Polynomial.ofBits(3)
            .addTerm(1e20, 0)
            .addTerm(5, 1)
            .addTerm(-1e20, 0, 1)
            .addTerm(-1, 2)
            .at(1);
    for (var clamps : List.of(Map.of(0, 1, 1, 1), Map.of(0, 1, 1, 1, 2, 1))) {
      assertThat(Minimizer.minimize(target.clamp(clamps), new MinimizeOptions().steps(20)).exact())
          .isFalse();
    }
  }

  @Test
  void aStartThatDoublesCannotTellFromTheBestIsKeptAndNotCalledProved() {
    Target target = Polynomial.ofBits(5).addTerm(-3e19, 4).addTerm(-2, 0, 1, 2).at(1);
    Minimum found =
        Minimizer.minimize(
            target, new MinimizeOptions().steps(20).start(new int[] {1, 1, 1, 0, 1}));
    assertThat(found.best().state()).startsWith(1, 1, 1);
    assertThat(found.exact()).isFalse();
  }

  @Test
  @org.junit.jupiter.api.Timeout(
      value = 60,
      threadMode = org.junit.jupiter.api.Timeout.ThreadMode.SEPARATE_THREAD)
  void noSearchOutlivesOneThatFails() {
    Thread caller = Thread.currentThread();
    Set<Thread> helpers = ConcurrentHashMap.newKeySet();
    MinimizeOptions endless =
        new MinimizeOptions()
            .threads(3)
            .target(-1)
            .stopWhen(
                () -> {
                  if (!Thread.currentThread().equals(caller)) {
                    helpers.add(Thread.currentThread());
                  } else if (helpers.size() == 2) {
                    throw new ArithmeticException("the caller's search failed");
                  }
                  return false;
                });
    assertThatThrownBy(() -> Minimizer.minimize(planted(40, 1, true), endless))
        .isInstanceOf(ArithmeticException.class);
    assertThat(helpers).hasSize(2).noneMatch(Thread::isAlive);
  }

  @Test
  void withStepsASeedFixesTheResultForAnyThreads() {
    Target glass = Lattice.named("7x7x7").ising(Lattice.Couplings.GAUSS, 1, 0.1).at(1);
    List<String> runs =
        IntStream.of(1, 3)
            .mapToObj(
                threads ->
                    Minimizer.minimize(
                            glass, new MinimizeOptions().steps(100).keep(3).threads(threads))
                        .states()
                        .stream()
                        .map(state -> state.energy() + Arrays.toString(state.state()))
                        .toList()
                        .toString())
            .toList();
    assertThat(runs.get(0)).isEqualTo(runs.get(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sk9", "sparse spins", "factor graph", "hard core"})
  void theLowestStatesAreThoseOfEnumeration(String name) {
    Toy toy = Toy.named(name);
    double[] energies =
        IntStream.range(0, toy.states())
            .mapToDouble(k -> -toy.logProbability().applyAsDouble(toy.state(k)))
            .sorted()
            .limit(3)
            .toArray();
    Minimum found = Minimizer.minimize(toy.target(), new MinimizeOptions().steps(200).keep(3));
    assertThat(found.states().stream().mapToDouble(BestState::energy).toArray())
        .containsExactly(energies, within(1e-9));
    assertThat(found.states())
        .allSatisfy(
            state ->
                assertThat(-toy.logProbability().applyAsDouble(state.state()))
                    .isCloseTo(state.energy(), within(1e-9)));
    assertThat(found.exact()).isTrue();
  }

  @Test
  void aPenaltyQuboGivesTheCheapestAssignment() {
    int size = 7;
    Randomness random = new Randomness(1, 0);
    int[] wanted = random.permutation(size);
    QuadraticModel model = QuadraticModel.qubo(size * size).addOffset(2000 * size);
    for (int a = 0; a < size * size; a++) {
      model.addLinear(a, -2000 + (wanted[a / size] == a % size ? 0 : 1 + random.uniform()));
      for (int b = 0; b < a; b++) {
        if (a / size == b / size || a % size == b % size) {
          model.addPair(a, b, 2000);
        }
      }
    }
    assertThat(Minimizer.minimize(model.at(1), new MinimizeOptions().steps(20_000)).best().energy())
        .isCloseTo(0, within(1e-9));
  }

  @Test
  void aStartIsNeverLostAndATargetOrAStopEndsTheSearch() {
    Target target = planted(24, 1, true);
    BestState lowest = Minimizer.minimize(target, new MinimizeOptions().target(0)).best();
    assertThat(lowest.energy()).isZero();
    assertThat(
            Minimizer.minimize(
                    target,
                    new MinimizeOptions().start(lowest.state()).seconds(600).stopWhen(() -> true))
                .best()
                .energy())
        .isZero();
    assertThatThrownBy(() -> Minimizer.minimize(target, new MinimizeOptions().start(new int[576])))
        .hasMessageContaining("cannot take");
    assertThatThrownBy(() -> Minimizer.minimize(Target.poisson(1), new MinimizeOptions()))
        .hasMessageContaining("spins or bits");
  }

  @Test
  void anEnergyThatRoundingHasEatenIsNotProved() {
    assertThat(
            Minimizer.minimize(
                    Target.ofLogRatio(3, 1, (y, i) -> i == 0 ? 1e20 : 1),
                    new MinimizeOptions().steps(5))
                .exact())
        .isFalse();
    assertThat(
            Minimizer.minimize(
                    Target.ofLogRatio(3, 1, (y, i) -> i == 0 ? 1e3 : 1),
                    new MinimizeOptions().steps(5))
                .exact())
        .isTrue();
    for (double huge : new double[] {1e17, 1e3}) {
      FactorGraph graph = new FactorGraph(2, 2);
      for (double log : new double[] {huge, 3, -huge, 1}) {
        graph.addLogFactor(new int[] {0, 1}, new double[] {0, 0, 0, log});
      }
      Minimum found =
          Minimizer.minimize(graph.at(1).clamp(Map.of(0, 1, 1, 1)), new MinimizeOptions());
      assertThat(found.exact()).isEqualTo(huge == 1e3);
    }
  }

  @Test
  void aNarrowValleyWhereAllIsOnIsFound() {
    Target needle =
        Target.ofLogDensity(
            30, 1, y -> Arrays.stream(y).sum() == 30 ? 5 : -0.25 * Arrays.stream(y).sum());
    assertThat(Minimizer.minimize(needle, new MinimizeOptions().steps(20)).best().energy())
        .isEqualTo(-5);
  }
}
