package org.sojourn.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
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

  @Override
  public Integer call() {
    written.requireWritable(files());
    ModelArguments.Model loaded = model.load(spec.commandLine().getParseResult(), beta);
    Target target = loaded.target();
    Options options = run.options(target).covariance(covariance).doubts(loaded.warnings());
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

  private Map<String, Path> files() {
    Map<String, Path> files = model.files();
    files.putAll(run.files());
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
