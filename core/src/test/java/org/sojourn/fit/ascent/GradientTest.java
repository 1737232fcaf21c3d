package org.sojourn.fit.ascent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.sojourn.Deadline;
import org.sojourn.density.Layout;
import org.sojourn.engine.Workers;
import org.sojourn.fit.FitSettings;
import org.sojourn.fit.Form;
import org.sojourn.fit.Refractory;
import org.sojourn.kernel.arrays.Dense;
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
    double[][] moments = Form.triangle(units + 1);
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
        Dense.addOuter(moments, Math.exp(log), y);
      }
    }
    return Arrays.stream(moments)
        .map(sums -> Arrays.stream(sums).map(sum -> sum / moments[units][units]).toArray())
        .toArray(double[][]::new);
  }

  private static double largestGradientScore(Network sampled, Network truth) {
    int units = truth.biases().length;
    Form form =
        new Form(
            units, truth.hidden(), truth.family() == Family.BINARY ? null : new Refractory(0, 1));
    double[] gradient = new double[form.size()];
    Dense.addScaled(gradient, -1, flat(form, exact(truth, new int[0])));
    Arrays.stream(ROWS)
        .forEach(
            row -> Dense.addScaled(gradient, 1.0 / ROWS.length, flat(form, exact(truth, row))));
    List<double[]> gaps = new ArrayList<>();
    try (Workers workers = new Workers(1)) {
      Sampled source = new Sampled(form, ROWS, new FitSettings(0, 1, 1, Deadline.none()), workers);
      source.sharpen(4, false);
      source.sharpen(3, false);
      while (gaps.size() < REPEATS) {
        gaps.addAll(
            source
                .read(form.parameters(sampled.weights(), sampled.biases()), Deadline.none())
                .gaps());
      }
    }
    double largest = 0;
    for (int k = 0; k < gradient.length; k++) {
      double sum = 0;
      double squares = 0;
      for (double[] gap : gaps) {
        sum += gap[k] - gradient[k];
        squares += Math.pow(gap[k] - gradient[k], 2);
      }
      largest =
          Math.max(
              largest,
              Math.abs(sum) / Math.sqrt((squares - sum * sum / REPEATS) * REPEATS / (REPEATS - 1)));
    }
    return largest;
  }

  private static double[] flat(Form form, double[][] products) {
    double[] moments =
        Arrays.copyOf(Arrays.copyOf(products[form.units()], form.units()), form.size());
    for (int i = 0; i < form.units(); i++) {
      for (int j = 0; j < form.weightsOf(i); j++) {
        moments[form.place(i, j)] = j < i ? products[i][j] : (products[i][i] - moments[i]) / 2;
      }
    }
    return moments;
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
