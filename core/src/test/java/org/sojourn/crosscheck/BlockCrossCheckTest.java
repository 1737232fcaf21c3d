package org.sojourn.crosscheck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.Deadline;
import org.sojourn.exact.BlockMover;
import org.sojourn.exact.BlockPool;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.minimize.MinimizeOptions;
import org.sojourn.minimize.Minimizer;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.run.Temper;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.stats.Estimate;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;

/** Graphs that are too wide for one block, with zeros and soft evidence, against brute force. */
class BlockCrossCheckTest {
  private static final int SIZE = 13;

  private record Table(int[] scope, double[] weights) {}

  /** Every pair has a table, and some triples have one with zeros. */
  private static final class Graph {
    final int[] states;
    final List<Table> tables = new ArrayList<>();
    final Map<Integer, double[]> likelihoods = new HashMap<>();
    final double[][] marginals;
    double logZ;
    double highest = Double.NEGATIVE_INFINITY;

    /** A huge table and its inverse cancel, and push the products past what a double holds. */
    Graph(long seed, boolean huge) {
      UniformRandomProvider random = new Randomness(seed, 0).source();
      states = IntStream.range(0, SIZE).map(v -> v < 2 ? 3 : 2).toArray();
      for (int v = 0; v < SIZE; v++) {
        for (int u = 0; u < v; u++) {
          tables.add(
              new Table(
                  new int[] {u, v},
                  random.doubles(states[u] * states[v]).map(x -> Math.exp(1.5 * x)).toArray()));
        }
      }
      for (int k = 0; k < seed % 3; k++) {
        int[] scope = random.ints(2, SIZE).distinct().limit(3).toArray();
        tables.add(
            new Table(
                scope,
                IntStream.range(0, 8)
                    .mapToDouble(entry -> entry == 3 || entry == 5 ? 0 : 1)
                    .toArray()));
      }
      for (int k = 0; huge && k < 4; k++) {
        tables.add(new Table(new int[] {5}, new double[] {1, k < 2 ? 1e-200 : 1e200}));
      }
      likelihoods.put(0, new double[] {0.1, seed % 2, 2});
      likelihoods.put(7, random.doubles(2).toArray());
      marginals = Arrays.stream(states).mapToObj(double[]::new).toArray(double[][]::new);
      visit(new int[SIZE], 0);
      double total = Arrays.stream(marginals[0]).sum();
      logZ = Math.log(total);
      Arrays.stream(marginals).forEach(row -> Arrays.setAll(row, state -> row[state] / total));
    }

    private void visit(int[] values, int variable) {
      if (variable < SIZE) {
        for (values[variable] = 0; values[variable] < states[variable]; values[variable]++) {
          visit(values, variable + 1);
        }
        return;
      }
      double log = Math.log(likelihoods.get(0)[values[0]] * likelihoods.get(7)[values[7]]);
      for (Table table : tables) {
        int entry = 0;
        for (int v : table.scope) {
          entry = entry * states[v] + values[v];
        }
        log += Math.log(table.weights[entry]);
      }
      highest = Math.max(highest, log);
      for (int v = 0; v < SIZE; v++) {
        marginals[v][values[v]] += Math.exp(log);
      }
    }

    Target target(double beta) {
      FactorGraph graph = new FactorGraph(states);
      tables.forEach(table -> graph.addFactor(table.scope, table.weights));
      return graph.at(beta).withLikelihoods(likelihoods);
    }

    /** The z-scores of the marginals that are not rare. */
    double[] scores(Result result) {
      DoubleArrayList scores = new DoubleArrayList();
      for (int v = 0; v < SIZE; v++) {
        for (int state = 1; state < states[v]; state++) {
          Estimate found = result.marginals().get(v).get(state);
          if (Math.abs(marginals[v][state] - 0.5) < 0.49) {
            scores.add((found.mean() - marginals[v][state]) / found.mcse());
          } else {
            assertThat(found.mean()).isCloseTo(marginals[v][state], within(0.01));
          }
        }
      }
      return scores.toDoubleArray();
    }
  }

