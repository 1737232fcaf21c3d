package org.sojourn.crosscheck;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.sojourn.InputException;
import org.sojourn.crosscheck.OwnCase.Form;
import org.sojourn.minimize.MinimizeOptions;
import org.sojourn.minimize.Minimizer;
import org.sojourn.minimize.Minimum;
import org.sojourn.run.BestState;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.run.Temper;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.stats.Estimate;
import org.sojourn.target.Target;

/**
 * Samples and minimises random models of one's own in every way. Each figure must be right, or
 * warn.
 */
class OwnCrossCheckTest {
  private static final double MOST_ERRORS = 6;

  /** A run of this length may never meet states that hold this much probability. */
  private static final double UNSEEN = 5e-4;

  private static final int SWEEPS = 6000;

  private record Way(String name, Form form, Supplier<Options> options) {}

  private static final List<Way> WAYS =
      Stream.concat(
              Stream.of(
                  new Way("auto", Form.FORMULA, () -> new Options().logZ(true).steps(SWEEPS)),
                  new Way(
                      "auto on a function",
                      Form.FUNCTION,
                      () -> new Options().walkers(1).steps(SWEEPS)),
                  new Way(
                      "metropolis on a function",
                      Form.FUNCTION,
                      () -> named(SamplerKind.METROPOLIS)),
                  new Way(
                      "gibbs on a tracker",
                      Form.TRACKER,
                      () -> named(SamplerKind.GIBBS).steps(SWEEPS / 3)),
                  new Way(
                      "ladder",
                      Form.FORMULA,
                      () -> named(SamplerKind.METROPOLIS).temper(Temper.ON).logZ(true)),
                  new Way(
                      "ladder on a tracker",
                      Form.TRACKER,
                      () ->
                          named(SamplerKind.METROPOLIS)
                              .temper(Temper.ON)
                              .logZ(true)
                              .steps(SWEEPS / 3)),
                  new Way(
                      "ladder of scans",
                      Form.FORMULA,
                      () ->
                          named(SamplerKind.SCAN).temper(Temper.ON).logZ(true).steps(SWEEPS / 3))),
              Arrays.stream(SamplerKind.values())
                  .filter(
                      kind ->
                          kind.hasPoints()
                              || kind == SamplerKind.GIBBS
                              || kind == SamplerKind.METROPOLIS)
                  .map(kind -> new Way(kind.label(), Form.FORMULA, () -> named(kind))))
          .toList();

  private static Options named(SamplerKind kind) {
    return new Options().sampler(kind).steps(kind.sweeps() ? SWEEPS : 10 * SWEEPS);
  }

  private static final class Tally {
    final List<String> wrong = new ArrayList<>();
    final List<Double> scores = new ArrayList<>();
    final List<String> warned = new ArrayList<>();
    final Set<String> ran = new TreeSet<>();
    int runs;
    String subject;

    void require(boolean holds, String what) {
      if (!holds) {
        wrong.add(subject + ": " + what);
      }
    }

    void near(String figure, double found, double truth, double tolerance) {
      require(
          Math.abs(found - truth) <= tolerance,
          "%s is %s, not %s (within %s)".formatted(figure, found, truth, tolerance));
    }

    void compare(
        String figure,
        Estimate found,
        OwnCase own,
        ToDoubleFunction<OwnCase.State> value,
        boolean exact) {
      double truth = own.mean(value);
      double error = Objects.requireNonNullElse(found.mcse(), 0.0);
      double spread = Math.sqrt(own.mean(state -> Math.pow(value.applyAsDouble(state) - truth, 2)));
      near(
          figure,
          found.mean(),
          truth,
          MOST_ERRORS * error + (exact ? 1e-9 * (1 + Math.abs(truth)) : UNSEEN * (4 + spread)));
      if (error > 0 && spread > 0.2) {
        scores.add((found.mean() - truth) / error);
      }
    }

    void check(long number, List<Way> ways, double power) {
      OwnCase own = new OwnCase(number);
      Map<Form, Target> targets = new HashMap<>();
      for (Way way : own.isCovered() ? ways : List.<Way>of()) {
        subject = "case " + number + " by " + way.name;
        try {
          sample(
              own,
              targets.computeIfAbsent(way.form, form -> own.target(form, power)),
              way.options.get().seed(number).threads(1));
          ran.add(way.name);
        } catch (InputException refusal) {
          require(
              isRightToRefuse(own, refusal.getMessage()), "it refused: " + refusal.getMessage());
        }
      }
      if (own.isCovered() && !own.states.isEmpty() && power == 1) {
        for (Form form : List.of(Form.FORMULA, Form.FUNCTION)) {
          subject = "case " + number + " by minimize on a " + form;
          minimize(
              own,
              Minimizer.minimize(
                  targets.computeIfAbsent(form, any -> own.target(form, 1)),
                  new MinimizeOptions().steps(300).keep(3).threads(1)));
        }
      }
    }

