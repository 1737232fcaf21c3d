package org.sojourn.exact;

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
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sojourn.Code;
import org.sojourn.Deadline;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.minimize.MinimizeOptions;
import org.sojourn.minimize.Minimizer;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Run;
import org.sojourn.run.Sojourn;
import org.sojourn.run.Temper;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.stats.Estimate;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.Target;

/** Blocks on graphs whose zeros stop single moves, against enumeration and elimination. */
class TiedBlocksTest {
  private static final int SIDE = 15;

  /** Parities tie each row, as inheritance ties a locus, and the columns are soft chains. */
  private static Target loci(double beta) {
    UniformRandomProvider random = new Randomness(1, 0).source();
    FactorGraph graph = new FactorGraph(IntStream.range(0, SIDE * SIDE).map(v -> 2).toArray());
    for (int v = 0; v < SIDE * SIDE; v++) {
      graph.addFactor(new int[] {v}, new double[] {1, 0.5 + random.nextDouble()});
      if (v >= SIDE) {
        graph.addFactor(new int[] {v - SIDE, v}, new double[] {0.7, 0.3, 0.3, 0.7});
      }
      if (v % SIDE % 2 == 0 && v % SIDE < SIDE - 2) {
        int parity = random.nextInt(2);
        graph.addFactor(
            new int[] {v, v + 1, v + 2},
            IntStream.range(0, 8)
                .mapToDouble(entry -> (Integer.bitCount(entry) + parity) % 2)
                .toArray());
      }
    }
    return graph.at(beta);
  }

  /** Each of 18 findings is a chain of noisy ORs over most of 18 diseases, and is present. */
  private static Target diagnosis() {
    int size = 18;
    UniformRandomProvider random = new Randomness(2, 0).source();
    FactorGraph graph =
        new FactorGraph(IntStream.range(0, size + size * (size + 1)).map(v -> 2).toArray());
    for (int k = 0, link = size; k < size; k++, link++) {
      graph.addFactor(new int[] {k}, new double[] {0.9, 0.1});
      graph.addFactor(new int[] {link}, new double[] {0.95, 0.05});
      for (int disease = 0; disease < size; disease++, link++) {
        double p = 0.02 + 0.4 * Math.pow(random.nextDouble(), 2);
        graph.addFactor(
            new int[] {link + 1, disease, link}, new double[] {1, 0, 1 - p, 0, 0, 1, p, 1});
      }
      graph.addFactor(new int[] {link}, new double[] {0, 1});
    }
    return graph.at(1);
  }

  private static Result exactly(Target target) {
    return Sojourn.sample(target, new Options().sampler(SamplerKind.ELIMINATION));
  }

  /** The largest z-score among the first variables' marginals, each of which must add up to 1. */
  private static double worstScore(Result found, Result exact, int variables) {
    double worst = 0;
    for (int v = 0; v < variables; v++) {
      List<Estimate> states = found.marginals().get(v);
      assertThat(states.stream().mapToDouble(Estimate::mean).sum()).isCloseTo(1, within(1e-9));
      worst =
          Math.max(
              worst,
              Math.abs(states.get(1).mean() - exact.marginals().get(v).get(1).mean())
                  / states.get(1).mcse());
    }
    return worst;
  }

  private static Options withoutElimination() {
    return new Options().seed(3).memory(10_000);
  }

  @Test
  void autoMovesBlocksWhereTheLadderIsHopelessAndStillWarns() {
    Result exact = exactly(loci(1));
    Result found = Sojourn.sample(loci(1), withoutElimination().steps(400));
    assertThat(found.sampler()).isEqualTo(SamplerKind.BLOCK);
    assertThat(found.notes()).noneMatch(note -> note.contains("moved to the ladder"));
    assertThat(found.findings()).anyMatch(Code.HIDDEN_MODE::is);
    assertThat(found.unseenBound()).isNull();
    assertThat(worstScore(found, exact, SIDE * SIDE)).isLessThan(5);
  }

  @Test
  @Tag("slow")
  void tiedSetsGiveTheExactMarginalsAndAWrongBetaShows() {
    Result exact = exactly(loci(1));
    Options blocks = new Options().sampler(SamplerKind.BLOCK).seed(1).steps(4000);
    assertThat(worstScore(Sojourn.sample(loci(1), blocks), exact, SIDE * SIDE)).isLessThan(5);
    assertThat(worstScore(Sojourn.sample(loci(1.1), blocks), exact, SIDE * SIDE)).isGreaterThan(5);
  }

  @Test
  void autoKeepsALadderThatCanMakeItsRoundTrips() {
    Result found = Sojourn.sample(loci(1), withoutElimination().steps(5000));
    assertThat(found.roundTrips()).isGreaterThan(100);
    assertThat(found.findings()).noneMatch(Code.HIDDEN_MODE::is);
  }

