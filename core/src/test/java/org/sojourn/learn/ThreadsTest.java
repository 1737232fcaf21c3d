package org.sojourn.learn;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sojourn.density.Layout;
import org.sojourn.kernel.random.Randomness;

class ThreadsTest {
  /** Fifty busy units have too many parameters for joint errors, so each unit's are found alone. */
  @Test
  void aFitOnOneThreadStartsNoOtherAndBorrowsNone() {
    Randomness random = new Randomness(1, 0);
    int[][] rows =
        IntStream.range(0, 300)
            .mapToObj(row -> IntStream.range(0, 50).map(unit -> random.below(2)).toArray())
            .toArray(int[][]::new);
    List<String> labels = Layout.numbered(50);
    long started = ManagementFactory.getThreadMXBean().getTotalStartedThreadCount();
    long borrowed = ForkJoinPool.commonPool().getStealCount();
    Network network =
        Learning.fit(labels, rows, new FitOptions().threads(1).stopWhen(() -> true)).network();
    Likelihood.of(network, rows, 1, 1);
    Population.of(network, rows, 1, 1);
    assertThat(ManagementFactory.getThreadMXBean().getTotalStartedThreadCount()).isEqualTo(started);
    assertThat(ForkJoinPool.commonPool().getStealCount()).isEqualTo(borrowed);
  }
}
