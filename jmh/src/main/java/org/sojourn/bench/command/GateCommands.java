package org.sojourn.bench.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.bench.Case;
import org.sojourn.bench.Regressions;
import org.sojourn.bench.Workloads;
import org.sojourn.bench.gate.Derivation;
import org.sojourn.bench.gate.Fault;
import org.sojourn.bench.gate.Gate;
import org.sojourn.bench.gate.Recorded;
import org.sojourn.bench.gate.Ruling;
import org.sojourn.bench.gate.Ruling.Verdict;
import org.sojourn.bench.gate.Trials;
import org.sojourn.bench.jobs.Problems;
import org.sojourn.bench.measure.Build;
import org.sojourn.bench.measure.Commits;
import org.sojourn.bench.measure.FreshJvm;
import org.sojourn.bench.measure.Harness;
import org.sojourn.bench.measure.Progress;
import org.sojourn.bench.measure.Recorder;
import org.sojourn.bench.measure.Side;
import org.sojourn.bench.measure.Timing;
import org.sojourn.bench.report.Figures;
import org.sojourn.bench.report.GateReport;
import org.sojourn.bench.report.Origin;
import org.sojourn.bench.report.Reports;
import org.sojourn.bench.report.SelectionTables;
import org.sojourn.bench.report.VersusReport;
import org.sojourn.bench.versus.SelectionContest;
import org.sojourn.bench.versus.Versus;
import org.sojourn.report.Text;
import org.sojourn.target.Target;

/** The commands that run the gate, test it, or set its limits. Each returns its exit status. */
record GateCommands(Origin origin) {
  private static final Build TREE = Build.workingTree();

  /** Enough to fail on. To confirm every suspect of a broad regression would take too long. */
  private static final int MOST_FAILURES = 3;

  private static final int TABLE_RUNS = 64;
  private static final double TABLE_SECONDS = 0.4;

  int versus(List<String> words) {
    if (!words.isEmpty()) {
      return versusOnTable(words);
    }
    Reports.write(origin, compareSamplers(), null, "");
    Progress.say("See %s and %s.", Reports.PAGE, VersusReport.JSON);
    return 0;
  }

  private static int versusOnTable(List<String> words) {
    if (words.size() != 2 || !words.get(1).matches("\\d*\\.?\\d+")) {
      throw new InputException(
          "versus takes no words, or a regression's table and its expected size");
    }
    System.setProperty(Problems.FILE_PROPERTY, words.get(0));
    double expectedSize = Double.parseDouble(words.get(1));
    Target target = Regressions.build("table", 0, expectedSize);
    SelectionContest contest = SelectionContest.of(words.get(0), target, TABLE_RUNS, TABLE_SECONDS);
    Progress.say("%n%s%n%s", Text.table(SelectionTables.of(contest)), SelectionTables.KEY);
    List<Side> sides =
        Stream.of("point", "floor")
            .map(loop -> new Case(loop, "table", target.size(), expectedSize, "vector", true))
            .map(loop -> new Side(loop, Workloads.create(loop)::run))
            .toList();
    List<Timing> times = Harness.timed(sides, TABLE_RUNS);
    Progress.say(
        "A jump of point takes %.0f ns, which is %.2f rank-one passes over seven rows.",
        times.get(0).nanos(), times.get(0).nanos() / times.get(1).nanos());
    return 0;
  }

  private VersusReport compareSamplers() {
    Progress.say("%n%s", VersusReport.TITLE);
    VersusReport versus = new VersusReport(Versus.run(), SelectionContest.madeUp());
    Progress.say("%n%s", versus.text());
    versus.writeJson(VersusReport.JSON, origin);
    return versus;
  }

  /** Words narrow the gate to some cases, and leave out the comparison of the samplers. */
  int gate(List<String> words, String chosen) throws IOException {
    List<Case> cases = Matrix.having(Matrix.gate(), words);
    String commit = chosen.isEmpty() ? Commits.resolve(Commits.pinned()) : Bench.commit(chosen);
    VersusReport versus = words.isEmpty() ? compareSamplers() : null;
    if (commit == null) {
      return judge(
          cases,
          null,
          "The baseline "
              + Commits.brief(Commits.pinned())
              + " is not here, as in a source archive or a shallow clone (git fetch --unshallow).",
          versus);
    }
    // If the baseline does not build, the comparison of the samplers is still left behind.
    Reports.write(origin, versus, null, "The gate did not finish. ");
    return judge(
        cases, Commits.build(commit), "The baseline is " + Commits.brief(commit) + ".", versus);
  }

