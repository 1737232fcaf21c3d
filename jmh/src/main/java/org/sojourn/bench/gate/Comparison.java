package org.sojourn.bench.gate;

import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.util.ListStatistics;
import org.sojourn.bench.Case;
import org.sojourn.report.Text;

/** The pairs of forks of one case: the working tree's, and the baseline's if it has the case. */
record Comparison(Case benchmark, List<Pair> pairs) {
  /** Fewer may agree by chance, as when the compiler makes the same choice twice. */
  static final int SURE_PAIRS = 5;

  private static final double CONFIDENCE = 0.99;
  private static final double NOTABLE_GROWTH = 0.03;

  List<Fork> tree() {
    return pairs.stream().flatMap(pair -> Stream.ofNullable(pair.ours())).toList();
  }

  List<Fork> baseline() {
    return pairs.stream().flatMap(pair -> Stream.ofNullable(pair.theirs())).toList();
  }

  private ListStatistics logRatios() {
    return new ListStatistics(
        pairs.stream()
            .filter(pair -> pair.ours() != null && pair.theirs() != null)
            .mapToDouble(pair -> Math.log(pair.ratio()))
            .toArray());
  }

  /** The geometric mean of the pairs' ratios of times, or NaN if there are none. */
  double ratio() {
    return Math.exp(logRatios().getMean());
  }

  /** Student's one-sided confidence bound on that ratio. It is 0 while the pairs are too few. */
  double ratioAtLeast() {
    ListStatistics logs = logRatios();
    return logs.getN() < SURE_PAIRS
        ? 0
        : Math.exp(logs.getConfidenceIntervalAt(2 * CONFIDENCE - 1)[0]);
  }

  /**
   * The least that a method's share grew between any two forks, if the baseline has that method.
   */
  double sureGrowth(String method) {
    double before =
        baseline().stream().mapToDouble(fork -> fork.profile().share(method)).max().orElse(0);
    return before == 0
        ? 0
        : tree().stream().mapToDouble(fork -> fork.profile().share(method)).min().orElse(0)
            - before;
  }

  static Profile pooled(List<Fork> forks) {
    return Profile.pooled(forks.stream().map(Fork::profile).toList());
  }

  String grown() {
    Profile now = pooled(tree());
    Profile before = pooled(baseline());
    return (baseline().isEmpty() ? "Hottest: " : "Shares that grew: ")
        + now.hottest(8).stream()
            .filter(method -> now.share(method) > before.share(method) + NOTABLE_GROWTH)
            .map(
                method ->
                    Text.format("%s %.0f%%", method, 100 * now.share(method))
                        + (baseline().isEmpty()
                            ? ""
                            : Text.format(" (was %.0f%%)", 100 * before.share(method))))
            .reduce((a, b) -> a + ", " + b)
            .orElse("none");
  }
}
