package org.sojourn.own.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler.NormalizedGaussian;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.crosscheck.RandomFormula;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.arrays.Padded;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.own.Box;
import org.sojourn.own.Evaluator;
import org.sojourn.own.Move;
import org.sojourn.own.formula.Formula;
import org.sojourn.own.formula.Op;

class TracedTest {
  private static Evaluator started(Formula formula, int output, Box box, Kernel kernel) {
    Evaluator evaluator = new Traced(formula, output, box).evaluator(kernel);
    evaluator.reset(new int[box.size()]);
    return evaluator;
  }

  private static Box bits(int size) {
    return new Box(new int[size], IntStream.range(0, size).map(any -> 1).toArray());
  }

  private static Move randomMove(Box box, int[] counts, UniformRandomProvider random) {
    int[] steps = new int[box.size()];
    random
        .ints(1 + random.nextInt(3), 0, box.size())
        .forEach(c -> steps[c] = random.nextInt(box.ranges[c] + 1) - counts[c]);
    return Move.of(steps);
  }

  @Property(tries = 150, seed = "1")
  void everyMoveIsWeighedAsTheFunctionItselfWouldAndTouchesNoMoreThanItSays(@ForAll long seed) {
    UniformRandomProvider random = new Randomness(seed, 0).source();
    int[] low = random.ints(2 + random.nextInt(24), -3, 3).toArray();
    int[] high =
        Arrays.stream(low)
            .map(bound -> bound + new int[] {0, 1, 1, 1, 3, 7000}[random.nextInt(6)])
            .toArray();
    high[0] = low[0] + 1;
    Box box = new Box(low, high);
    RandomFormula own = new RandomFormula(random, low, high, random.nextBoolean());
    Evaluator evaluator = started(own.formula, own.output, box, Kernels.best());
    Evaluator scalar = started(own.formula, own.output, box, Kernels.scalar());
    boolean proved = new Traced(own.formula, own.output, box).isFinite();
    for (int step = 0; step < 200; step++) {
      Move move = randomMove(box, evaluator.counts, random);
      double[] before = ratios(own, box, evaluator.counts);
      evaluator.propose(move, 1);
      scalar.propose(move, 1);
      assertThat(scalar.change.gain).isEqualTo(evaluator.change.gain);
      if (random.nextBoolean()) {
        evaluator.accept(move, 1);
        scalar.accept(move, 1);
        double truth = own.logP.applyAsDouble(box.values(evaluator.counts));
        assertThat(Double.isFinite(truth) || !proved).isTrue();
        assertThat(evaluator.logP()).isCloseTo(truth, within(1e-8));
        if (move.size == 1) {
          int[] touched = new int[box.size()];
          double[] after = ratios(own, box, evaluator.counts);
          Arrays.stream(touched, 0, evaluator.touched(move.components[0], touched))
              .forEach(c -> after[c] = before[c]);
          assertThat(
                  IntStream.range(0, after.length)
                      .filter(
                          c ->
                              Math.abs(after[c] - before[c]) > 1e-8
                                  && Double.isFinite(after[c] - before[c])))
              .isEmpty();
        }
      }
    }
  }

  private static double[] ratios(RandomFormula own, Box box, int[] counts) {
    int[] values = box.values(counts);
    double here = own.logP.applyAsDouble(values);
    return Arrays.stream(box.variableOf)
        .mapToDouble(
            v ->
                own.logP.applyAsDouble(
                        IntStream.range(0, values.length)
                            .map(u -> values[u] + (u == v ? 1 : 0))
                            .toArray())
                    - here)
        .toArray();
  }

