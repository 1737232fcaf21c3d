package org.sojourn.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sojourn.formats.output.Checkpoint;
import org.sojourn.formats.output.Destinations;
import org.sojourn.formats.output.DrawsFile;
import org.sojourn.formats.output.EventsFile;
import org.sojourn.formats.output.Spool;
import org.sojourn.formats.output.StoredSettings;
import org.sojourn.report.Text;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.target.Target;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What a sampling command writes, and the run that writes it. */
final class RunFiles {
  /** These may change between a checkpoint and its resumption. */
  private static final Set<String> FREE_FLAGS =
      Set.of(
          "--threads",
          "--kernel",
          "--json",
          "--memory",
          "--all",
          "--covariance",
          "--report",
          "--checkpoint");

  @Spec(Spec.Target.MIXEE)
  CommandSpec spec;

  @Option(
      names = "--draws",
      paramLabel = "FILE",
      description = "Writes states drawn from the model, as CSV or .npy.")
  @Nullable Path draws;

  @Option(
      names = "--draw-count",
      paramLabel = "N",
      converter = Count.Small.class,
      description = "About how many draws each chain gives (default 1000).")
  int drawCount = 1000;

  @Option(
      names = "--events",
      paramLabel = "FILE",
      description = "Writes each point's arrival, such as a spike, as a row of time,unit.")
  @Nullable Path events;

  @Option(names = "--report", paramLabel = "FILE", description = "Writes an HTML report.")
  @Nullable Path report;

  @Option(
      names = "--checkpoint",
      paramLabel = "FILE",
      description = "Saves as the run goes. The same command resumes.")
  @Nullable Path checkpoint;

  @Option(names = "--json", description = "Prints one JSON object instead of the table.")
  boolean json;

  /** Refuses outputs that cannot be written, before any input is read. */
  void requireWritable(Map<String, Path> inputs) {
    Destinations.requireWritable(List.copyOf(inputs.values()), draws, events, report, checkpoint);
  }

  /**
   * Runs and prints. It returns null after an interruption, which it reports.
   *
   * @param identity what a checkpoint must match, besides the flags and the files
   * @param inputs the files that were read, by the argument that names each
   */
  @Nullable Result run(
      Target target,
      Options options,
      RunArguments run,
      Map<String, String> identity,
      Map<String, Path> inputs,
      Consumer<Result> print) {
    options.drawCount(drawCount);
    List<Spool> spools = new ArrayList<>();
    if (draws != null) {
      DrawsFile file = new DrawsFile(draws, target.labels(), run.chains);
      options.draws(file);
      spools.add(file);
    }
    if (events != null) {
      EventsFile file = new EventsFile(events, target.labels(), run.chains, run.window);
      options.points(file);
      spools.add(file);
    }
    Result result;
    try (Interruption interruption = new Interruption()) {
      result =
          new Driver(
                  spools,
                  checkpoint == null
                      ? null
                      : new Checkpoint(checkpoint, settings(identity, inputs)),
                  interruption)
              .run(target, options, print);
      if (interruption.wasRequested() || result == null) {
        spec.commandLine()
            .getErr()
            .println(
                "sojourn: interrupted"
                    + (result == null ? " during burn-in, before any estimates" : "")
                    + (checkpoint != null && Files.exists(checkpoint)
                        ? "; the same command resumes"
                        : ""));
        return null;
      }
    }
    return result;
  }

  private Map<String, String> settings(Map<String, String> identity, Map<String, Path> inputs) {
    Map<String, String> settings = new TreeMap<>(identity);
    spec.commandLine().getParseResult().matchedOptionsSet().stream()
        .filter(option -> !FREE_FLAGS.contains(option.longestName()))
        .forEach(
            option ->
                settings.put(option.longestName(), String.valueOf((Object) option.getValue())));
    settings.replaceAll(
        (flag, value) -> value.length() > 200 ? StoredSettings.digest(value) : value);
    inputs.forEach(
        (flag, file) -> settings.put(flag, "a file with digest " + StoredSettings.digest(file)));
    return settings;
  }

  /** Ends a table with the notes and the warnings. */
  static void printFindings(PrintWriter out, List<String> notes, Result result) {
    notes.forEach(note -> out.println(Text.printable(note)));
    result.warnings().forEach(warning -> out.println("WARNING: " + Text.printable(warning)));
    if (result.warnings().isEmpty()) {
      out.println("No warnings.");
    }
  }
}
