package org.sojourn.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.sojourn.Finding;
import org.sojourn.density.Layout;
import org.sojourn.kernel.random.Randomness;

/**
 * Fits small, awkward tables by the exact and by the sampled path. The exact fit must be the top of
 * a likelihood that is summed here. The sampled fit must agree with it, or warn.
 */
class FitCrossCheckTest {
  /** The most that Monte Carlo error may move a weight, in its own standard errors. */
  private static final double MOST_ERRORS = 0.5;

  private record Table(int[][] rows, double l2) {
    static Table numbered(long number) {
      Randomness random = new Randomness(number, 0);
      int units = 3 + random.below(4);
      double[] rates =
          DoubleStream.generate(() -> new double[] {0.03, 0.1, 0.5, 0.92}[random.below(4)])
              .limit(units)
              .toArray();
      double missing = number % 4 == 3 ? 0.15 : 0;
      int[][] rows = new int[400 + random.below(2000)][units];
      for (int[] row : rows) {
        double shared = random.uniform() < 0.15 ? 2 : 0.8;
        Arrays.setAll(row, i -> random.uniform() < Math.min(0.95, shared * rates[i]) ? 1 : 0);
        // The second unit never fires with the first, always does, or is left alone.
        row[1] = row[0] == 1 && number % 3 < 2 ? (int) (number % 3) : row[1];
        Arrays.setAll(row, i -> random.uniform() < missing ? Network.MISSING : row[i]);
      }
      return new Table(rows, number % 5 == 0 ? 2 : 0.1);
    }

    Fit fit(boolean exactly, double penalty) {
      return Fitting.run(
          Layout.numbered(rows[0].length), rows, new FitOptions().l2(penalty).threads(1), exactly);
    }

    /** With one weight moved. */
    double objective(Network network, int i, int j, double change) {
      double[][] weights =
          Arrays.stream(network.weights()).map(double[]::clone).toArray(double[][]::new);
      weights[i][j] += change;
      weights[j][i] += change;
      return rows.length
              * LearningTest.logLikelihood(
                  new Network(Family.BINARY, network.labels(), weights, network.biases(), 0, 0, 1),
                  rows)
          - l2
              / 4
              * Arrays.stream(weights)
                  .flatMapToDouble(Arrays::stream)
                  .map(weight -> weight * weight)
                  .sum();
    }
  }

  private static List<String> disagreements(Fit exact, Fit sampled) {
    List<String> found = new ArrayList<>();
    for (int i = 0; i < exact.biasErrors().length; i++) {
      for (int j = 0; j < i; j++) {
        double error = exact.weightErrors()[i][j];
        double gap = sampled.network().weights()[i][j] - exact.network().weights()[i][j];
        double ratio = sampled.weightErrors()[i][j] / error;
        // Near the limit of what is called undetermined, either path may withhold an error.
        if (Math.abs(gap) > MOST_ERRORS * error
            || Math.abs(Math.log(ratio)) > 0.25
            || (Double.isNaN(ratio) && (error < 1 || sampled.weightErrors()[i][j] < 1))) {
          found.add(
              "Weight %d, %d is off by %.3f, and its error is %.3f for %.3f."
                  .formatted(i, j, gap, sampled.weightErrors()[i][j], error));
        }
      }
    }
    return found;
  }

  private static void check(LongStream numbers) {
    long[] all = numbers.toArray();
    int unconverged = 0;
    for (long number : all) {
      Table table = Table.numbered(number);
      Fit exact = table.fit(true, table.l2);
      assertThat(exact.converged()).as("table %d", number).isTrue();
      for (int i = 1; i < exact.biasErrors().length; i++) {
        double slope =
            (table.objective(exact.network(), i, 0, 1e-4)
                    - table.objective(exact.network(), i, 0, -1e-4))
                / 2e-4;
        assertThat(slope).as("table %d", number).isCloseTo(0, within(1e-3));
      }
      Fit sampled = table.fit(false, table.l2);
      unconverged += sampled.converged() ? 0 : 1;
      assertThat(sampled.converged() ? disagreements(exact, sampled) : List.of())
          .as("table %d", number)
          .isEmpty();
    }
    assertThat(unconverged).isLessThanOrEqualTo(all.length / 8);
  }

  @Test
  void theTwoPathsGiveTheSameWeightsAndErrors() {
    check(LongStream.range(0, 6));
  }

  @Tag("slow")
  @Test
  void soTheyDoOnManyMoreTables() {
    check(LongStream.range(6, 46));
  }

  @Test
  void aStrongInhibitionThatIsCutShortWouldShow() {
    Table table = Table.numbered(6);
    assertThat(disagreements(table.fit(true, 0.1), table.fit(false, 1))).isNotEmpty();
  }

  @Test
  void withNoPenaltyUnitsThatNeverFireTogetherHaveNoErrorByEitherPath() {
    for (boolean exactly : new boolean[] {true, false}) {
      Fit fit = Table.numbered(6).fit(exactly, 0);
      assertThat(fit.weightErrors()[1][0]).isNaN();
      assertThat(fit.findings()).extracting(Finding::code).contains("undetermined");
    }
  }
}
