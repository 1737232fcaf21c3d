package org.sojourn.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.sojourn.density.Layout;
import org.sojourn.kernel.random.Randomness;

/** On made-up spikes, in which all units fire more often during bursts. */
class SparseFitTest {
  private static final int UNITS = 22;
  private static final List<String> LABELS = Layout.labels(UNITS, i -> "n" + i);

  private static int[][] spikes() {
    Randomness random = new Randomness(1, 0);
    return DoubleStream.generate(() -> random.uniform() < 0.1 ? 0.15 : 0.015)
        .limit(20_000)
        .mapToObj(
            rate ->
                IntStream.range(0, UNITS)
                    .map(i -> random.uniform() < rate * (0.6 + 0.04 * i) ? 1 : 0)
                    .toArray())
        .toArray(int[][]::new);
  }

  /**
   * From the network's moments by a plain sum over its states, and the data's covariance written
   * out.
   */
  private static double epsilon(Network network, int[][] rows) {
    int size = UNITS * (UNITS + 1) / 2;
    double[] model = new double[size];
    double total = 0;
    int[] places = new int[size];
    double[] parameters = network.parameters();
    for (int state = 0; state < 1 << UNITS; state++) {
      int count = places(state, places);
      double log = 0;
      for (int k = 0; k < count; k++) {
        log += parameters[places[k]];
      }
      double weight = Math.exp(log);
      total += weight;
      for (int k = 0; k < count; k++) {
        model[places[k]] += weight;
      }
    }
    double[] means = new double[size];
    DMatrixRMaj covariance = new DMatrixRMaj(size, size);
    DMatrixRMaj gradient = new DMatrixRMaj(size, 1);
    DMatrixRMaj solved = new DMatrixRMaj(size, 1);
    for (int[] row : rows) {
      int count = places(IntStream.range(0, UNITS).map(i -> row[i] << i).sum(), places);
      for (int k = 0; k < count * count; k++) {
        covariance.add(places[k / count], places[k % count], 1.0 / rows.length);
      }
    }
    Arrays.setAll(means, k -> covariance.get(k, k));
    for (int a = 0; a < size; a++) {
      gradient.set(
          a, means[a] - model[a] / total - (a < UNITS ? 0 : 0.1 * parameters[a] / rows.length));
      for (int b = 0; b < size; b++) {
        covariance.add(
            a, b, (a != b ? 0 : a < UNITS ? 1.0 : 1.1) / rows.length - means[a] * means[b]);
      }
    }
    CommonOps_DDRM.solve(covariance, gradient, solved);
    return Math.sqrt(rows.length * CommonOps_DDRM.dot(gradient, solved) / size);
  }

  /**
   * Lists the statistics that are 1 in the state with these bits, and returns how many there are.
   */
  private static int places(int state, int[] places) {
    int count = 0;
    for (int rest = state; rest != 0; rest &= rest - 1) {
      int i = Integer.numberOfTrailingZeros(rest);
      places[count++] = i;
      for (int earlier = state ^ rest; earlier != 0; earlier &= earlier - 1) {
        places[count++] = UNITS + i * (i - 1) / 2 + Integer.numberOfTrailingZeros(earlier);
      }
    }
    return count;
  }

  @Tag("slow")
  @Test
  void theFitEndsWithinTheDatasOwnErrorAndSaysHowClose() {
    int[][] rows = spikes();
    Fit fit = Learning.fit(LABELS, rows, new FitOptions());
    assertThat(fit.converged()).isTrue();
    assertThat(epsilon(fit.network(), rows)).isLessThan(1).isCloseTo(fit.distance(), within(0.3));
    assertThat(Learning.fit(LABELS, rows, new FitOptions().threads(1)).network().weights())
        .isDeepEqualTo(fit.network().weights());
  }

  @Test
  void aFitThatIsStoppedGivesANetworkThatHasNotConverged() {
    int[][] rows = spikes();
    AtomicInteger steps = new AtomicInteger();
    Fit fit =
        Learning.fit(
            LABELS,
            rows,
            new FitOptions()
                .progress(step -> steps.incrementAndGet())
                .stopWhen(() -> steps.get() > 0));
    assertThat(fit.converged()).isFalse();
    assertThat(fit.notes()).anyMatch(note -> note.contains("stopped"));
  }
}
