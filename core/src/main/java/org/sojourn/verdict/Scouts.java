package org.sojourn.verdict;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Density;
import org.sojourn.density.Hill;
import org.sojourn.density.State;
import org.sojourn.density.Walks;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;

/**
 * States in the places where modes hide, for {@link Evidence} to weigh. Each is made only when it
 * is asked for.
 *
 * @param usual the counts of a state of the run
 */
record Scouts(Density density, int[] usual, Randomness random) {
  private static final int RANDOM_STATES = 6;
  private static final int MOST_OF_A_KIND = 64;

  /** A scout gives null where its state is not allowed. */
  List<Supplier<int @Nullable []>> all() {
    Walks walks = density.walks();
    if (walks != null) {
      return walks.landmarks().stream()
          .<Supplier<int @Nullable []>>map(counts -> () -> counts)
          .toList();
    }
    if (!density.isDownwardClosed()) {
      return List.of();
    }
    Stream<Supplier<int @Nullable []>> corners =
        Stream.of(density::firstState, () -> density.disperse(random, true));
    Stream<Supplier<int @Nullable []>> anywhere =
        Stream.<Supplier<int @Nullable []>>generate(() -> () -> density.disperse(random, false))
            .limit(RANDOM_STATES);
    return Stream.of(corners, density.isBinary() ? ofBits() : ofCounts(), anywhere)
        .flatMap(scouts -> scouts)
        .toList();
  }

  /** The run's mirror image, and the run with each long term satisfied. */
  private Stream<Supplier<int @Nullable []>> ofBits() {
    return Stream.concat(
        Stream.of(() -> ifAllowed(Arrays.stream(usual).map(count -> 1 - count).toArray())),
        density.leaps().stream()
            .limit(MOST_OF_A_KIND)
            .map(
                leap ->
                    () -> {
                      int[] counts = usual.clone();
                      Arrays.stream(leap)
                          .forEach(entry -> counts[Math.max(entry, ~entry)] = entry < 0 ? 0 : 1);
                      return counts;
                    }));
  }

  /**
   * Each count at its other peaks, and all counts raised together, since they may excite each
   * other.
   */
  private Stream<Supplier<int @Nullable []>> ofCounts() {
    State state = density.newState(Kernels.scalar(), usual.clone());
    int highest =
        density.highestCount() < Integer.MAX_VALUE ? density.highestCount() : state.reach(0);
    return Stream.concat(
        Arrays.stream(random.permutation(usual.length))
            .filter(site -> state.reach(site) > 0)
            .limit(MOST_OF_A_KIND)
            .mapToObj(site -> () -> atAnotherPeak(state, site)),
        IntStream.iterate(
                2, count -> count <= Math.min(highest, 4096), count -> count + (count + 1) / 2)
            .mapToObj(
                count ->
                    () -> ifAllowed(IntStream.range(0, usual.length).map(i -> count).toArray())));
  }

  /** The likeliest peak that a valley parts from the count. */
  private int @Nullable [] atAnotherPeak(State state, int site) {
    double[] logs = state.weigh(site);
    Hill own = Hill.around(logs, usual[site]);
    int peak = -1;
    for (int count = 0; count < logs.length; count++) {
      if ((count < own.first() || count > own.last()) && (peak < 0 || logs[count] > logs[peak])) {
        peak = count;
      }
    }
    int[] counts = usual.clone();
    counts[site] = peak;
    return peak < 0 ? null : counts;
  }

  private int @Nullable [] ifAllowed(int[] counts) {
    return density.allows(counts) ? counts : null;
  }
}
