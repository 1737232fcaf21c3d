package org.sojourn.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.target.PaperWeights;

class BaselineTest {
  private static final int BATCHES = 50;

  @ParameterizedTest
  @ValueSource(
      strings = {"literal sk 3 1", "plain sk 3 1", "literal neural 2 1", "plain neural 2 1"})
  void baselinesMatchEnumerationAndASlightlyWrongTargetDoesNot(String name) {
    Case benchmark = Case.parse(name);
    Baseline baseline =
        name.startsWith("plain") ? new Baseline.Plain(benchmark) : new Baseline.Literal(benchmark);
    int base = name.contains("sk") ? 2 : 8;
    double[][] shares = new double[BATCHES][(int) Math.pow(base, benchmark.size())];
    for (double[] batch : shares) {
      double time = 0;
      for (int jump = 0; jump < 100_000; jump++) {
        int state = 0;
        for (int count : baseline.counts) {
          state = state * base + count;
        }
        double hold = baseline.jump();
        batch[state] += hold;
        time += hold;
      }
      double total = time;
      Arrays.setAll(batch, state -> batch[state] / total);
    }
    assertThat(largestScore(shares, exact(benchmark, base, 1))).isLessThan(4.5);
    assertThat(largestScore(shares, exact(benchmark, base, 1.02))).isGreaterThan(4.5);
  }

  private static double largestScore(double[][] shares, double[] exact) {
    return IntStream.range(0, exact.length)
        .filter(state -> exact[state] > 1e-3)
        .mapToDouble(
            state -> {
              double mean =
                  Arrays.stream(shares).mapToDouble(batch -> batch[state]).average().orElseThrow();
              double squares =
                  Arrays.stream(shares)
                      .mapToDouble(batch -> Math.pow(batch[state] - mean, 2))
                      .sum();
              return Math.abs(mean - exact[state]) / Math.sqrt(squares / BATCHES / (BATCHES - 1));
            })
        .max()
        .orElseThrow();
  }

  private static double[] exact(Case benchmark, int base, double scale) {
    PaperWeights paper = benchmark.weights();
    int size = benchmark.size();
    double[] weights =
        IntStream.range(0, (int) Math.pow(base, size))
            .mapToDouble(
                state -> {
                  int[] y =
                      IntStream.range(0, size)
                          .map(i -> state / (int) Math.pow(base, size - 1 - i) % base)
                          .toArray();
                  double log = 0;
                  for (int i = 0; i < size; i++) {
                    for (int j = 0; j < size; j++) {
                      log += scale * paper.weights()[i][j] * y[i] * y[j] / (base == 2 ? 1 : 2);
                    }
                    log +=
                        base == 2
                            ? -scale * paper.biases()[i] * y[i]
                            : (paper.biases()[i] - scale * paper.weights()[i][i] / 2) * y[i]
                                - Math.exp(y[i]) / (Math.E - 1)
                                - IntStream.rangeClosed(1, y[i]).mapToDouble(Math::log).sum();
                  }
                  return Math.exp(log);
                })
            .toArray();
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }
}
