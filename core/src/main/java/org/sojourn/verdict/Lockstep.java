package org.sojourn.verdict;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sojourn.density.State;
import org.sojourn.engine.Plan;
import org.sojourn.sampler.SamplerKind;

/**
 * Finds states that a fixed window hides. A point that is replaced a short gap after it leaves
 * keeps its place in the window, give or take that gap. Two such points therefore take about 1/gap²
 * windows to drift round each other, and only when they meet can both be absent at once. A shorter
 * run sees too much or too little of that state, and its errors do not show it.
 */
final class Lockstep {
  /** A pair that drifts round the window this many times has been sampled well enough. */
  private static final double ENOUGH_TURNS = 30;

  private static final int MOST_COMPONENTS = 32;

  private Lockstep() {}

  static Optional<String> warning(Summary summary) {
    Plan plan = summary.sampling.plan;
    if (plan.engine().method().sampler() != SamplerKind.POINT
        || plan.settings().local().isGeneral()) {
      return Optional.empty();
    }
    int[] best = summary.sampling.lowest().findFirst().orElseThrow().clone();
    List<String> labels =
        Arrays.stream(
                pair(summary, plan.target().density().newState(plan.settings().kernel(), best)))
            .mapToObj(c -> plan.target().labels().get(plan.target().layout().variableOf(c)))
            .toList();
    return labels.isEmpty()
        ? Optional.empty()
        : Optional.of(
            ("The points of '%s' and '%s' are replaced so quickly that they keep their places in"
                 + " the window, so the run has not weighed the state in which both have left. Use"
                 + " --redraw 10, or the birth-death sampler.")
                .formatted(labels.get(0), labels.get(1)));
  }

  /**
   * Two components of the best state whose joint absence would move a mean by several errors, or
   * none.
   */
  private static int[] pair(Summary summary, State best) {
    double windows = summary.windows();
    int[] counts = best.counts();
    double[] gaps =
        IntStream.range(0, counts.length)
            .mapToDouble(c -> counts[c] == 0 ? 1 : 1 / best.ratio(c, counts[c] - 1))
            .toArray();
    int[] held =
        IntStream.range(0, counts.length)
            .filter(c -> counts[c] > 0 && windows * gaps[c] * gaps[c] < ENOUGH_TURNS)
            .boxed()
            .sorted(Comparator.comparingDouble(c -> -gaps[c]))
            .limit(MOST_COMPONENTS)
            .mapToInt(c -> c)
            .toArray();
    for (int first : held) {
      // A run that saw too much of the state has a large error, which is no excuse.
      double error =
          Math.min(
              gaps[first] / 6,
              Objects.requireNonNullElse(summary.pool.estimate(first).mcse(), 1.0));
      best.change(first, -1);
      for (int second : held) {
        if (counts[second] > 0
            && gaps[first] * (1 / best.ratio(second, counts[second] - 1) - gaps[second])
                > 3 * error) {
          return new int[] {first, second};
        }
      }
      best.change(first, 1);
    }
    return new int[0];
  }
}
