package org.sojourn.kernel.residuals;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.arrays.Padded;

/**
 * Has Java compile the vector passes while a table is being read. Until then they are a hundred
 * times slower, which would be half of a short run.
 */
public final class WarmUp {
  private static final int SIZE = 64;
  private static final int ROUNDS = 1500;
  private static final AtomicBoolean BEGUN = new AtomicBoolean();

  private WarmUp() {}

  /** Starts it on a thread of its own, once. */
  public static void begin() {
    if (!BEGUN.getAndSet(true)) {
      Thread thread = new Thread(WarmUp::run, "sojourn-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** The two exponents take every branch, so that no regression has the passes compiled again. */
  private static void run() {
    ResidualKernel kernel = ResidualKernel.of(Kernels.best());
    double[][] rows = new double[2 * Combination.AT_ONCE][];
    Arrays.fill(rows, Padded.filled(SIZE, 1));
    Step[] steps = {new Step(rows[0], 63, 1), new Step(rows[0], 128, 1)};
    for (Step step : steps) {
      step.before = new Residuals(SIZE);
      step.after = new Residuals(SIZE);
      step.probabilities = Padded.filled(SIZE, 0);
      step.arrivals = step.probabilities;
      step.leastVariance = 1;
    }
    for (int round = 0; round < 2 * ROUNDS; round++) {
      Step step = steps[round % 2];
      step.direction.sum(kernel, rows, rows[0], rows.length);
      step.take(kernel);
      step.racingTime = round % 2;
      ResidualKernel.run(kernel.addProbabilities(), step);
    }
  }
}