  int calibrate(List<String> words) {
    return judge(
        Matrix.having(Matrix.gate(), words),
        TREE,
        "The baseline is the working tree itself, so every change is this machine's noise.",
        null);
  }

  private static double plainNanos() {
    return Trials.of(TREE, null).alone(Trials.PLAIN, 1).nanos();
  }

  private static Ruling rule(
      Case benchmark, Build tree, @Nullable Build baseline, double plainNanos) {
    Progress.doing("measuring " + benchmark.name());
    Recorded recorded = Recorded.read(Recorded.FOLDER, benchmark);
    if (recorded == null) {
      return Ruling.failed(
          benchmark, "It has no limits. Run ./bench record \"" + benchmark.name() + "\".");
    }
    try {
      return Gate.judge(
          benchmark, recorded, () -> Trials.of(tree, baseline), plainNanos, FreshJvm::run);
    } catch (RuntimeException e) {
      return Ruling.failed(benchmark, "It did not run: " + e.getMessage() + ".");
    }
  }

  private static Ruling judge(
      Case benchmark, Build tree, @Nullable Build baseline, double plainNanos) {
    Ruling ruling = rule(benchmark, tree, baseline, plainNanos);
    Progress.say("%s", GateReport.line(ruling));
    if (ruling.verdict() == Verdict.FAILED) {
      ruling.findings().forEach(finding -> Progress.say("  %s", finding));
      if (ruling.isCompared() && !benchmark.isProcess()) {
        Progress.say("%s", Text.table(GateReport.methods(ruling.profiled())).indent(4));
      }
    }
    return ruling;
  }

  private int judge(
      List<Case> cases, @Nullable Build baseline, String against, @Nullable VersusReport versus) {
    Progress.say("The gate. %s", against);
    double plainNanos = plainNanos();
    List<Ruling> rulings = new ArrayList<>();
    List<String> skipped = new ArrayList<>();
    for (Case benchmark : cases) {
      if (rulings.stream().filter(one -> one.verdict() == Verdict.FAILED).count() < MOST_FAILURES) {
        rulings.add(judge(benchmark, TREE, baseline, plainNanos));
      } else {
        skipped.add(benchmark.name());
      }
    }
    GateReport report = new GateReport(against, rulings, skipped);
    Reports.write(origin, versus, report, report.headline() + " " + against + " ");
    Progress.say("%n%s", Text.table(Figures.table(report.figures())));
    report.reasons().forEach(reason -> Progress.say("%s", reason));
    Progress.say("%s %s See %s and %s.", report.headline(), against, Reports.PAGE, Recorder.FOLDER);
    return switch (report.verdict()) {
      case PASSED, UNCHECKED -> 0;
      case UNDECIDED -> Bench.UNDECIDED;
      case FAILED -> Bench.SLOWER;
    };
  }

  int record(List<String> words) throws IOException {
    List<Case> cases = Matrix.having(Matrix.gate(), words);
    for (Case benchmark : cases) {
      Progress.doing("recording " + benchmark.name());
      Recorded recorded = FreshJvm.run(() -> Derivation.record(benchmark, Trials.of(TREE, TREE)));
      recorded.write(Recorded.FOLDER, benchmark, origin.sentence());
      Progress.say(
          "Recorded %s, with %,d samples.", benchmark.name(), recorded.profile().samples());
    }
    return 0;
  }

  /** Each fault, put into a copy of the working tree, must fail the gate for its own reason. */
  int prove(double percent) throws IOException {
    double plainNanos = plainNanos();
    int missed = 0;
    List<Fault> faults = Fault.all(percent);
    for (Fault fault : faults) {
      Progress.say("%nThe fault: %s.", fault.name());
      Path classes = Files.createTempDirectory(Build.JAR.resolveSibling("."), "fault");
      fault.compile(Path.of(""), classes);
      Ruling ruling = judge(fault.benchmark(), TREE.patched(classes), TREE, plainNanos);
      boolean caught = fault.isCaughtBy(ruling);
      Progress.say(
          caught ? "It was caught." : "It WAS MISSED, or the gate did not say %s.",
          fault.evidence());
      missed += caught ? 0 : 1;
    }
    Progress.say("%nThe gate caught %d of %d faults.", faults.size() - missed, faults.size());
    return missed == 0 ? 0 : 1;
  }
}
