package org.sojourn.stats;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Internal;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.ladder.Logbook;

/**
 * The log of the target's Z over the reference's, from the bridges of all chains' ladders. Its
 * error is that of the sum to first order, whose batches {@link Pool} treats as any other series.
 */
@Internal
public record LogZ(double value, @Nullable Double error) {
  /** Null if the run is too short, or its rungs too far apart, for any figure. */
  public static @Nullable LogZ of(List<Logbook> chains) {
    int batches = chains.get(0).batches();
    double[][] residuals = new double[chains.size()][batches];
    double sum = 0;
    for (int pair = 0; pair < chains.get(0).rungs() - 1; pair++) {
      sum += addSide(chains, pair, false, residuals) - addSide(chains, pair, true, residuals);
    }
    if (!Double.isFinite(sum)) {
      return null;
    }
    Estimate firstOrder =
        new Pool(Arrays.stream(residuals).<Blocks>map(Residuals::new).toList()).estimate(0);
    boolean constant = firstOrder.variance() < 1e-20 && batches > 1;
    return new LogZ(sum, constant ? Double.valueOf(0) : firstOrder.mcse());
  }

  /** Returns the log of one side's sum, and adds each batch's relative excess to its residual. */
  private static double addSide(
      List<Logbook> chains, int pair, boolean above, double[][] residuals) {
    int batches = residuals[0].length;
    double[] logs =
        IntStream.range(0, chains.size() * batches)
            .mapToDouble(k -> chains.get(k / batches).logBridge(k % batches, pair, above))
            .toArray();
    double total = Dense.logSum(logs);
    for (int k = 0; k < logs.length; k++) {
      residuals[k / batches][k % batches] +=
          (above ? -1 : 1) * (Math.exp(logs[k] - total) * logs.length - 1);
    }
    return total;
  }
}
