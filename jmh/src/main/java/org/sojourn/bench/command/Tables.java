package org.sojourn.bench.command;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.sojourn.bench.Case;
import org.sojourn.bench.gate.Comparison;
import org.sojourn.bench.gate.Trials;
import org.sojourn.bench.measure.Build;
import org.sojourn.bench.measure.FreshJvm;
import org.sojourn.bench.measure.Interval;
import org.sojourn.bench.measure.Mixing;
import org.sojourn.bench.measure.NotMeasured;
import org.sojourn.bench.measure.Pair;
import org.sojourn.bench.measure.Progress;
import org.sojourn.bench.measure.Timing;
import org.sojourn.bench.report.Figures;
import org.sojourn.report.Text;

/** The commands that print the working tree's speeds, and judge nothing. */
final class Tables {
  private static final Build TREE = Build.workingTree();
  private static final int PAIRS = 5;

  /** How many times the gate's length a seeded run takes. */
  private static final int ESS_LENGTH = 8;

  private Tables() {}

  private static Figures figures(List<Timing> timings) {
    Case benchmark = timings.get(0).benchmark();
    Figures figures = new Figures(timings, Mixing.of(benchmark, 1, ESS_LENGTH));
    Progress.say("%s: %s", benchmark.name(), figures.time());
    return figures;
  }

  static int print(List<Case> cases) {
    List<Figures> figures = new ArrayList<>();
    for (Case benchmark : cases) {
      Progress.doing("measuring " + benchmark.name());
      try {
        figures.add(
            FreshJvm.run(() -> figures(List.of(Trials.of(TREE, null).alone(benchmark, 1)))));
      } catch (NotMeasured e) {
        Progress.say("%s did not run: %s", benchmark.name(), String.valueOf(e.getMessage()));
      }
    }
    Progress.say("%n%s", Text.table(Figures.table(figures)));
    return figures.size() == cases.size() ? 0 : 1;
  }

  /** The two cases of each speed target take turns. */
  static int targets(List<Case> cases) {
    List<Figures> figures = new ArrayList<>();
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("time of", "over that of", "ratio", "target", "gain in ESS per second"));
    for (Targets target : Targets.ALL) {
      Case over = Case.parse(target.over());
      Case under = Case.parse(target.under());
      if (cases.contains(over) || cases.contains(under)) {
        Progress.doing("measuring " + over.name() + " and " + under.name());
        Comparison pairs =
            FreshJvm.run(
                () ->
                    new Comparison(
                        Stream.generate(() -> Pair.measure(TREE, over, TREE, under, 1))
                            .limit(PAIRS)
                            .toList()));
        Figures slower = figures(pairs.ours());
        Figures faster = figures(pairs.theirs());
        figures.addAll(List.of(slower, faster));
        Interval ratio = pairs.total(Interval.USUAL);
        rows.add(
            List.of(
                over.name(),
                under.name(),
                Text.withError(ratio.mean(), ratio.error()),
                target.goal(),
                Text.figure(faster.essPerSecond() / slower.essPerSecond())));
      }
    }
    Progress.say("%n%s%n%s", Text.table(Figures.table(figures)), Text.table(rows));
    return 0;
  }
}
