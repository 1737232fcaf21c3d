package org.sojourn.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WorkersTest {
  private final AtomicInteger calls = new AtomicInteger();

  private int counted(int result) {
    calls.incrementAndGet();
    return result;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void eachTaskRunsOnceAndResultsKeepTheirOrder(int threads) {
    try (Workers workers = new Workers(threads)) {
      assertThat(workers.map(1000, this::counted))
          .isEqualTo(IntStream.range(0, 1000).boxed().toList());
    }
    assertThat(calls).hasValue(1000);
  }

  @Test
  void theCallerIsOneOfTheThreads() {
    Phaser together = new Phaser(3);
    try (Workers workers = new Workers(3)) {
      List<Thread> threads =
          workers.map(
              30,
              i -> {
                together.arriveAndAwaitAdvance();
                return Thread.currentThread();
              });
      assertThat(threads.stream().distinct()).hasSize(3).contains(Thread.currentThread());
    }
  }

  @Test
  void theFirstFailureIsPassedOnAndNoLaterTaskStarts() {
    Phaser together = new Phaser(2);
    try (Workers workers = new Workers(2)) {
      assertThatThrownBy(
              () ->
                  workers.map(
                      1000,
                      i -> {
                        together.arriveAndAwaitAdvance();
                        throw new ArithmeticException("task " + counted(i));
                      }))
          .isInstanceOf(ArithmeticException.class)
          .hasMessage("task 0");
    }
    assertThat(calls).hasValueLessThanOrEqualTo(2);
  }

  @Test
  void anInterruptionReachesTheHelpersAndTheCallWaitsForThem() {
    Thread caller = Thread.currentThread();
    Phaser together = new Phaser(3);
    try (Workers workers = new Workers(3)) {
      workers.forEach(
          3,
          i -> {
            together.arriveAndAwaitAdvance();
            if (Thread.currentThread().equals(caller)) {
              caller.interrupt();
            }
            while (!Thread.currentThread().isInterrupted()) {
              Thread.onSpinWait();
            }
            counted(i);
          });
      assertThat(calls).hasValue(3);
    }
    assertThat(Thread.interrupted()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anInterruptedCallerStopsAndStaysInterrupted(int threads) {
    try (Workers workers = new Workers(threads)) {
      Thread.currentThread().interrupt();
      assertThatThrownBy(() -> workers.map(10, this::counted))
          .isInstanceOf(IllegalStateException.class);
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(calls).hasValue(0);
  }
}
