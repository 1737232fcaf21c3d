package org.sojourn.cli;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.data.DataTable;
import org.sojourn.formats.model.NetworkFile;
import org.sojourn.formats.output.Destinations;
import org.sojourn.formats.output.Output;
import org.sojourn.formats.text.Input;
import org.sojourn.learn.Family;
import org.sojourn.learn.Fit;
import org.sojourn.learn.FitOptions;
import org.sojourn.learn.Learning;
import org.sojourn.learn.Likelihood;
import org.sojourn.learn.Population;
import org.sojourn.report.FitReport;
import org.sojourn.report.Progress;
import org.sojourn.report.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sojourn fit}. */
@Command(
    name = "fit",
    description =
        "Fits a Boltzmann machine or a spiking network to a table by maximum likelihood. Missing"
            + " cells are inferred, not dropped.",
    footer = "%nExample: sojourn fit spikes.csv --bin 0.02 --out model.json --report fit.html")
final class FitCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "DATA.csv",
      description = "One row for each observation, and one column for each unit.")
  Path data;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "MODEL.json",
      description = "Where the network is written.")
  Path out = Path.of("");

  @Option(
      names = "--family",
      paramLabel = "binary|counts",
      description = "By default, binary if no value passes 1.")
  @Nullable Family family;

  @Option(
      names = "--hidden",
      paramLabel = "H",
      converter = Count.Small.class,
      description = "Hidden units (default 0).")
  int hidden;

  @Option(
      names = "--l2",
      paramLabel = "X",
      description =
          "A penalty on large weights: X/2 times the sum of their squares is subtracted from the"
              + " log likelihood of all the data. The default is 0.1, and 0 means no penalty.")
  double l2 = FitOptions.DEFAULT_L2;

  @Option(
      names = "--a1",
      paramLabel = "X",
      description =
          "How fast a unit's own spikes suppress its next (default 1, unless the counts call for"
              + " another value).")
  @Nullable Double a1;

  @Option(
      names = "--threads",
      paramLabel = "N",
      converter = Count.Small.class,
      description = "Threads (default all). They never change the result.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description =
          "Ends the fit after this long, as Ctrl-C does, and writes the best network so far.")
  @Nullable Double seconds;

  enum Coding {
    BINARY,
    SPIN
  }

  @Option(
      names = "--coding",
      paramLabel = "binary|spin",
      description =
          "With spin, the model file also gives the couplings and fields for units of -1 and +1.")
  Coding coding = Coding.BINARY;

  @Option(names = "--report", paramLabel = "FILE", description = "Writes an HTML report.")
  @Nullable Path report;

  @Mixin DataArguments reading = new DataArguments();

  @Override
  public Integer call() {
    Destinations.requireWritable(
        Stream.concat(Stream.of(data), Stream.ofNullable(reading.epochs)).toList(), out, report);
    FitOptions options = new FitOptions().hidden(hidden).l2(l2).seed(reading.seed);
    Optional.ofNullable(family).ifPresent(options::family);
    Optional.ofNullable(a1).ifPresent(options::a1);
    DataTable table = reading.read(data, family, List.of(), spec.commandLine().getErr());
    options.doubts(table.warnings());
    if (coding == Coding.SPIN
        && (family == Family.COUNTS
            || Arrays.stream(table.rows())
                .flatMapToInt(Arrays::stream)
                .anyMatch(count -> count > 1))) {
      throw new InputException(
          "--coding spin needs the binary family; for spike times, give --family binary");
    }
    options.threads(threads);
    Optional.ofNullable(seconds).ifPresent(options::seconds);
    Fit fit;
    try (Interruption interruption = new Interruption()) {
      fit = fitAndWrite(table, options.stopWhen(interruption::wasRequested));
      if (interruption.wasRequested()) {
        return 1;
      }
    }
    // The model is on the disk by now, so Ctrl-C may end the report at once.
    if (report != null) {
      Likelihood likelihood = Likelihood.of(fit.network(), table.rows(), reading.seed, threads);
      spec.commandLine().getOut().println(FitReport.describe(likelihood));
      spec.commandLine().getOut().flush();
      FitReport.write(
          report,
          "Read " + table.description() + ". " + summary(fit),
          fit,
          likelihood,
          Population.of(fit.network(), table.rows(), reading.seed, threads));
    }
    return 0;
  }

  private String summary(Fit fit) {
    return Text.format(
        "Fitted the %s family: %d visible and %d hidden units, with an l2 penalty of %s.",
        fit.network().family().label(), fit.network().visible(), hidden, Output.number(l2));
  }

  private Fit fitAndWrite(DataTable table, FitOptions options) {
    Fit fit;
    try (Progress progress = new Progress("fitting", 0, -1)) {
      options.progress(
          step -> progress.show(step.number(), Text.format("%.2g nats to go", step.remaining())));
      fit = Input.reading(data, () -> Learning.fit(table.labels(), table.rows(), options));
    }

    PrintWriter results = spec.commandLine().getOut();
    results.println(summary(fit));
    fit.notes().forEach(note -> results.println(Text.printable(note)));
    if (fit.converged()) {
      results.println(FitReport.verdict(fit));
    }
    fit.warnings().forEach(warning -> results.println("WARNING: " + Text.printable(warning)));
    results.flush();
    try {
      NetworkFile.write(out, fit, coding == Coding.SPIN);
    } catch (UncheckedIOException e) {
      // The fit may have taken hours, so it is not lost with the file.
      results.println(NetworkFile.json(fit, coding == Coding.SPIN));
      results.flush();
      throw e;
    }
    return fit;
  }
}