  /**
   * A long sum of nodes that are no bits, so that it runs in the cascade. Variable 0 adds a term of
   * this size.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1e17, 1e300, Double.NEGATIVE_INFINITY})
  void aHugeOrInfiniteTermLeavesNoRoundingInARunningSum(double huge) {
    int size = 30;
    Formula.Builder nodes = new Formula.Builder(size);
    int[] terms =
        IntStream.range(0, size).map(v -> nodes.apply(Op.MULTIPLY, v, (v + 1) % size)).toArray();
    terms[0] = nodes.apply(Op.WHERE, 0, nodes.constant(huge), nodes.constant(0));
    UniformRandomProvider random = new Randomness(1, 0).source();
    int sum = nodes.sum(terms, random.doubles(size, 0.1, 1).toArray());
    int output = nodes.apply(Op.CBRT, sum);
    Formula formula = nodes.build();
    Evaluator evaluator = started(formula, output, bits(size), Kernels.scalar());
    Move move = new Move(1);
    for (int step = 0; step < 200_000; step++) {
      int component = random.nextInt(size);
      // The sum is often zero, where a cube root shows the least rounding.
      if (evaluator.counts[component] == 1 || random.nextInt(8) == 0) {
        evaluator.propose(move.only(component, 1 - 2 * evaluator.counts[component]), 1);
        evaluator.accept(move, 1);
        double truth = formula.evaluate(evaluator.counts)[output];
        assertThat(evaluator.logP())
            .isCloseTo(truth, within(Double.isFinite(truth) ? 1e-8 * (1 + truth) : 0));
      }
    }
  }

  @Test
  void aComparisonOfASumDoesNotDependOnThePath() {
    int size = 30;
    Formula.Builder nodes = new Formula.Builder(size);
    int sum =
        nodes.sum(
            IntStream.range(0, size).toArray(),
            IntStream.range(0, size).mapToDouble(v -> 0.1 * (1 + v % 3)).toArray());
    int output = nodes.apply(Op.LESS_EQUAL, sum, nodes.constant(3));
    Formula formula = nodes.build();
    Evaluator evaluator = started(formula, output, bits(size), Kernels.scalar());
    UniformRandomProvider random = new Randomness(1, 0).source();
    for (int step = 0; step < 20_000; step++) {
      Move move = randomMove(bits(size), evaluator.counts, random);
      evaluator.propose(move, 1);
      evaluator.accept(move, 1);
      assertThat(evaluator.logP()).isEqualTo(formula.evaluate(evaluator.counts)[output]);
    }
  }

  @Test
  void zeroTimesAnInfinityIsAnErrorThatGivesTheState() {
    Formula.Builder nodes = new Formula.Builder(2);
    int output =
        nodes.apply(
            Op.MULTIPLY,
            nodes.constant(0),
            nodes.apply(Op.LOG, nodes.apply(Op.SUBTRACT, nodes.constant(7), 1)));
    Evaluator evaluator =
        started(
            nodes.build(), output, new Box(new int[] {-4, 5}, new int[] {0, 7}), Kernels.scalar());
    assertThatThrownBy(() -> evaluator.propose(new Move(1).only(1, 1), 2))
        .hasMessageContaining("NaN at the state [-4, 7]");
  }

  @Property(tries = 200, seed = "1")
  void theRowsOfExpAndLogAreRightAndTheSameOnBothKernels(@ForAll long seed) {
    UniformRandomProvider random = new Randomness(seed, 0).source();
    double[] input = Padded.filled(24, 0);
    double[] odd = {
      0, 1, -1, 709, -745, 800, Double.MIN_VALUE, Double.NaN, Double.POSITIVE_INFINITY
    };
    Arrays.setAll(
        input,
        i ->
            random.nextInt(40) == 0
                ? odd[random.nextInt(odd.length)]
                : Math.exp(3 * NormalizedGaussian.of(random).sample())
                    * (random.nextInt(30) == 0 ? -1 : 1));
    for (Op op : List.of(Op.EXP, Op.LOG, Op.LOG1P, Op.EXPIT)) {
      double[] vector = input.clone();
      double[] scalar = input.clone();
      new RowFunctions(Kernels.best(), 24).apply(op, input, input, vector);
      new RowFunctions(Kernels.scalar(), 24).apply(op, input, input, scalar);
      for (int i = Padded.FIRST; i < input.length; i++) {
        double truth = op.apply(input[i], 0);
        if (Double.isFinite(truth)) {
          assertThat(vector[i]).isEqualTo(scalar[i]).isCloseTo(truth, within(8 * Math.ulp(truth)));
        }
      }
    }
  }
}
