package org.sojourn.sampler.jump;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.sojourn.kernel.random.Randomness;

/** The points in the first window, oldest first, at times in (0, 1). */
public record InitialPoints(double[] times, int[] components) {
  /** Points for these counts at independent uniform times, as in equilibrium. */
  public static InitialPoints uniform(int[] counts, Randomness random) {
    IntArrayList owners = new IntArrayList();
    for (int i = 0; i < counts.length; i++) {
      for (int k = 0; k < counts[i]; k++) {
        owners.add(i);
      }
    }
    double[] times = DoubleStream.generate(random::uniform).limit(owners.size()).sorted().toArray();
    return new InitialPoints(
        times, Arrays.stream(random.permutation(owners.size())).map(owners::getInt).toArray());
  }

  /** The points of each component. */
  public int[] counts(int dimension) {
    int[] counts = new int[dimension];
    Arrays.stream(components).forEach(component -> counts[component]++);
    return counts;
  }
}
