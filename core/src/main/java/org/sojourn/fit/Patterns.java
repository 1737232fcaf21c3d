package org.sojourn.fit;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenCustomHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Counts how often each state of a network was seen. One thread owns it. */
public final class Patterns {
  private final Object2IntLinkedOpenCustomHashMap<int[]> times =
      new Object2IntLinkedOpenCustomHashMap<>(IntArrays.HASH_STRATEGY);

  /** Each active unit, followed by its count. */
  private final int[] entries;

  private final int size;
  private int total;

  public Patterns(int size) {
    this.size = size;
    entries = new int[2 * size + 2];
  }

  public void add(int[] state) {
    int length = 0;
    for (int i = 0; i < size; i++) {
      entries[length] = i;
      entries[length + 1] = state[i];
      length += state[i] == 0 ? 0 : 2;
    }
    times.addTo(Arrays.copyOf(entries, length), 1);
    total++;
  }

  public Patterns plus(Patterns other) {
    other
        .times
        .object2IntEntrySet()
        .fastForEach(entry -> times.addTo(entry.getKey(), entry.getIntValue()));
    total += other.total;
    return this;
  }

  public int total() {
    return total;
  }

  /** The summed {@link Pattern#cost} of the distinct states. */
  public double cost() {
    return times.keySet().stream().mapToDouble(key -> Pattern.cost(size, key.length / 2)).sum();
  }

  /**
   * The distinct states. One that was seen fewer times than the thinning is kept only in
   * proportion.
   */
  public List<Pattern> thinned(double thinning) {
    List<Pattern> kept = new ArrayList<>();
    double owed = 0;
    for (Object2IntMap.Entry<int[]> entry : times.object2IntEntrySet()) {
      int[] key = entry.getKey();
      double seen = entry.getIntValue();
      owed += Math.min(seen, thinning);
      if (owed >= thinning) {
        owed -= thinning;
        int[] units = new int[key.length / 2];
        double[] counts = new double[units.length];
        Arrays.setAll(units, a -> key[2 * a]);
        Arrays.setAll(counts, a -> key[2 * a + 1]);
        kept.add(new Pattern(size, units, counts, Math.max(seen, thinning) / total));
      }
    }
    return kept;
  }

  /** At most so many of the states, each as often as it was seen. */
  public int[][] rows(int most) {
    double[] scratch = new double[size];
    return evenly(
        thinned(1).stream()
            .flatMap(
                state ->
                    Collections.nCopies(
                        (int) Math.round(state.share() * total),
                        Arrays.stream(state.spread(scratch))
                            .mapToInt(count -> (int) count)
                            .toArray())
                        .stream())
            .toArray(int[][]::new),
        most);
  }

  /** At most so many rows, evenly spaced. */
  public static int[][] evenly(int[][] rows, double most) {
    int kept = (int) Math.min(rows.length, most);
    return IntStream.range(0, kept)
        .mapToObj(k -> rows[(int) ((long) k * rows.length / kept)])
        .toArray(int[][]::new);
  }
}
