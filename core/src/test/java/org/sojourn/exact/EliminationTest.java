package org.sojourn.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.target.FactorGraph;
import org.sojourn.testing.Toy;

/** Elimination's figures are those of enumeration. */
class EliminationTest {
  private static void assertExact(Toy toy, Result result) {
    assertThat(result.exact()).isTrue();
    assertThat(result.warnings()).isEmpty();
    assertThat(result.logZ()).isCloseTo(Toy.logZ(toy), within(1e-9));
    assertThat(result.logZMcse()).isZero();
    assertThat(result.energy().mean())
        .isCloseTo(toy.mean(y -> -toy.logProbability().applyAsDouble(y)), within(1e-9));
    assertThat(result.best().energy())
        .isCloseTo(
            IntStream.range(0, toy.states())
                .mapToDouble(k -> -toy.logProbability().applyAsDouble(toy.state(k)))
                .min()
                .orElseThrow(),
            within(1e-9));
    IntStream.range(0, result.estimates().size())
        .forEach(
            v -> {
              assertThat(result.estimates().get(v).mean())
                  .isCloseTo(toy.mean(y -> y[v]), within(1e-9));
              assertThat(result.estimates().get(v).mcse()).isZero();
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"sk1", "sk9", "sparse spins", "factor graph"})
  void autoAnswersNarrowModelsExactly(String name) {
    assertExact(Toy.named(name), Sojourn.sample(Toy.named(name).target()));
  }

  @net.jqwik.api.Tag("slow")
  @Property(seed = "3", tries = 30)
  void randomGraphsAreExactWithOrWithoutTheMemoryForAllMessages(
      @ForAll long seed, @ForAll boolean cramped) {
    Randomness random = new Randomness(seed, 0);
    int[] states = IntStream.generate(() -> 2 + random.below(3)).limit(8).toArray();
    FactorGraph graph = new FactorGraph(states);
    List<ToDoubleFunction<int[]>> logs = new ArrayList<>();
    for (int k = 0; k < 16; k++) {
      int[] scope = Arrays.copyOf(random.permutation(8), 1 + random.below(3));
      double[] table =
          IntStream.range(0, Arrays.stream(scope).map(v -> states[v]).reduce(1, (a, b) -> a * b))
              .mapToDouble(
                  entry ->
                      entry > 1 && random.uniform() < 0.1 ? 0 : Math.exp(2 * random.gaussian()))
              .toArray();
      graph.addFactor(scope, table);
      logs.add(
          y ->
              Math.log(
                  table[Arrays.stream(scope).reduce(0, (entry, v) -> entry * states[v] + y[v])]));
    }
    Toy toy =
        new Toy(
            graph.at(1),
            Arrays.stream(states)
                .mapToObj(k -> IntStream.range(0, k).toArray())
                .toArray(int[][]::new),
            y -> logs.stream().mapToDouble(log -> log.applyAsDouble(y)).sum());
    Result result =
        Sojourn.sample(
            toy.target(),
            new Options()
                .sampler(SamplerKind.ELIMINATION)
                .memory(cramped ? 200 : 1 << 20)
                .steps(500));
    assertExact(toy, result);
    assertThat(result.notes().toString().contains("To fit in memory")).isEqualTo(cramped);
  }

  @Test
  void drawsAfterConditioningFollowTheTarget() {
    Toy toy = Toy.named("sk9");
    DoubleArrayList products = new DoubleArrayList();
    Sojourn.sample(
        toy.target(),
        new Options()
            .memory(500)
            .chains(1)
            .steps(20_000)
            .drawCount(20_000)
            .draws((chain, y, energy) -> products.add(y[0] * y[8])));
    double exact = toy.mean(y -> y[0] * y[8]);
    assertThat(products.doubleStream().average().orElseThrow())
        .isCloseTo(exact, within(4 * Math.sqrt(exact * (1 - exact) * 2 / 20_000)));
  }
}
