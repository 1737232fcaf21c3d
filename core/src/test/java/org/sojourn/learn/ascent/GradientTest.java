package org.sojourn.learn.ascent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.sojourn.density.Layout;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.learn.Family;
import org.sojourn.learn.Learning;
import org.sojourn.learn.Network;
import org.sojourn.learn.Posterior;
import org.sojourn.target.PaperWeights;

class GradientTest {
  private static final int REPEATS = 24;
  private static final int[][] ROWS = {{1, 0, 1}, {0, -1, 1}, {-1, -1, 0}, {1, 1, 0}};

  private static Network network(Family family, int hidden, double scale) {
    int units = 3 + hidden;
    double[][] weights = PaperWeights.forNeural(units).weights();
    for (int i = 0; i < units; i++) {
      weights[i][i] = family == Family.BINARY ? 0 : weights[i][i];
    }
    double[] biases =
        IntStream.range(0, units)
            .mapToDouble(i -> scale * (family == Family.BINARY ? 1 - 0.8 * i : 1.5 + 0.3 * i))
            .toArray();
    return new Network(
        family, Layout.labels(units, Integer::toString), weights, biases, hidden, 0, 1);
  }

  /** E[(y, 1)(y, 1)ᵀ] given a row, by enumeration. */
  private static double[][] exact(Network network, int[] row) {
    int units = network.biases().length;
    int base = network.family() == Family.BINARY ? 2 : 6;
    double[][] moments = Triangle.zeros(units);
    for (int state = 0; state < Math.pow(base, units); state++) {
      int code = state;
      double[] y =
          IntStream.rangeClosed(0, units)
              .mapToDouble(i -> i == units ? 1 : code / (int) Math.pow(base, i) % base)
              .toArray();
      double log = 0;
      for (int i = 0; i < units; i++) {
        log +=
            y[i]
                * (network.biases()[i]
                    + (Dense.dot(network.weights()[i], y) - network.weights()[i][i]) / 2);
        log -=
            base == 2
                ? 0
                : Math.exp(y[i]) / (Math.E - 1)
                    + IntStream.rangeClosed(1, (int) y[i]).mapToDouble(Math::log).sum();
      }
      if (IntStream.range(0, row.length).allMatch(i -> row[i] < 0 || row[i] == y[i])) {
        Triangle.addOuter(moments, Math.exp(log), y);
      }
    }
    return Triangle.add(Triangle.zeros(units), 1 / moments[units][units], moments);
  }

  private static double largestGradientScore(Network sampled, Network truth) {
    int units = truth.biases().length;
    double[][] gradient = Triangle.add(Triangle.zeros(units), -1, exact(truth, new int[0]));
    Arrays.stream(ROWS)
        .forEach(row -> Triangle.add(gradient, 1.0 / ROWS.length, exact(truth, row)));
    MomentSampler replica = new MomentSampler(sampled, ROWS, new Randomness(1, 0));
    List<double[][]> errors =
        Stream.generate(() -> replica.sample(sampled.target().density(), 100_000, 1))
            .limit(REPEATS)
            .map(
                sample ->
                    Triangle.add(
                        Triangle.combine(1, sample.clamped(), -1, sample.free()), -1, gradient))
            .toList();
    double largest = 0;
    for (int i = 0; i <= units; i++) {
      for (int j = 0; j <= Math.min(i, units - 1); j++) {
        double sum = 0;
        double squares = 0;
        for (double[][] error : errors) {
          sum += error[i][j];
          squares += error[i][j] * error[i][j];
        }
        largest =
            Math.max(
                largest,
                Math.abs(sum)
                    / Math.sqrt((squares - sum * sum / REPEATS) * REPEATS / (REPEATS - 1)));
      }
    }
    return largest;
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"BINARY,0", "BINARY,2", "COUNTS,0", "COUNTS,1"})
  void theSampledGradientIsTheExactOneAndATwoPercentErrorShows(Family family, int hidden) {
    assertThat(largestGradientScore(network(family, hidden, 1), network(family, hidden, 1)))
        .isLessThan(4.8);
    assertThat(largestGradientScore(network(family, hidden, 1.02), network(family, hidden, 1)))
        .isGreaterThan(4.8);
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void clampedPosteriorsMatchEnumeration(Family family) {
    Network network = network(family, 2, 1);
    Posterior posterior = Learning.infer(network, ROWS, 1);
    for (int r = 0; r < ROWS.length; r++) {
      double[] means = exact(network, ROWS[r])[5];
      for (int unit = 0; unit < 5; unit++) {
        assertThat(posterior.errors()[r][unit]).isLessThan(0.01);
        assertThat(posterior.means()[r][unit])
            .isCloseTo(means[unit], within(1e-12 + 5 * posterior.errors()[r][unit]));
      }
    }
  }
}
