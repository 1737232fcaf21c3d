package org.sojourn.sampler.jump;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.density.Rates;
import org.sojourn.density.Rule;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;
import org.sojourn.target.PaperWeights;

class DriftTest {
  /** As long as any round of a run on these targets. */
  private static final int ROUND = 250_000;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void ratesAgreeWithAFreshComputation(boolean sk) {
    assertFreshAfter(5_000_000, sk);
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theyStillDoAfterAHundredMillionJumps(boolean sk) {
    assertFreshAfter(100_000_000, sk);
  }

  private static void assertFreshAfter(int jumps, boolean sk) {
    PaperWeights paper = sk ? PaperWeights.forSk(100) : PaperWeights.forNeural(100);
    int[] y = new int[100];
    Rates rates =
        (sk ? paper.sk(1) : paper.neural(1, 0, 1))
            .density()
            .newRates(Kernels.best(), y, Rule.ARRIVALS, true);
    Sampler sampler =
        new PointSampler(rates, new Randomness(1, 0), new InitialPoints(new double[0], new int[0]));
    for (int round = 0; round < jumps / ROUND; round++) {
      sampler.refresh();
      sampler.advance(ROUND, Trajectory.discarded());
    }
    for (int i = 0; i < y.length; i++) {
      double[] row = paper.weights()[i];
      double field = IntStream.range(0, y.length).mapToDouble(j -> row[j] * y[j]).sum();
      double fresh =
          sk
              ? (1 - y[i]) * Math.exp(2 * field - paper.biases()[i])
              : Math.exp(field + 5 - Math.exp(y[i]));
      assertThat(rates.rate(i)).isCloseTo(fresh, within(1e-9 * fresh));
    }
    double followed = rates.energy();
    rates.refresh();
    assertThat(followed).isCloseTo(rates.energy(), within(1e-6));
  }
}
