package org.sojourn.bench.command;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.bench.Case;
import org.sojourn.bench.gate.Comparison;
import org.sojourn.bench.gate.Limit;
import org.sojourn.bench.gate.Recorded;
import org.sojourn.bench.gate.Trials;
import org.sojourn.bench.measure.Build;
import org.sojourn.bench.measure.Commits;
import org.sojourn.bench.measure.FreshJvm;
import org.sojourn.bench.measure.Interval;
import org.sojourn.bench.measure.Pair;
import org.sojourn.bench.measure.Progress;

/** Says by how much cases differ from a commit, in total CPU time. */
final class Compare {
  /** A smaller change is called unchanged, since an edit elsewhere can move a loop that far. */
  private static final double NOISE = 0.01;

  private static final double USUAL_PRECISION = 0.02;
  private static final long USUAL_NANOS = 14_000_000_000L;
  private static final int MOST_PAIRS = 200;

  private Compare() {}

  /** With no precision, it stops at the usual one or after the usual time. */
  static int run(List<Case> cases, String reference, @Nullable Double precision) {
    String commit = Bench.commit(reference);
    Build baseline = Commits.build(commit);
    Progress.say("The working tree's time, against that of %s:", Commits.brief(commit));
    List<String> lines = new ArrayList<>();
    boolean slower = false;
    boolean undecided = false;
    for (Case benchmark : cases) {
      Progress.doing("measuring " + benchmark.name());
      Recorded recorded = Recorded.read(Recorded.FOLDER, benchmark);
      double margin = recorded == null ? Recorded.MARGIN : recorded.limit(Limit.SLOWDOWN);
      FreshJvm.Task<Comparison> task =
          () -> measure(benchmark, Trials.of(Build.workingTree(), baseline), precision, margin);
      Comparison comparison = FreshJvm.run(task);
      if (!comparison.pairs().isEmpty() && comparison.total(Interval.USUAL).mean() > margin) {
        // One unlucky compilation can spoil all the pairs in a JVM.
        Progress.say("That is over the margin, so a second JVM measures it afresh.");
        comparison = FreshJvm.run(task);
      }
      if (comparison.pairs().isEmpty() && cases.size() == 1) {
        throw new InputException("%s cannot run %s", Commits.brief(commit), benchmark.name());
      } else if (comparison.pairs().isEmpty()) {
        lines.add(benchmark.name() + ": unchecked, since that commit cannot run it");
        continue;
      }

      Interval ratio = comparison.total(Interval.USUAL);
      String word = isUndecided(ratio, margin) ? "undecided" : word(ratio);
      if (word.equals("slower")) {
        Progress.say("%s", comparison.grown());
        slower |= ratio.mean() > margin;
      }
      undecided |= word.equals("undecided");
      boolean asRun = !comparison.ours().get(0).benchmark().equals(benchmark);
      lines.add(
          benchmark.name()
              + (asRun ? ", as a whole run: " : ": ")
              + Comparison.percent(ratio)
              + ", "
              + word);
    }
    lines.forEach(line -> Progress.say("%s", line));
    return slower ? Bench.SLOWER : undecided ? Bench.UNTESTED : 0;
  }

  /** It has no pairs if the baseline cannot run the case. */
  private static Comparison measure(
      Case named, Trials trials, @Nullable Double precision, double margin) {
    long start = System.nanoTime();
    Comparison comparison = new Comparison(new ArrayList<>());
    Pair first = trials.firstPair(named);
    if (first == null) {
      return comparison;
    }
    Case benchmark = first.ours().benchmark();
    for (Pair pair = first; ; pair = requireNonNull(trials.pair(benchmark, 1))) {
      comparison.pairs().add(pair);
      int pairs = comparison.pairs().size();
      Progress.say(
          "%s, pair %d: %s against %s, %+.1f%%",
          benchmark.name(),
          pairs,
          Comparison.time(pair.ours().nanosPerJump()),
          Comparison.time(pair.theirs().nanosPerJump()),
          100 * (pair.totalRatio() - 1));
      Interval ratio = comparison.total(Interval.USUAL);
      double error = ratio.relativeError();
      boolean enough =
          precision == null
              ? error <= USUAL_PRECISION
                  || System.nanoTime() - start > (isUndecided(ratio, margin) ? 8 : 1) * USUAL_NANOS
              : error <= precision;
      if (pairs == MOST_PAIRS && !enough) {
        Progress.say("%d pairs did not reach that precision.", pairs);
      }
      if (pairs == MOST_PAIRS || (enough && pairs >= Comparison.SURE_PAIRS)) {
        return comparison;
      }
    }
  }

  /** It looks slower than the margin, but may be no slower at all. */
  static boolean isUndecided(Interval ratio, double margin) {
    return ratio.mean() > margin && !(ratio.low() > 1);
  }

  static String word(Interval ratio) {
    return ratio.low() > 1 && ratio.mean() > 1 + NOISE
        ? "slower"
        : ratio.high() < 1 && ratio.mean() < 1 - NOISE ? "faster" : "unchanged";
  }
}