    private static boolean isRightToRefuse(OwnCase own, String message) {
      if (message.contains("downward-closed")) {
        return own.isConstrained() || !own.isDownwardClosed();
      }
      return own.states.size() == 1 ? message.contains("single state") : own.states.isEmpty();
    }

    private void sample(OwnCase own, Target target, Options options) {
      AtomicInteger forbidden = new AtomicInteger();
      options.average("product", y -> y[0] * y[own.size - 1]).drawCount(100);
      options.draws(
          (chain, values, energy) ->
              forbidden.addAndGet(
                  own.allows(values) && Math.abs(energy + own.logP(values)) < 1e-7 ? 0 : 1));
      Result result = Sojourn.sample(target, options);
      runs++;
      require(forbidden.get() == 0, "a draw is forbidden, or has the wrong energy");
      require(own.allows(result.best().state()), "the best state is forbidden");
      near("the best energy", result.best().energy(), -own.logP(result.best().state()), 1e-7);
      // A ladder that is only rough must still be right within its errors.
      if (result.findings().stream()
          .anyMatch(found -> found.warns() && !found.code().startsWith("rough"))) {
        warned.add(subject + ": " + result.warnings().get(0));
        return;
      }
      IntStream.range(0, own.size)
          .forEach(
              v ->
                  compare(
                      "mean " + v,
                      result.estimates().get(v),
                      own,
                      state -> state.values()[v],
                      result.exact()));
      compare("the energy", result.energy(), own, state -> -state.logP(), result.exact());
      compare(
          "the average",
          result.averages().get("product"),
          own,
          state -> state.values()[0] * state.values()[own.size - 1],
          false);
      if (result.logZ() != null) {
        near("log Z", result.logZ(), own.logZ, MOST_ERRORS * result.logZMcse() + 1e-8);
      }
    }

    private void minimize(OwnCase own, Minimum found) {
      double[] lowest =
          own.states.stream().mapToDouble(state -> -state.logP()).sorted().limit(3).toArray();
      for (int k = 0; k < found.states().size(); k++) {
        BestState state = found.states().get(k);
        require(own.allows(state.state()), "a state is forbidden");
        near("a state's energy", state.energy(), -own.logP(state.state()), 1e-7);
        if (found.exact()) {
          near("energy " + k, state.energy(), lowest[k], 1e-7);
        }
      }
      if (found.best().energy() > lowest[0] + 1e-7) {
        warned.add(subject + ": it missed the lowest state");
      }
    }

    double spread() {
      return Math.sqrt(scores.stream().mapToDouble(z -> z * z).average().orElseThrow());
    }
  }

  private static Tally check(LongStream numbers, List<Way> ways, double power) {
    Tally tally = new Tally();
    numbers.forEach(number -> tally.check(number, ways, power));
    return tally;
  }

  private static Tally checkEveryWay(LongStream numbers) {
    Tally tally = check(numbers, WAYS, 1);
    if (Boolean.getBoolean("own.verbose")) {
      Stream.concat(tally.warned.stream(), tally.wrong.stream().map("WRONG "::concat))
          .forEach(System.out::println);
      System.out.printf(
          "%d runs, %d warned, spread %.3f%n", tally.runs, tally.warned.size(), tally.spread());
    }
    assertThat(tally.wrong).isEmpty();
    assertThat(tally.ran).hasSameSizeAs(WAYS);
    return tally;
  }

  @Test
  void everyWayIsRightOrWarns() {
    assertThat(checkEveryWay(LongStream.of(0, 4)).warned).isEmpty();
  }

  /** The properties give a longer or another stretch of cases. */
  @Tag("slow")
  @Test
  void soItIsOnManyMoreModels() {
    Tally tally =
        checkEveryWay(LongStream.range(Long.getLong("own.from", 8), Long.getLong("own.to", 24)));
    assertThat(tally.spread()).isBetween(0.8, 1.25);
    assertThat(tally.warned).hasSizeLessThan(tally.runs / 5);
  }

  @Test
  void itCatchesALogProbabilityThatIsFifteenPercentOff() {
    Way way =
        new Way("metropolis", Form.FUNCTION, () -> named(SamplerKind.METROPOLIS).steps(5 * SWEEPS));
    assertThat(check(LongStream.of(0, 3, 4), List.of(way), 1.15).wrong)
        .anyMatch(problem -> problem.contains(": mean"));
  }
}
