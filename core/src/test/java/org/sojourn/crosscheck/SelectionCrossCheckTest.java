package org.sojourn.crosscheck;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.sojourn.InputException;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Selection;
import org.sojourn.run.Sojourn;
import org.sojourn.run.Temper;
import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.ServiceTime;
import org.sojourn.stats.Estimate;

/** Selects among a small table's predictors in every way. Each figure must be right, or warn. */
class SelectionCrossCheckTest {
  private static final double MOST_ERRORS = 6;

  /** A run of this length may never meet models that hold this much probability. */
  private static final double UNSEEN = 1e-3;

  /** Models at the edge of dependence lose eight digits, here and in the oracle. */
  private static final double ROUNDING = 1e-5;

  private static final double LEAST_ESS = 2500;
  private static final int JUMPS = 60_000;
  private static final Map<String, Supplier<Options>> WAYS = ways();

  private static Map<String, Supplier<Options>> ways() {
    Map<String, Supplier<Options>> ways = new LinkedHashMap<>();
    ways.put("auto", Options::new);
    Arrays.stream(SamplerKind.values())
        .filter(kind -> !List.of("auto", "cluster", "elimination", "block").contains(kind.label()))
        .forEach(kind -> ways.put(kind.label(), () -> named(kind)));
    ways.put("service", () -> named(SamplerKind.POINT).service(ServiceTime.gamma(4)));
    ways.put(
        "intensity",
        () -> named(SamplerKind.POINT).redraw(8).intensity(BaseIntensity.periodic(0.5, c -> 0)));
    ways.put("ladder", () -> new Options().temper(Temper.ON).logZ(true).steps(4000));
    return ways;
  }

  private static Options named(SamplerKind kind) {
    return new Options().sampler(kind).steps(kind.sweeps() ? JUMPS / 4 : JUMPS);
  }

  private static final class Tally {
    final List<String> wrong = new ArrayList<>();
    final List<Double> scores = new ArrayList<>();
    final List<String> warned = new ArrayList<>();
    String subject;
    boolean exact;

    void near(String figure, double found, double truth, double tolerance) {
      if (!(Math.abs(found - truth) <= tolerance)) {
        wrong.add(
            "%s: %s is %s, not %s (within %s)".formatted(subject, figure, found, truth, tolerance));
      }
    }

    /** The scale is what the figure is in the models that a run may miss. */
    void compare(String figure, Estimate found, double truth, double scale) {
      double error = Objects.requireNonNullElse(found.mcse(), 0.0);
      near(figure, found.mean(), truth, MOST_ERRORS * error + (exact ? ROUNDING : UNSEEN) * scale);
    }

    void check(long number, List<String> ways, double errorOfG) {
      Table table = Table.numbered(number);
      TableOracle oracle = new TableOracle(table);
      for (String way : ways) {
        subject = "table " + number + " by " + way;
        try {
          Options options = WAYS.get(way).get().seed(number);
          Result result = Sojourn.sample(table.regression(errorOfG).target(), options);
          exact = result.exact();
          if (result.warnings().isEmpty()) {
            checkPredictors(table, oracle, result.selection());
            checkModels(oracle, result);
          } else {
            warned.add(subject);
          }
        } catch (InputException refusal) {
          // Zanella's rates can be too slow to time where a signal is strong.
          assertThat(way).as(subject + ": " + refusal).startsWith("zanella");
        }
      }
    }

