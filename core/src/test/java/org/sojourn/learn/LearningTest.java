package org.sojourn.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.sojourn.density.Layout;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.run.Options;
import org.sojourn.run.Sojourn;
import org.sojourn.stats.Estimate;
import org.sojourn.target.Target;

/** Fits reach what the data hold. */
public class LearningTest {

  /** A binary network's log likelihood per row, with missing cells and hidden units summed out. */
  public static double logLikelihood(Network network, int[][] rows) {
    int units = network.biases().length;
    double[] f =
        IntStream.range(0, 1 << units)
            .mapToDouble(
                state ->
                    Math.exp(
                        IntStream.range(0, units)
                            .filter(i -> (state >> i & 1) == 1)
                            .mapToDouble(
                                i ->
                                    network.biases()[i]
                                        + IntStream.range(0, i)
                                            .mapToDouble(
                                                j -> (state >> j & 1) * network.weights()[i][j])
                                            .sum())
                            .sum()))
            .toArray();
    double total = Arrays.stream(f).sum();
    return Arrays.stream(rows)
        .mapToDouble(
            row -> {
              int seen = IntStream.range(0, row.length).map(i -> row[i] >= 0 ? 1 << i : 0).sum();
              int ones = IntStream.range(0, row.length).map(i -> row[i] == 1 ? 1 << i : 0).sum();
              return Math.log(
                  IntStream.range(0, f.length)
                          .filter(state -> (state & seen) == ones)
                          .mapToDouble(state -> f[state])
                          .sum()
                      / total);
            })
        .average()
        .orElseThrow();
  }

  @Tag("slow")
  @Test
  void sparseCorrelatedCountsStopShortOfARunawayModeAndSaySo() {
    Randomness random = new Randomness(1, 0);
    int[][] rows =
        DoubleStream.generate(() -> 0.03 * Math.exp(0.8 * random.gaussian()))
            .limit(20_000)
            .mapToObj(
                rate ->
                    IntStream.range(0, 20)
                        .map(
                            i ->
                                (int)
                                    DoubleStream.iterate(
                                            random.exponential(),
                                            time -> time < rate,
                                            time -> time + random.exponential())
                                        .count())
                        .toArray())
            .toArray(int[][]::new);
    Fit fit = Learning.fit(Layout.labels(20, i -> "n" + i), rows, new FitOptions());
    assertThat(fit.converged()).isFalse();
    assertThat(fit.notes()).anyMatch(note -> note.contains("runaway"));
    assertThat(
            Sojourn.sample(fit.network().target(), new Options().chains(1).steps(50_000))
                .estimates())
        .allMatch(unit -> unit.mean() < 0.1);
  }

  @Test
  void hiddenUnitsLearnWhatPairsCannot() {
    Randomness random = new Randomness(1, 0);
    // Half the rows are nearly silent, and half are coin tosses.
    int[][] rows =
        IntStream.range(0, 600)
            .mapToObj(
                r ->
                    IntStream.range(0, 8)
                        .map(i -> random.uniform() < (r % 2 == 0 ? 0.03 : 0.5) ? 1 : 0)
                        .toArray())
            .toArray(int[][]::new);
    List<String> labels = Layout.labels(8, i -> "v" + i);
    double pairs = logLikelihood(Learning.fit(labels, rows, new FitOptions()).network(), rows);
    assertThat(
            logLikelihood(Learning.fit(labels, rows, new FitOptions().hidden(2)).network(), rows))
        .isGreaterThan(pairs + 0.05);
  }

  @Test
  void largeCountsAndConstantColumnsGetSoundDefaults() {
    IntArrayList counts = new IntArrayList();
    Sojourn.sample(
        Target.poisson(12),
        new Options()
            .chains(1)
            .steps(2000)
            .drawCount(2000)
            .draws((chain, values, energy) -> counts.add(values[0])));
    int[][] rows =
        IntStream.range(0, 1000)
            .mapToObj(r -> new int[] {counts.getInt(r), 0, counts.getInt(1000 + r)})
            .toArray(int[][]::new);
    Fit fit = Learning.fit(List.of("a", "b", "c"), rows, new FitOptions());
    assertThat(fit.converged()).isTrue();
    assertThat(fit.notes())
        .hasSize(2)
        .anyMatch(note -> note.contains("refractory"))
        .anyMatch(note -> note.contains("'b' is constant"));
    List<Estimate> means =
        Sojourn.sample(fit.network().target(), new Options().steps(20_000)).estimates();
    assertThat(means.get(0).mean())
        .isCloseTo(
            Arrays.stream(rows).mapToInt(row -> row[0]).average().orElseThrow(),
            within(Math.sqrt(12 / 1000.0)));
    assertThat(means.get(1).mean()).isLessThan(0.002);
    assertThatThrownBy(() -> Learning.fit(List.of("a", "b", "c"), rows, new FitOptions().a1(1)))
        .hasMessageContaining("too large for the refractory term");
  }
}
