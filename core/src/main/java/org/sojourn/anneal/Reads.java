package org.sojourn.anneal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.Workers;
import org.sojourn.kernel.random.Randomness;

/**
 * Independent anneals, as a plain annealer makes them. A read depends on the seed and on its own
 * number, so a long list can be made in parts.
 *
 * @param first the number of the first read, which is a multiple of {@link #GROUP}
 * @param rule null for a population's own
 */
public record Reads(int first, int count, long sweeps, @Nullable PlainRead rule) {
  /** Every population's size divides this. */
  public static final int GROUP = 64;

  /**
   * The reads' last states, in order. The given states begin the first ones.
   *
   * @param improves whether to take the heat out, and to replace the lowest read of each population
   *     by what merging them all gives
   */
  public List<int[]> run(Searches searches, Workers workers, boolean improves) {
    Anneal.Clock clock =
        taken -> searches.stopped().getAsBoolean() ? 1 : (double) taken / (double) sweeps;
    if (rule != null) {
      return workers.map(count, read -> alone(searches, rule, clock, read, improves));
    }
    int each = searches.landscape().replicas();
    return workers
        .map((count + each - 1) / each, group -> together(searches, clock, group * each, improves))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private int[] alone(
      Searches searches, PlainRead own, Anneal.Clock clock, int read, boolean improves) {
    Landscape landscape = searches.landscape();
    Randomness random = searches.stream((long) first + read);
    int[] state =
        read < searches.starts().size()
            ? searches.starts().get(read).clone()
            : landscape.randomState(random);
    own.anneal(landscape, searches.cooling(), clock, state, random);
    if (improves) {
      landscape.descend(state);
    }
    searches.findings().endSearch(state, Double.NaN);
    return state;
  }

  private List<int[]> together(Searches searches, Anneal.Clock clock, int from, boolean improves) {
    Landscape landscape = searches.landscape();
    List<int[]> starts = searches.starts();
    Anneal anneal =
        new Anneal(
            landscape,
            starts.subList(Math.min(starts.size(), from), starts.size()),
            searches.stream((first + from) / landscape.replicas()));
    anneal.cool(searches.cooling(), clock, false, searches.findings()::offer);
    int[][] reads =
        (improves
                ? anneal.quench(searches.cooling()).stream()
                : Arrays.stream(anneal.states()).map(int[]::clone))
            .limit(count - from)
            .toArray(int[][]::new);
    int[] merged = anneal.mergeAll();
    searches.findings().endSearch(merged, Double.NaN);
    if (improves) {
      double[] ranks = Arrays.stream(reads).mapToDouble(landscape::rank).toArray();
      reads[
              IntStream.range(0, ranks.length)
                  .reduce(0, (low, k) -> ranks[k] < ranks[low] ? k : low)] =
          merged;
    }
    return List.of(reads);
  }
}
