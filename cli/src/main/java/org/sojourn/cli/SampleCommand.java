package org.sojourn.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.sojourn.formats.output.Checkpoint;
import org.sojourn.formats.output.Destinations;
import org.sojourn.formats.output.DrawsFile;
import org.sojourn.formats.output.EventsFile;
import org.sojourn.formats.output.Spool;
import org.sojourn.formats.output.StoredSettings;
import org.sojourn.report.Names;
import org.sojourn.report.ResultRows;
import org.sojourn.report.RunReport;
import org.sojourn.report.Text;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.target.Target;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code sojourn sample}. */
@Command(
    name = "sample",
    description =
        "Samples a model, and reports its means with their errors and any reason to distrust them.",
    footer = {
      "%nExamples:",
      "  sojourn sample sk --beta 0.5",
      "  sojourn sample ising --lattice 64x64 --beta 0.44",
      "  sojourn sample neural --alpha 1 --sampler point --min-ess 5000",
      "  sojourn sample net.uai --evidence net.uai.evid --seconds 20 --json"
    })
final class SampleCommand implements Callable<Integer> {
  private static final int SHOWN_VARIABLES = 20;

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

  @Spec CommandSpec spec;
  @Mixin ModelArguments model = new ModelArguments();

  @Option(
      names = "--beta",
      paramLabel = "B",
      description =
          "The inverse temperature: a state of energy E has the weight exp(-beta E) (default 1).")
  double beta = 1;

  @Mixin RunArguments run = new RunArguments();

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

  @Option(names = "--covariance", description = "Adds the covariance matrix to the JSON.")
  boolean covariance;

  @Option(names = "--all", description = "Lists every variable in the table, not the first 20.")
  boolean all;

  @Override
  public Integer call() {
    Destinations.requireWritable(List.copyOf(files().values()), draws, events, report, checkpoint);
    ModelArguments.Model loaded = model.load(spec.commandLine().getParseResult(), beta);
    Target target = loaded.target();
    Options options =
        run.options(target).drawCount(drawCount).covariance(covariance).doubts(loaded.warnings());
    if (model.isLattice()) {
      options.observe("magnetisation");
    }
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
                  checkpoint == null ? null : new Checkpoint(checkpoint, settings()),
                  interruption)
              .run(target, options, found -> print(loaded, found));
      if (interruption.wasRequested() || result == null) {
        spec.commandLine()
            .getErr()
            .println(
                "sojourn: interrupted"
                    + (result == null ? " during burn-in, before any estimates" : "")
                    + (checkpoint != null && Files.exists(checkpoint)
                        ? "; the same command resumes"
                        : ""));
        return 1;
      }
    }
    if (report != null) {
      SamplerKind sampler = result.sampler();
      RunReport.write(
          report,
          loaded.description(),
          new Names(target.labels(), loaded.stateNames()),
          target,
          result,
          () -> run.process(target).sampler(sampler));
    }
    return 0;
  }

  private Map<String, Path> files() {
    Map<String, Path> files = model.files();
    files.putAll(run.files());
    return files;
  }

  private Map<String, String> settings() {
    Map<String, String> settings = new TreeMap<>(Map.of("MODEL", model.model));
    spec.commandLine().getParseResult().matchedOptionsSet().stream()
        .filter(option -> !FREE_FLAGS.contains(option.longestName()))
        .forEach(
            option ->
                settings.put(option.longestName(), String.valueOf((Object) option.getValue())));
    settings.replaceAll(
        (flag, value) -> value.length() > 200 ? StoredSettings.digest(value) : value);
    files()
        .forEach(
            (flag, file) ->
                settings.put(flag, "a file with digest " + StoredSettings.digest(file)));
    return settings;
  }

  private void print(ModelArguments.Model loaded, Result result) {
    String description = loaded.description();
    Names names = new Names(result.labels(), loaded.stateNames());
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      ResultJson.write(out, description, names, result, covariance);
    } else {
      out.printf(
          "%s%n%s%n%n%s%n",
          description,
          ResultRows.headline(result),
          Text.table(
              ResultRows.estimates(
                  result,
                  names,
                  all ? Integer.MAX_VALUE : model.isLattice() ? 0 : SHOWN_VARIABLES)));
      if (!result.exact()) {
        out.println(Text.table(ResultRows.diagnostics(result)));
      }
      ResultRows.notes(result, names).forEach(note -> out.println(Text.printable(note)));
      result.warnings().forEach(warning -> out.println("WARNING: " + Text.printable(warning)));
      if (result.warnings().isEmpty()) {
        out.println("No warnings.");
      }
    }
    out.flush();
  }
}
