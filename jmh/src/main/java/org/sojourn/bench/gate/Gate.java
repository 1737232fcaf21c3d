package org.sojourn.bench.gate;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.sojourn.bench.Case;
import org.sojourn.kernel.Kernels;
import org.sojourn.report.Text;

/**
 * Runs a case in the working tree and the baseline, in turn, until it is cleared or convicted.
 *
 * @param limits as profiles/limits.txt gives them
 * @param measure runs one more pair of forks
 */
record Gate(Map<String, Double> limits, Function<Case, Pair> measure) {
  private static final int FEWEST_PAIRS = 2;
  private static final int MOST_PAIRS = 14;
  private static final int FEWEST_SAMPLES = 10;

  /**
   * What is wrong with a case.
   *
   * @param undecided whether it still looked slower than the margin after the last pair, without
   *     proof
   */
  record Ruling(Comparison comparison, List<String> faults, boolean undecided) {
    Ruling(Comparison comparison, List<String> faults) {
      this(comparison, faults, false);
    }
  }

  static Map<String, Double> readLimits(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .map(line -> line.split("\\s*\\|\\s*", -1))
        .collect(Collectors.toMap(parts -> parts[0], parts -> Double.parseDouble(parts[1])));
  }

  private double limit(String name) {
    return requireNonNull(limits.get(name), name);
  }

  Ruling judge(Case benchmark) {
    Comparison forks = new Comparison(benchmark, new ArrayList<>());
    for (int pair = 1; ; pair++) {
      forks.pairs().add(measure.apply(benchmark));
      boolean compares = !forks.baseline().isEmpty();
      if (forks.tree().size() < pair) {
        return new Ruling(forks, List.of("the benchmark did not run"));
      }
      if ((compares || !forks.pairs().get(pair - 1).theirsIsAbsent())
          && forks.baseline().size() < pair) {
        return new Ruling(forks, List.of("its baseline did not run"));
      }
      List<String> faults = faults(forks);
      boolean looksSlower = forks.ratio() > limit("slowdown");
      boolean cleared = faults.isEmpty() && !looksSlower && (!compares || pair >= FEWEST_PAIRS);
      if (cleared || (!faults.isEmpty() && pair >= Comparison.SURE_PAIRS) || pair == MOST_PAIRS) {
        return new Ruling(forks, faults, faults.isEmpty() && looksSlower);
      }
    }
  }

  /** A limit is broken only if every fork breaks it. */
  private List<String> faults(Comparison forks) {
    List<String> faults = new ArrayList<>();
    BiConsumer<String, ToDoubleFunction<Fork>> check =
        (name, figure) ->
            add(
                faults,
                name,
                forks.tree().stream().mapToDouble(figure).min().orElseThrow(),
                limit(name));
    check.accept("bytes per jump", Fork::bytesPerJump);
    check.accept("deoptimisations", fork -> fork.profile().deoptimisations());
    if (forks.benchmark().needsVectors() && Kernels.vectorBits() > 0) {
      check.accept("scalar share", Fork::scalarShare);
    }
    if (forks.tree().stream().allMatch(fork -> fork.profile().samples() < FEWEST_SAMPLES)) {
      faults.add("the recording is empty");
    }
    add(faults, "time over the baseline's, at the least,", forks.ratioAtLeast(), limit("slowdown"));
    forks
        .tree()
        .get(0)
        .profile()
        .hottest(3)
        .forEach(
            method ->
                add(
                    faults,
                    "the growth in the share of " + method,
                    forks.sureGrowth(method),
                    limit("growth of a share")));
    return faults;
  }

  private static void add(List<String> faults, String what, double figure, double limit) {
    if (!(figure <= limit)) {
      faults.add(Text.format("%s is %.3g, over the limit of %.3g", what, figure, limit));
    }
  }
}