  @Test
  @Tag("slow")
  void autoGivesLogZByALadderThatKeepsTheZeros() {
    Result exact = exactly(loci(1));
    Result found = Sojourn.sample(loci(1), withoutElimination().logZ(true).steps(300));
    assertThat(found.sampler()).isEqualTo(SamplerKind.BLOCK);
    assertThat(found.logZMcse()).isLessThan(0.2);
    assertThat(found.logZ()).isCloseTo(exact.logZ(), within(4 * found.logZMcse()));
    assertThat(worstScore(found, exact, SIDE * SIDE)).isLessThan(5);
  }

  @Test
  void blocksThatHoldMostDiseasesSampleAndFindTheBestDiagnosis() {
    Target target = diagnosis();
    BlockPool pool = BlockPool.of(target.density(), Deadline.none());
    assertThat(pool.hasTiedSets()).isFalse();
    assertThat(pool.freeShare).isLessThan(1);
    Result exact = exactly(target);
    Result found =
        Sojourn.sample(target, new Options().sampler(SamplerKind.BLOCK).seed(1).steps(2000));
    assertThat(found.findings()).anyMatch(Code.SPLIT_SUPPORT::is);
    assertThat(worstScore(found, exact, 18)).isLessThan(5);

    BlockMover mover = BlockMover.forSearch(pool, new Randomness(1, 0), Deadline.none());
    int[] values = new int[pool.variables()];
    pool.read(target.density().firstState(), values);
    for (int move = 0; move < 400; move++) {
      mover.maximise(values);
    }
    assertThat(-pool.logF(values)).isCloseTo(exact.best().energy(), within(1e-9));
  }

  @Property(tries = 60, seed = "38")
  void theAllowedStatesAreCountedAsByEnumeration(@ForAll long seed) {
    UniformRandomProvider random = new Randomness(seed, 0).source();
    int[] states = random.ints(9, 2, 4).toArray();
    FactorGraph graph = new FactorGraph(states);
    FactorGraph zeros = new FactorGraph(states);
    for (int k = 0; k < 9; k++) {
      int[] scope =
          random.ints(0, 9).distinct().limit(k == 0 ? 3 : 1 + random.nextInt(3)).toArray();
      double[] weights =
          random
              .doubles(Arrays.stream(scope).map(v -> states[v]).reduce(1, (a, b) -> a * b), 0.1, 2)
              .toArray();
      if (k < 3) {
        weights[1 + random.nextInt(weights.length - 1)] = 0;
      }
      graph.addFactor(scope, weights);
      zeros.addFactor(scope, Arrays.stream(weights).map(Math::signum).toArray());
    }
    BlockPool pool = BlockPool.of(graph.at(1).density(), Deadline.none());
    int[] values = new int[states.length];
    long allowed = 0;
    for (int v = 0; v < values.length; ) {
      allowed += Double.isFinite(pool.logF(values)) ? 1 : 0;
      for (v = 0; v < values.length && ++values[v] == pool.problem.states()[v]; v++) {
        values[v] = 0;
      }
    }
    assertThat(BlockMover.logOfAllowedStates(pool))
        .isCloseTo(Math.log(allowed), within(1e-9))
        .isCloseTo(exactly(zeros.at(1)).logZ(), within(1e-9));
  }

  @Test
  void aStateThatNoDrawTookKeepsItsConditionalProbability() {
    FactorGraph graph = new FactorGraph(3);
    graph.addFactor(new int[] {0}, new double[] {1, 1e-7, 1});
    Result found =
        Sojourn.sample(graph.at(1), new Options().sampler(SamplerKind.BLOCK).seed(1).steps(100));
    assertThat(found.marginals().get(0).get(1).mean()).isCloseTo(1e-7 / (2 + 1e-7), within(1e-15));
    assertThat(found.marginals().get(0).stream().mapToDouble(Estimate::mean).sum())
        .isCloseTo(1, within(1e-12));
  }

  @ParameterizedTest
  @EnumSource(names = {"ON", "OFF"})
  void aSavedRunEndsAsItWouldHave(Temper temper) throws IOException {
    Options options =
        new Options()
            .sampler(SamplerKind.BLOCK)
            .temper(temper)
            .seed(1)
            .chains(2)
            .steps(temper == Temper.ON ? 40 : 400);
    try (Run first = new Run(loci(1), options);
        Run second = new Run(loci(1), options)) {
      while (!first.hasResult()) {
        first.advance();
      }
      assertThat(first.isDone()).isFalse();
      ByteArrayOutputStream saved = new ByteArrayOutputStream();
      first.save(new DataOutputStream(saved));
      second.restore(new DataInputStream(new ByteArrayInputStream(saved.toByteArray())));
      while (!first.isDone()) {
        first.advance();
        second.advance();
      }
      assertThat(second.result().marginals().toString())
          .isEqualTo(first.result().marginals().toString());
    }
  }

  @Test
  void makingBlocksEndsAtTheDeadlineAndASearchGoesOnWithout() {
    Deadline passed = Deadline.none().at(0);
    assertThatThrownBy(() -> BlockPool.of(loci(1).density(), passed))
        .isInstanceOf(Deadline.Passed.class);
    assertThat(
            Minimizer.minimize(loci(1), new MinimizeOptions().seconds(0.01).target(1e9))
                .best()
                .energy())
        .isFinite();
  }
}
