package org.sojourn.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sojourn.Deadline;
import org.sojourn.Finding;
import org.sojourn.minimize.MinimizeOptions;
import org.sojourn.minimize.Minimizer;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.Target;

/**
 * Every phase asks the deadline. These count the calls to a user's function that come after the run
 * was cancelled or its time was up, so that they do not depend on the machine's speed.
 */
class DeadlineTest {
  private static final int BITS = 300;

  private final AtomicLong calls = new AtomicLong();

  private Target counted() {
    return Target.ofLogRatio(
        BITS,
        1,
        (y, i) -> {
          calls.incrementAndGet();
          return 0.5 * (i > 0 ? y[i - 1] : 0) + 0.5 * (i + 1 < BITS ? y[i + 1] : 0) - 0.4;
        });
  }

  @ParameterizedTest
  @CsvSource({"AUTO, 100000", "ON, 100000", "ON, 1000000"})
  void aCancelledPilotOrTuningEndsWithinARound(Temper temper, long cancelAt) {
    Options options =
        new Options().temper(temper).threads(1).stopWhen(() -> calls.get() > cancelAt);
    assertThatThrownBy(() -> Sojourn.sample(counted(), options))
        .isInstanceOf(Deadline.Passed.class);
    assertThat(calls.get() - cancelAt).isLessThan(100 * BITS * 2);
  }

  @Test
  void aCancelledSearchEndsWithinAFewSweeps() {
    Minimizer.minimize(
        counted(),
        new MinimizeOptions()
            .seconds(600)
            .keep(50)
            .threads(1)
            .stopWhen(() -> calls.get() > 100_000));
    assertThat(calls.get() - 100_000).isLessThan(100 * BITS);
  }

  /** The function costs thousands of times what was counted, so a default run would take hours. */
  @Test
  void aSlowFunctionIsNotAskedForAWholePilotOrRound() {
    Target slow =
        Target.ofLogRatio(
            6,
            1,
            (y, i) -> {
              calls.incrementAndGet();
              LockSupport.parkNanos(1_000_000);
              return 0.1;
            });
    Result result = Sojourn.sample(slow, new Options().seconds(0.5).threads(1));
    assertThat(result.steps()).isPositive();
    assertThat(calls.get()).isLessThan(3000);
  }

  @Test
  void aRunDoesNotWaitOnAWarningThatNoLengthCanCure() {
    FactorGraph graph = new FactorGraph(3, 3);
    graph.addFactor(new int[] {0, 1}, new double[] {0, 1, 1, 1, 0, 1, 1, 1, 0});
    Result result =
        Sojourn.sample(graph.at(1), new Options().walkers(1).temper(Temper.OFF).observe());
    assertThat(result.findings())
        .filteredOn(Finding::warns)
        .extracting(Finding::code)
        .containsExactly("split_support");
    assertThat(result.steps()).isLessThan(10_000_000);
  }
}
