package org.sojourn.anneal;

import java.util.Arrays;
import java.util.List;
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
  public List<int[]> run(Setting setting, Workers workers, boolean improves) {
    Search.Clock clock =
        taken -> setting.deadline().hasPassed() ? 1 : (double) taken / (double) sweeps;
    if (rule != null) {
      return workers.map(count, read -> alone(setting, rule, clock, read, improves));
    }
    int each = setting.landscape().replicas();
    return workers
        .map((count + each - 1) / each, group -> together(setting, clock, group * each, improves))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private int[] alone(
      Setting setting, PlainRead own, Search.Clock clock, int read, boolean improves) {
    Landscape landscape = setting.landscape();
    Randomness random = setting.stream((long) first + read);
    int[] state =
        read < setting.starts().size()
            ? setting.starts().get(read).clone()
            : landscape.randomState(random);
    own.anneal(landscape, setting.cooling(), clock, state, random);
    if (improves) {
      landscape.descend(state, setting.deadline());
    }
    setting.findings().endSearch(state, Double.NaN);
    return state;
  }

  private List<int[]> together(Setting setting, Search.Clock clock, int from, boolean improves) {
    Landscape landscape = setting.landscape();
    List<int[]> starts = setting.starts();
    Anneal anneal =
        new Anneal(
            landscape,
            starts.subList(Math.min(starts.size(), from), starts.size()),
            setting.stream((first + from) / landscape.replicas()),
            setting.deadline());
    anneal.cool(setting.cooling(), clock, false, setting.findings()::offer);
    if (improves) {
      anneal.quench(setting.cooling());
    }
    int[][] reads =
        Arrays.stream(anneal.states()).map(int[]::clone).limit(count - from).toArray(int[][]::new);
    int[] merged = anneal.mergeAll();
    setting.findings().endSearch(merged, Double.NaN);
    if (improves) {
      reads[landscape.lowestOf(reads)] = merged;
    }
    return List.of(reads);
  }
}