  private static Options blocks(long seed) {
    return new Options().sampler(SamplerKind.BLOCK).seed(seed).steps(2500);
  }

  @Test
  void blocksAndSoftEvidenceGiveTheEnumeratedAnswer() {
    DoubleArrayList scores = new DoubleArrayList();
    for (long seed = 0; seed < 6; seed++) {
      Graph graph = new Graph(seed, seed == 4);
      Target target = graph.target(1);
      assertThat(BlockPool.of(target.density(), Deadline.none()).isWhole()).isFalse();
      assertThat(Sojourn.sample(target).logZ()).isCloseTo(graph.logZ, within(1e-9));
      assertThat(Minimizer.minimize(target, new MinimizeOptions()).best().energy())
          .isCloseTo(-graph.highest, within(1e-9));
      scores.addElements(scores.size(), graph.scores(Sojourn.sample(target, blocks(seed))));
    }
    assertThat(scores.doubleStream().map(Math::abs).max().orElseThrow()).isLessThan(5);
    assertThat(Math.sqrt(scores.doubleStream().map(z -> z * z).average().orElseThrow()))
        .isBetween(0.7, 1.4);
  }

  /** The first graph has no tied sets, and the second has. */
  @ParameterizedTest
  @ValueSource(ints = {3, 2})
  void blocksOnTheLadderGiveLogZ(int seed) {
    Graph graph = new Graph(seed, false);
    Result result =
        Sojourn.sample(graph.target(1), blocks(1).temper(Temper.ON).logZ(true).steps(1000));
    assertThat(result.logZ()).isCloseTo(graph.logZ, within(5 * result.logZMcse()));
    assertThat(Arrays.stream(graph.scores(result)).map(Math::abs).max().orElseThrow())
        .isLessThan(5);
  }

  @Test
  void itCatchesABetaThatIsThreePercentOff() {
    Graph graph = new Graph(0, false);
    assertThat(
            Arrays.stream(graph.scores(Sojourn.sample(graph.target(1.03), blocks(1).steps(10_000))))
                .map(Math::abs)
                .max()
                .orElseThrow())
        .isGreaterThan(5);
  }

  @Test
  void maximisingAndMergingNeverLoseAndReachTheBestState() {
    Graph graph = new Graph(5, false);
    BlockPool pool = BlockPool.of(graph.target(1).density(), Deadline.none());
    BlockMover mover = BlockMover.forSampling(pool, new Randomness(1, 0));
    int[] values = new int[pool.variables()];
    int[] best = values.clone();
    for (int move = 0; move < 60; move++) {
      mover.draw(pool.plain(), values);
      double before = pool.logF(values);
      mover.maximise(values);
      assertThat(pool.logF(values)).isGreaterThanOrEqualTo(before - 1e-9);
      double better = Math.max(pool.logF(best), pool.logF(values));
      pool.merge(best, values);
      assertThat(pool.logF(best)).isGreaterThanOrEqualTo(better - 1e-9);
    }
    assertThat(pool.logF(best)).isCloseTo(graph.highest, within(1e-9));
  }

  @Test
  void softEvidenceOnSpinsIsFreeOfBetaAndAZeroClamps() {
    Target pair = QuadraticModel.ising(3).addPair(0, 1, -1).addLinear(2, 1).at(0.5);
    Result result =
        Sojourn.sample(
            pair.withLikelihoods(Map.of(0, new double[] {1, 3}, 2, new double[] {0, 5})));
    assertThat(result.estimates().get(1).mean()).isCloseTo(0.5 * Math.tanh(0.5), within(1e-12));
    assertThat(result.logZ()).isCloseTo(Math.log(4 * 2 * Math.cosh(0.5) * 5) - 0.5, within(1e-12));
  }
}
