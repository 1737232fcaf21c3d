package org.sojourn.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Length;
import org.sojourn.plan.Pace;
import org.sojourn.plan.Schedule;

class StoppingTest {
  /**
   * Returns the steps at which a run stops, if it is looked at every hundred. A default run has a
   * thousand.
   */
  private static long stopsAt(
      Pace.Ending ending,
      OptionalDouble minEss,
      java.util.function.LongFunction<Stopping.Reading> reading) {
    Length length =
        new Length(
            OptionalLong.empty(),
            OptionalLong.empty(),
            OptionalDouble.empty(),
            minEss,
            OptionalInt.empty());
    Stopping stopping =
        new Stopping(Schedule.of(new Pace(1e5, 1000, 100, 0, ending), length), length);
    long steps = 0;
    while (!stopping.isMet(steps)) {
      long now = steps += 100;
      stopping.look(now, () -> reading.apply(now));
    }
    return steps;
  }

  @Test
  void anEssMustStillHoldWhenTheRunIsHalfAsLongAgain() {
    assertThat(
            stopsAt(
                Pace.Ending.BY_SIZE,
                OptionalDouble.of(5000),
                steps -> new Stopping.Reading(steps, false)))
        .isBetween(7500L, 9100L);
  }

  @Test
  void aLuckyFigureDoesNotStopARun() {
    assertThat(
            stopsAt(
                Pace.Ending.WHEN_TRUSTED,
                OptionalDouble.empty(),
                steps -> new Stopping.Reading(500, steps < 300 || steps > 4000)))
        .isBetween(6000L, 7400L);
  }

  @Test
  void aRunThatIsNeverTrustedOrIsStuckGivesUp() {
    assertThat(
            stopsAt(
                Pace.Ending.WHEN_TRUSTED,
                OptionalDouble.empty(),
                steps -> new Stopping.Reading(500, false)))
        .isEqualTo((long) (Budgets.WAIT_FOR_TRUST / 1e5));
    assertThat(
            stopsAt(
                Pace.Ending.BY_SIZE,
                OptionalDouble.of(100),
                steps -> new Stopping.Reading(4, false)))
        .isBetween(30_000L, 31_000L);
  }

  @Test
  void aLaddersEssCountsOnlyWithACleanVerdict() {
    assertThat(
            stopsAt(
                Pace.Ending.ONLY_WHEN_TRUSTED,
                OptionalDouble.of(10),
                steps -> new Stopping.Reading(500, steps > 9000)))
        .isGreaterThan(13_500L);
  }
}
