package org.sojourn.bench.gate;

import java.util.Arrays;
import java.util.List;
import org.sojourn.bench.Case;
import org.sojourn.report.Text;

/** The forks of one case in the working tree and in the baseline, which may have none. */
record Comparison(Case benchmark, List<Fork> tree, List<Fork> baseline) {
  private static final double CONFIDENCE = 0.99;
  private static final double NOTABLE_GROWTH = 0.03;

  /** Of the fastest forks' times. */
  double ratio() {
    return tree.isEmpty() || baseline.isEmpty()
        ? Double.NaN
        : Fork.fastest(tree).nanos() / Fork.fastest(baseline).nanos();
  }

  /**
   * A one-sided confidence bound on the ratio of times, after Hodges and Lehmann, which a fork that
   * noise slowed hardly moves. It is 0 while the forks are too few.
   */
  double ratioAtLeast() {
    double[] ratios =
        tree.stream()
            .flatMapToDouble(
                ours -> baseline.stream().mapToDouble(theirs -> ours.nanos() / theirs.nanos()))
            .sorted()
            .toArray();
    double[] ways = rankSums(tree.size(), baseline.size());
    double allowed = (1 - CONFIDENCE) * Arrays.stream(ways).sum();
    int beyond = 0;
    for (double tail = ways[0]; tail <= allowed; tail += ways[beyond]) {
      beyond++;
    }
    return beyond == 0 ? 0 : ratios[beyond - 1];
  }

  /** How many orders of two samples give each value of Mann and Whitney's U. */
  private static double[] rankSums(int first, int second) {
    double[] ways = new double[first * second + 1];
    ways[0] = 1;
    for (int k = 1; k <= first; k++) {
      for (int u = ways.length - 1; u >= second + k; u--) {
        ways[u] -= ways[u - second - k];
      }
      for (int u = k; u < ways.length; u++) {
        ways[u] += ways[u - k];
      }
    }
    return ways;
  }

  /**
   * The least that a method's share grew between any two forks, if the baseline has that method.
   */
  double sureGrowth(String method) {
    double before =
        baseline.stream().mapToDouble(fork -> fork.profile().share(method)).max().orElse(0);
    return before == 0
        ? 0
        : tree.stream().mapToDouble(fork -> fork.profile().share(method)).min().orElse(0) - before;
  }

  static Profile pooled(List<Fork> forks) {
    return Profile.pooled(forks.stream().map(Fork::profile).toList());
  }

  String grown() {
    Profile now = pooled(tree);
    Profile before = pooled(baseline);
    return (baseline.isEmpty() ? "Hottest: " : "Shares that grew: ")
        + now.hottest(8).stream()
            .filter(method -> now.share(method) > before.share(method) + NOTABLE_GROWTH)
            .map(
                method ->
                    Text.format("%s %.0f%%", method, 100 * now.share(method))
                        + (baseline.isEmpty()
                            ? ""
                            : Text.format(" (was %.0f%%)", 100 * before.share(method))))
            .reduce((a, b) -> a + ", " + b)
            .orElse("none");
  }
}
