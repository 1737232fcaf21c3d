package org.sojourn.crosscheck;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** Answers generated models in many ways, and pools how the answers fared. */
final class CrossCheck {
  /** Shrinking takes seconds, so only the first failures are shown. */
  private static final int MOST_SHOWN = 5;

  /** The share of a way's answers to mild models that may warn. */
  private static final double MOST_WARNINGS = 0.25;

  private final List<Way> ways;
  private final List<String> failures = new ArrayList<>();
  private final Map<String, DoubleSummaryStatistics> squaredScores = new TreeMap<>();
  private final Map<String, DoubleSummaryStatistics> mildWarnings = new TreeMap<>();
  private final DoubleSummaryStatistics warnings = new DoubleSummaryStatistics();
  private final Set<Object> covered = new HashSet<>();
  private int wrong;

  CrossCheck(List<Way> ways) {
    this.ways = ways;
  }

  /** A case's number fixes its model and the seed of every answer to it. */
  CrossCheck run(LongStream numbers) {
    numbers
        .parallel()
        .forEach(
            number -> {
              Oracle oracle = new Oracle(Generator.model(number));
              ways.forEach(
                  way -> add(number, oracle.model, way, way.answer(oracle, seed(number, way))));
            });
    return this;
  }

  static long seed(long number, Way way) {
    return 31 * number + way.name().hashCode();
  }

  private synchronized void add(long number, Model model, Way way, Outcome outcome) {
    if (!outcome.faults.isEmpty() && wrong++ < MOST_SHOWN) {
      long seed = seed(number, way);
      Model small =
          Shrinker.shrink(
              model, simpler -> !way.answer(new Oracle(simpler), seed).faults.isEmpty());
      failures.add(
          "Case %d, answered by %s: %s%n  %s"
              .formatted(
                  number, way.name(), way.answer(new Oracle(small), seed).faults.get(0), small));
    }
    if (outcome.answered) {
      covered.addAll(outcome.covered);
      covered.addAll(List.of(way.name(), model.kind()));
      warnings.accept(outcome.warned ? 1 : 0);
      if (Generator.isMild(number)) {
        pool(mildWarnings, way.name(), outcome.warned ? 1 : 0);
      }
      outcome.scores.forEach((family, score) -> pool(squaredScores, family, score * score));
      // One run's scores are correlated, so only one of them counts for its way.
      outcome.scores.values().stream()
          .findFirst()
          .ifPresent(score -> pool(squaredScores, way.name(), score * score));
    }
  }

  private static void pool(Map<String, DoubleSummaryStatistics> pools, String name, double value) {
    pools.computeIfAbsent(name, any -> new DoubleSummaryStatistics()).accept(value);
  }

  /** The wrong answers, and then the pools whose errors or warnings are out of line. */
  List<String> problems() {
    List<String> problems = new ArrayList<>(failures);
    squaredScores.forEach(
        (name, squares) -> {
          // The log of the spread of n normal scores has a deviation of 1/√(2n). Errors are
          // themselves estimates, so a tenth more is allowed.
          double spread = Math.sqrt(squares.getAverage());
          if (squares.getCount() >= 20
              && Math.abs(Math.log(spread)) > 0.1 + 4 / Math.sqrt(2.0 * squares.getCount())) {
            problems.add(
                "The %d z-scores of %s have a spread of %.2f."
                    .formatted(squares.getCount(), name, spread));
          }
        });
    mildWarnings.forEach(
        (name, warned) -> {
          if (warned.getSum() > 2 + MOST_WARNINGS * warned.getCount()) {
            problems.add(
                "Of %d answers by %s to mild models, %.0f warned."
                    .formatted(warned.getCount(), name, warned.getSum()));
          }
        });
    if (warnings.getAverage() > MOST_WARNINGS) {
      problems.add(
          "Of all %d answers, %.0f warned.".formatted(warnings.getCount(), warnings.getSum()));
    }
    return problems;
  }

  List<String> failures() {
    return failures;
  }

  Set<Object> covered() {
    return covered;
  }

  @Override
  public String toString() {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    squaredScores.values().forEach(all::combine);
    return "%,d answers: %,d wrong, %.1f%% with a warning, and z-scores with a spread of %.3f"
        .formatted(
            warnings.getCount(), wrong, 100 * warnings.getAverage(), Math.sqrt(all.getAverage()));
  }
}
