package org.sojourn.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.sojourn.formats.formula.AveragesFile;
import org.sojourn.kernel.random.Randomness;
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
  private static final int SOME_STATES = 5;

  @Spec CommandSpec spec;
  @Mixin ModelArguments model = new ModelArguments();

  @Option(
      names = "--beta",
      paramLabel = "B",
      description =
          "The inverse temperature: a state of energy E has the weight exp(-beta E) (default 1).")
  double beta = 1;

  @Mixin RunArguments run = new RunArguments();

  @Mixin RunFiles written = new RunFiles();

  @Option(names = "--covariance", description = "Adds the covariance matrix to the JSON.")
  boolean covariance;

  @Option(names = "--all", description = "Lists every variable in the table, not the first 20.")
  boolean all;

  // These serve the Python package's averages.
  @Option(names = "--averages", hidden = true)
  @Nullable Path averages;

  @Option(names = "--some-states", hidden = true)
  boolean someStates;

  @Override
  public Integer call() {
    written.requireWritable(files());
    ModelArguments.Model loaded = model.load(spec.commandLine().getParseResult(), beta);
    Target target = loaded.target();
    if (someStates) {
      printSomeStates(target);
      return 0;
    }
    Options options = run.options(target).covariance(covariance).doubts(loaded.warnings());
    if (averages != null) {
      AveragesFile.addTo(options, averages, target.size());
    }
    if (model.isLattice()) {
      options.observe("magnetisation");
    }
    Result result =
        written.run(
            target,
            options,
            run,
            Map.of("MODEL", model.model),
            files(),
            found -> print(loaded, found));
    if (result == null) {
      return 1;
    }
    if (written.report != null) {
      SamplerKind sampler = result.sampler();
      RunReport.write(
          written.report,
          loaded.description(),
          new Names(target.labels(), loaded.stateNames()),
          target,
          result,
          () -> run.process(target).sampler(sampler));
    }
    return 0;
  }

  /** Python traces an average, and checks its graph, at these. */
  private void printSomeStates(Target target) {
    Randomness random = new Randomness(1, 0);
    int[][] states = new int[SOME_STATES][target.size()];
    for (int k = 0; k < states.length; k++) {
      target
          .layout()
          .read(
              k == 0 ? target.density().firstState() : target.density().disperse(random, k == 1),
              states[k]);
    }
    ResultJson.print(spec.commandLine().getOut(), new LinkedHashMap<>(Map.of("states", states)));
    spec.commandLine().getOut().flush();
  }

  private Map<String, Path> files() {
    Map<String, Path> files = model.files();
    files.putAll(run.files());
    Optional.ofNullable(averages).ifPresent(file -> files.put("--averages", file));
    return files;
  }

  private void print(ModelArguments.Model loaded, Result result) {
    String description = loaded.description();
    Names names = new Names(result.labels(), loaded.stateNames());
    PrintWriter out = spec.commandLine().getOut();
    if (written.json) {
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
      RunFiles.printFindings(out, ResultRows.notes(result, names), result);
    }
    out.flush();
  }
}
