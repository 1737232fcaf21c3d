package org.sojourn.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.sojourn.formats.data.DataTable;
import org.sojourn.formats.model.NetworkFile;
import org.sojourn.formats.output.Destinations;
import org.sojourn.formats.text.Input;
import org.sojourn.learn.Learning;
import org.sojourn.learn.Network;
import org.sojourn.learn.Posterior;
import org.sojourn.report.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sojourn infer}. */
@Command(
    name = "infer",
    description =
        "Writes a table back with each missing cell's posterior mean, and the hidden units' means.",
    footer = "%nExample: sojourn infer model.json data.csv --out filled.csv --errors errors.csv")
final class InferCommand implements Callable<Integer> {
  /** As a share of the larger of 1 and the mean. */
  private static final double LARGEST_GOOD_ERROR = 0.05;

  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "MODEL.json", description = "A network from fit.")
  Path model;

  @Parameters(
      index = "1",
      paramLabel = "DATA.csv",
      description = "The table. Its columns are matched to the units by name.")
  Path data;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILLED.csv",
      description = "Where the filled table is written.")
  Path out = Path.of("");

  @Option(
      names = "--errors",
      paramLabel = "FILE",
      description = "Writes a table of the same shape with each cell's standard error.")
  @Nullable Path errors;

  @Mixin DataArguments reading = new DataArguments();

  @Override
  public Integer call() {
    Destinations.requireWritable(List.of(model, data), out, errors);
    Network network = NetworkFile.read(model);
    DataTable table =
        reading.read(data, network.family(), network.labels(), spec.commandLine().getErr());
    Posterior posterior =
        Input.reading(data, () -> Learning.infer(network, table.rowsFor(network), reading.seed));
    table.writeFilled(out, network, posterior, false);
    if (errors != null) {
      table.writeFilled(errors, network, posterior, true);
    }
    DoubleSummaryStatistics filled =
        Arrays.stream(posterior.errors())
            .flatMapToDouble(Arrays::stream)
            .filter(error -> error > 0)
            .summaryStatistics();
    PrintWriter results = spec.commandLine().getOut();
    results.println(
        Text.format(
            "Filled %,d cells; the largest standard error is %s.",
            filled.getCount(), Text.figure(filled.getMax())));
    if (filled.getMax()
        > LARGEST_GOOD_ERROR
            * Arrays.stream(posterior.means())
                .flatMapToDouble(Arrays::stream)
                .reduce(1, Math::max)) {
      results.println(
          "WARNING: The chains disagree on some cells, whose posterior may have several modes. Find"
              + " them with --errors.");
    }
    return 0;
  }
}
