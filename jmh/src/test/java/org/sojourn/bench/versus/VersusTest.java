package org.sojourn.bench.versus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.sojourn.bench.Case;
import org.sojourn.bench.report.VersusReport;

class VersusTest {
  /** A seed's ESS from 1,000 batches has a relative deviation of √(2/1000). */
  @Test
  void theEssOnPoissonIsTheClosedFormOfEachSampler() {
    int seeds = 6;
    double tolerance = 4 * Math.sqrt(2.0 / 1000 / seeds);
    // A window sees 2Λ jumps. The autocorrelation time is one window for point, and two otherwise.
    for (String sampler : List.of("point", "birth-death")) {
      double mean =
          LongStream.rangeClosed(1, seeds)
              .mapToDouble(seed -> Seeded.of(Case.parse(sampler + " poisson 1 10 est"), seed).ess())
              .average()
              .orElseThrow();
      assertThat(mean * 20 * (sampler.equals("point") ? 1 : 2)).isCloseTo(1, within(tolerance));
    }
  }

  private static Contest contest(double coupling, double... ess) {
    List<Seeded> seed = DoubleStream.of(ess).mapToObj(one -> new Seeded(one, 1 / one)).toList();
    // The machine's speed doubles between the rounds, and the third sampler is 2% either way.
    List<double[]> rounds =
        List.of(
            new double[] {50, 100, 49, 100, 100},
            new double[] {100, 200, 102, 200, 200},
            new double[] {50, 100, 50, 100, 100});
    return new Contest("sk", 100, coupling, rounds, Collections.nCopies(3, seed));
  }

  @Test
  void theSentenceNamesAWinnerOnlyWhereTheIntervalsDo() {
    List<Contest> contests =
        List.of(contest(1, 4, 2, 1, 1, 1), contest(2, 4, 2, 4, 1, 1), contest(3, 4, 2, 1, 9, 1));
    assertThat(contests.get(0).lead(1).mean()).isCloseTo(4, within(1e-9));
    assertThat(contests.get(0).lead(1).error()).isLessThan(1e-9);
    assertThat(contests.get(0).perSecond(0, Seeded::ess).mean()).isCloseTo(6e7, within(1.0));
    assertThat(new VersusReport(contests, List.of()).sentences().get(0))
        .isEqualTo(
            "In ESS per second, point wins on SK (β = 1); point and zanella-sqrt tie on SK (β = 2);"
                + " zanella-min wins on SK (β = 3).");
  }
}