    private void checkPredictors(Table table, TableOracle oracle, Selection found) {
      for (int predictor = 0; predictor < table.size(); predictor++) {
        int j = predictor;
        double inclusion = oracle.mean(model -> model.members().contains(j) ? 1 : 0);
        Estimate estimate = found.inclusion().get(j);
        compare("inclusion " + j, estimate, inclusion, 1);
        if (!exact && Math.abs(inclusion - 0.5) < 0.45 && estimate.mcse() > 1e-7) {
          scores.add((estimate.mean() - inclusion) / estimate.mcse());
        }
        double mean = oracle.mean(model -> model.means()[j]);
        double square = oracle.mean(model -> Math.pow(model.means()[j], 2) + model.variances()[j]);
        double scale = inclusion > 0 ? Math.sqrt(square / inclusion) : 0;
        Estimate coefficient = found.coefficients().get(j);
        compare("coefficient " + j, coefficient, mean, 3 * scale);
        // Rare models that hold near twins have huge variances, which makes this figure noisy.
        double noise =
            Math.sqrt(
                oracle.mean(m -> Math.pow(m.means()[j] * m.means()[j] + m.variances()[j], 2)));
        near(
            "the mean square of coefficient " + j,
            coefficient.variance() + coefficient.mean() * coefficient.mean(),
            square,
            exact
                ? 1e-4 * square + 1e-12 * scale * scale
                : MOST_ERRORS * noise / Math.sqrt(LEAST_ESS) + 10 * UNSEEN * scale * scale);
      }
    }

    private void checkModels(TableOracle oracle, Result result) {
      Selection found = result.selection();
      for (int size = 0; size < found.sizes().size(); size++) {
        int k = size;
        compare(
            "size " + k,
            found.sizes().get(k),
            oracle.mean(m -> m.members().size() == k ? 1 : 0),
            1);
      }
      double best = oracle.models.stream().mapToDouble(m -> m.logF()).max().orElseThrow();
      near("the best log weight", found.models().get(0).logWeight(), best, 1e-5);
      for (Selection.Model model : found.models()) {
        List<Integer> members = model.predictors().stream().map(Integer::valueOf).toList();
        double truth = oracle.mean(m -> m.members().equals(members) ? 1 : 0);
        near(
            "model " + members,
            Objects.requireNonNullElse(model.probability(), truth),
            truth,
            (exact ? 1e-5 : 0.15) * truth + 1e-12);
      }
      for (Selection.Group group : found.groups()) {
        List<Integer> members = group.predictors().stream().map(Integer::valueOf).toList();
        double truth = oracle.mean(m -> Collections.disjoint(m.members(), members) ? 0 : 1);
        near("group " + members, group.probability(), truth, exact ? ROUNDING : 0.03);
      }
      if (result.logZ() != null) {
        near("log Z", result.logZ(), oracle.logZ, MOST_ERRORS * result.logZMcse() + 1e-5);
      }
    }

    double spread() {
      return Math.sqrt(scores.stream().mapToDouble(z -> z * z).average().orElseThrow());
    }
  }

  private static Tally check(LongStream numbers, List<String> ways, double errorOfG) {
    Tally tally = new Tally();
    numbers.forEach(number -> tally.check(number, ways, errorOfG));
    return tally;
  }

  private static void checkEveryWay(LongStream numbers) {
    Tally tally = check(numbers, List.copyOf(WAYS.keySet()), 1);
    assertThat(tally.wrong).isEmpty();
    assertThat(tally.spread()).isBetween(0.8, 1.25);
    assertThat(tally.warned).noneMatch(subject -> subject.matches(".* by (auto|point)"));
  }

  @Test
  void everyWayIsRightOrWarns() {
    checkEveryWay(LongStream.range(0, 7));
  }

  /** The properties give a longer or another stretch of tables. */
  @Tag("slow")
  @Test
  void soItIsOnManyMoreTables() {
    checkEveryWay(LongStream.range(Long.getLong("tables.from", 7), Long.getLong("tables.to", 45)));
  }

  @Test
  void itCatchesAGThatIsTenPercentOff() {
    for (String way : List.of("auto", "point", "scan")) {
      assertThat(check(LongStream.range(0, 5), List.of(way), 1.1).wrong)
          .as(way)
          .anyMatch(problem -> problem.contains(": inclusion"));
    }
  }
}
