package org.sojourn.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.sojourn.Code;
import org.sojourn.Finding;
import org.sojourn.formats.model.Npy;
import org.sojourn.formats.state.StateFile;
import org.sojourn.formats.text.Input;
import org.sojourn.minimize.MinimizeOptions;
import org.sojourn.minimize.Minimizer;
import org.sojourn.minimize.Minimum;
import org.sojourn.report.MinimumReport;
import org.sojourn.report.Names;
import org.sojourn.report.Progress;
import org.sojourn.report.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code sojourn minimize}. */
@Command(
    name = "minimize",
    aliases = "minimise",
    description =
        "Finds a model's lowest energy, or a factor graph's most probable state. With no limit it"
            + " takes up to five seconds. Ctrl-C prints the best state so far.",
    footer = "%nExample: sojourn minimize graph.txt --seconds 5 --json")
final class MinimizeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ModelArguments model = new ModelArguments();

  @Option(names = "--seconds", paramLabel = "S", description = "Searches for this long.")
  @Nullable Double seconds;

  @Option(
      names = "--steps",
      paramLabel = "N",
      converter = Count.class,
      description = "Makes four searches of this many sweeps. The seed then fixes the result.")
  @Nullable Long steps;

  @Option(
      names = "--target",
      paramLabel = "E",
      description = "Stops at this energy or a lower one.")
  @Nullable Double target;

  @Option(
      names = "--start",
      paramLabel = "FILE",
      description =
          "A state to start from: a value for each variable, LABEL=VALUE lines, or the JSON of an"
              + " earlier run.")
  @Nullable Path start;

  @Option(
      names = "--keep",
      paramLabel = "N",
      converter = Count.Small.class,
      description = "Returns this many distinct states, lowest first (default 1).")
  int keep = 1;

  @Option(
      names = "--threads",
      paramLabel = "N",
      converter = Count.Small.class,
      description = "Threads (default all).")
  @Nullable Integer threads;

  @Option(names = "--seed", paramLabel = "S", description = "The seed (default 1).")
  long seed = 1;

  @Option(names = "--json", description = "Prints one JSON object, which holds the whole state.")
  boolean json;

  // These serve the Python package's annealer.
  @Option(names = "--reads", hidden = true, converter = Count.Small.class)
  @Nullable Integer reads;

  @Option(names = "--schedule", hidden = true)
  @Nullable Path schedule;

  @Option(names = "--first-read", hidden = true)
  int firstRead;

  @Option(names = "--gibbs", hidden = true)
  boolean gibbs;

  @Option(names = "--random-order", hidden = true)
  boolean randomOrder;

  @Override
  public Integer call() {
    ModelArguments.Model loaded = model.load(spec.commandLine().getParseResult(), 1);
    MinimizeOptions options =
        new MinimizeOptions().keep(keep).seed(seed).reading(firstRead, gibbs, randomOrder);
    Optional.ofNullable(seconds).ifPresent(options::seconds);
    Optional.ofNullable(steps).ifPresent(options::steps);
    Optional.ofNullable(target).ifPresent(options::target);
    Optional.ofNullable(threads).ifPresent(options::threads);
    Optional.ofNullable(reads).ifPresent(options::reads);
    Optional.ofNullable(start)
        .ifPresent(
            file ->
                StateFile.read(file, loaded.target().labels(), loaded.stateNames())
                    .forEach(options::start));
    Optional.ofNullable(start)
        .flatMap(Input::titleNote)
        .ifPresent(note -> spec.commandLine().getErr().println("sojourn: " + note));
    Optional.ofNullable(schedule).ifPresent(file -> options.schedule(Npy.readValues(file)));
    try (Interruption interruption = new Interruption()) {
      Minimum found;
      try (Progress progress = new Progress("searching", 0, seconds == null ? -1 : 1000)) {
        long began = System.nanoTime();
        options
            .stopWhen(interruption::wasRequested)
            .progress(
                energy ->
                    progress.show(
                        (long)
                            Math.min(
                                seconds == null ? Double.MAX_VALUE : 1000,
                                (System.nanoTime() - began)
                                    * (seconds == null ? 1e-9 : 1e-6 / seconds)),
                        "best " + Text.precise(energy)));
        found = Minimizer.minimize(loaded.target(), options);
      }
      PrintWriter out = spec.commandLine().getOut();
      MinimumReport report =
          new MinimumReport(
              loaded.description(),
              new Names(found.labels(), loaded.stateNames()),
              model.objective(),
              found,
              findings(loaded, found));
      if (json) {
        ResultJson.print(out, report.json());
      } else {
        report.lines().forEach(line -> out.println(Text.printable(line)));
      }
      out.flush();
      if (interruption.wasRequested()) {
        spec.commandLine().getErr().println("sojourn: interrupted; that is the best state so far");
        return 1;
      }
      return 0;
    }
  }

  private List<Finding> findings(ModelArguments.Model loaded, Minimum found) {
    boolean missed = target != null && found.best().energy() > target + 1e-12 * Math.abs(target);
    List<Finding> warnings = new ArrayList<>(Code.DOUBTFUL_INPUT.ofEach(loaded.warnings()));
    if (missed) {
      warnings.add(
          found.exact()
              ? Code.TARGET_IMPOSSIBLE.of("No state has the target's energy.")
              : Code.TARGET_MISSED.of("The target was not reached. Allow more seconds or steps."));
    }
    if (keep > 1 && reads == null && !found.exact()) {
      warnings.add(
          Code.LIST_HAS_GAPS.of(
              "These are the lowest states that the searches met. The list may have gaps, since"
                  + " other states may lie between them."));
    }
    return warnings;
  }
}
