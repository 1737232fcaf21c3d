package org.sojourn.bench.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sojourn.InputException;
import org.sojourn.bench.Case;
import org.sojourn.bench.gate.Comparison;
import org.sojourn.bench.gate.Trials;
import org.sojourn.bench.jobs.Problems;
import org.sojourn.bench.measure.Build;
import org.sojourn.bench.measure.FreshJvm;
import org.sojourn.bench.measure.Interval;
import org.sojourn.bench.measure.Profile;
import org.sojourn.bench.measure.Progress;
import org.sojourn.bench.measure.Recorder;
import org.sojourn.bench.measure.Timing;
import org.sojourn.bench.report.Figures;
import org.sojourn.formats.ModelFile;
import org.sojourn.formats.output.Output;
import org.sojourn.report.Text;

/** Shows where a case's time goes, and leaves its recording, stacks and flame graph. */
final class Profiling {
  private static final int COMPILATIONS = 4;
  private static final int LENGTH = 4;
  private static final int METHODS = 20;

  private Profiling() {}

  static int run(List<String> words) throws IOException {
    List<String> named = new ArrayList<>(words);
    String file = words.size() > 1 ? words.get(1) : "";
    if (Files.isRegularFile(Path.of(file))) {
      named.set(1, "file");
      named.add(2, "" + ModelFile.read(Path.of(file)).at(1).size());
    }
    for (Case benchmark : Matrix.named(named)) {
      Progress.doing("profiling " + benchmark.name());
      report(benchmark, FreshJvm.run(() -> measure(benchmark, file)));
    }
    return 0;
  }

  private static List<Timing> measure(Case benchmark, String file) {
    if (benchmark.isProcess()) {
      throw new InputException(
          "%s runs in a process of its own; profile that with SOJOURN_OPTS", benchmark.name());
    }
    System.setProperty(Problems.FILE_PROPERTY, file);
    Trials trials = Trials.of(Build.workingTree(), null);
    return trials.inDetail(
        () -> Stream.generate(() -> trials.alone(benchmark, LENGTH)).limit(COMPILATIONS).toList());
  }

  private static void report(Case benchmark, List<Timing> timings) throws IOException {
    Profile pooled = Profile.pooled(timings);
    String table =
        pooled.hottest(METHODS).stream()
            .map(
                method ->
                    Text.format(
                        "%5.1f%%  %20s  %s%n",
                        100 * pooled.share(method),
                        Comparison.time(
                            Interval.of(
                                timings,
                                one -> one.profile().share(method) * one.nanosPerJump(),
                                Interval.USUAL)),
                        method))
            .collect(Collectors.joining());
    Path folded = Recorder.file(benchmark, ".folded");
    Output.text(Recorder.file(benchmark, ".txt"), table);
    Output.text(folded, pooled.folded(0));
    one.convert.FlameGraph.convert(
        folded.toString(),
        Recorder.file(benchmark, ".html").toString(),
        new one.convert.Arguments("--title", benchmark.name(), "--output", "html"));
    Progress.say(
        "%s: %s for a jump, visit or job%n%sWrote %s, .folded, .txt and .html",
        benchmark.name(),
        new Figures(timings, null).time(),
        table,
        Recorder.file(benchmark, ".jfr"));
  }
}
