package org.sojourn.bench.versus;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.bench.Posteriors;
import org.sojourn.bench.measure.Interval;
import org.sojourn.bench.measure.Progress;
import org.sojourn.report.Text;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.run.Temper;
import org.sojourn.stats.Estimate;

/**
 * A model of one's own beside the same model in JAGS. They take turns at single chains on one core,
 * which are timed after their burn-in, and one estimator gives the ESS of both.
 */
public final class JagsContest {
  private static final int TURNS = 5;

  /** Sojourn's chains have this many times the sweeps. */
  private static final int LONGER = 10;

  /** JAGS takes some seconds for these sweeps. */
  private record Entry(String name, int size, int sweeps) {}

  private static final List<Entry> ENTRIES =
      List.of(
          new Entry("diagnosis", 600, 400),
          new Entry("logistic", 100, 300),
          new Entry("traffic", 200, 5000));

  /**
   * One chain's figures. Rare values earn no ESS that can be measured, so the worst is of those
   * that moved often.
   */
  private record Turn(double nanosInVisit, double worstEssInSecond, List<Estimate> estimates) {
    static Turn of(double seconds, long sweeps, List<Estimate> estimates) {
      double worst =
          estimates.stream()
              .filter(own -> own.variance() > 0.05)
              .mapToDouble(own -> requireNonNull(own.ess()))
              .min()
              .orElse(Double.NaN);
      return new Turn(
          1e9 * seconds / (double) sweeps / estimates.size(), worst / seconds, estimates);
    }
  }

  private JagsContest() {}

  /** The words choose models by name. */
  public static int print(List<String> words) throws IOException {
    if (!ENTRIES.stream().map(Entry::name).toList().containsAll(words)) {
      throw new InputException("jags takes no words, or some of diagnosis, logistic and traffic");
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "model",
            "ns a visit",
            "in JAGS",
            "lead in a sweep's time",
            "lead in the worst ESS per second",
            "means apart, in errors"));
    for (Entry entry : ENTRIES) {
      if (words.isEmpty() || words.contains(entry.name)) {
        rows.add(compare(entry));
      }
    }
    Progress.say(
        "%n%s%nThe last column is the root mean square over the variables that moved often, and"
            + " should be near 1.",
        Text.table(rows));
    return 0;
  }

  private static List<String> compare(Entry entry) throws IOException {
    Progress.doing("comparing " + entry.name + " with JAGS");
    Posteriors model = Posteriors.named(entry.name, entry.size);
    Jags jags = new Jags(model, Files.createDirectories(Path.of("jmh/target/jags", entry.name)));
    Options options =
        new Options().chains(1).temper(Temper.OFF).steps((long) LONGER * entry.sweeps);
    Sojourn.sample(model.target(), options);
    List<Turn[]> turns = new ArrayList<>();
    for (int turn = 1; turn <= TURNS; turn++) {
      Result ours = Sojourn.sample(model.target(), options.seed(turn));
      Jags.Chain theirs = jags.run(entry.sweeps, turn);
      turns.add(
          new Turn[] {
            Turn.of(ours.cpuSeconds(), ours.steps(), ours.estimates()),
            Turn.of(theirs.seconds(), entry.sweeps, theirs.estimates())
          });
    }
    return List.of(
        entry.name,
        cell(turns, pair -> pair[0].nanosInVisit),
        cell(turns, pair -> pair[1].nanosInVisit),
        cell(turns, pair -> pair[1].nanosInVisit / pair[0].nanosInVisit),
        cell(turns, pair -> pair[0].worstEssInSecond / pair[1].worstEssInSecond),
        cell(turns, pair -> apart(pair[0].estimates, pair[1].estimates)));
  }

  private static double apart(List<Estimate> ours, List<Estimate> theirs) {
    return Math.sqrt(
        IntStream.range(0, ours.size())
            .filter(v -> Math.min(ours.get(v).variance(), theirs.get(v).variance()) > 0.05)
            .mapToDouble(
                v ->
                    (ours.get(v).mean() - theirs.get(v).mean())
                        / Math.hypot(
                            requireNonNull(ours.get(v).mcse()),
                            requireNonNull(theirs.get(v).mcse())))
            .map(errors -> errors * errors)
            .average()
            .orElse(Double.NaN));
  }

  private static String cell(List<Turn[]> turns, ToDoubleFunction<Turn[]> figure) {
    Interval interval = Interval.geometric(turns, figure, Interval.USUAL);
    return Text.withError(interval.mean(), interval.error());
  }
}
