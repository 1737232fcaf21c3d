package org.sojourn.cli;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.sojourn.Code;
import org.sojourn.InputException;
import org.sojourn.formats.regression.Choices;
import org.sojourn.formats.regression.RegressionData;
import org.sojourn.formats.regression.RegressionTable;
import org.sojourn.formats.regression.Scores;
import org.sojourn.formats.state.LabelledValues;
import org.sojourn.formats.text.Input;
import org.sojourn.kernel.residuals.WarmUp;
import org.sojourn.report.SelectionReport;
import org.sojourn.report.Text;
import org.sojourn.run.Result;
import org.sojourn.target.Regression;
import org.sojourn.target.Target;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sojourn select}. */
@Command(
    name = "select",
    description =
        "Finds which predictors belong in a linear regression, by their posterior probabilities"
            + " under a g-prior.",
    footer = {
      "%nExamples:",
      "  sojourn select genes.csv --response yield --expected-size 5",
      "  sojourn select scores.txt --correlations ld.npy --rows 574 --json"
    })
final class SelectCommand implements Callable<Integer> {
  private static final int SHOWN_PREDICTORS = 20;

  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "TABLE",
      description =
          "One row for each observation, with a header. With --correlations, one row for each"
              + " predictor, with a column z or the columns beta and se.")
  Path table;

  @Option(
      names = "--response",
      paramLabel = "COLUMN",
      description = "The column to explain (default y).")
  @Nullable String response;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "LIST",
      description = "The predictors to consider. By default all are, but for names of rows.")
  List<String> columns = List.of();

  @Option(
      names = "--exclude",
      split = ",",
      paramLabel = "LIST",
      description = "Predictors to leave out.")
  List<String> exclude = List.of();

  @Option(
      names = "--include",
      split = ",",
      paramLabel = "LIST",
      description = "Predictors that are in every model, as the intercept is.")
  List<String> include = List.of();

  @Option(
      names = "--correlations",
      paramLabel = "FILE",
      description = "The predictors' correlations, as a square table or .npy.")
  @Nullable Path correlations;

  @Option(
      names = "--rows",
      paramLabel = "N",
      converter = Count.Small.class,
      description = "The number of observations behind the scores and the correlations.")
  @Nullable Integer rows;

  @Option(
      names = "--g",
      paramLabel = "G",
      description =
          "Zellner's g (default the number of rows). A larger one expects larger effects, and"
              + " favours smaller models.")
  @Nullable Double g;

  @Option(
      names = "--expected-size",
      paramLabel = "K",
      description =
          "The prior mean of the number of predictors (default 5, or half of them if that is"
              + " less).")
  @Nullable Double expectedSize;

  @Option(
      names = "--prior",
      paramLabel = "bernoulli|beta-binomial",
      description =
          "Whether each predictor's prior probability is fixed (the default), or shared and"
              + " unknown.")
  String prior = "bernoulli";

  @Option(
      names = "--prior-weights",
      paramLabel = "FILE",
      description = "A weight for each predictor, to which its prior probability is proportional.")
  @Nullable Path priorWeights;

  @Option(
      names = "--max-size",
      paramLabel = "K",
      converter = Count.Small.class,
      description = "The most predictors in a model, besides the included ones.")
  @Nullable Integer maxSize;

  @Mixin RunArguments run = new RunArguments();
  @Mixin RunFiles written = new RunFiles();

  @Option(names = "--all", description = "Lists every predictor, not the likeliest 20.")
  boolean all;

  @Override
  public Integer call() {
    written.requireWritable(files());
    Regression.Prior kind = priorKind();
    WarmUp.begin();
    RegressionData data = read();
    Target target = withPrior(data).prior(kind).target();
    String description = "Linear regression of " + data.description();
    Result result =
        written.run(
            target,
            run.options(target),
            run,
            Map.of(),
            files(),
            found -> print(description, found));
    if (result != null && written.report != null) {
      SelectionReport.write(written.report, description, result);
    }
    return result == null ? 1 : 0;
  }

  private Map<String, Path> files() {
    Map<String, Path> files = run.files();
    files.put("TABLE", table);
    Optional.ofNullable(correlations).ifPresent(file -> files.put("--correlations", file));
    Optional.ofNullable(priorWeights).ifPresent(file -> files.put("--prior-weights", file));
    return files;
  }

  private RegressionData read() {
    Choices choices = new Choices(columns, exclude, include);
    if (correlations == null && rows == null) {
      return RegressionTable.read(table, response, choices);
    }
    if (correlations == null || rows == null || response != null) {
      throw new InputException(
          "z-scores need both --correlations and --rows, and a table needs neither; --response is"
              + " for a table alone");
    }
    return Scores.read(table, correlations, rows, choices);
  }

  private Regression.Prior priorKind() {
    return switch (prior.toLowerCase(Locale.ROOT).replace('_', '-')) {
      case "bernoulli" -> Regression.Prior.BERNOULLI;
      case "beta-binomial" -> Regression.Prior.BETA_BINOMIAL;
      default ->
          throw new InputException("--prior takes bernoulli or beta-binomial, not '%s'", prior);
    };
  }

  private Regression withPrior(RegressionData data) {
    Regression regression = data.regression();
    Optional.ofNullable(g).ifPresent(regression::g);
    Optional.ofNullable(expectedSize).ifPresent(regression::expectedSize);
    Optional.ofNullable(maxSize).ifPresent(regression::maxSize);
    if (priorWeights != null) {
      regression.priorWeights(
          LabelledValues.weights(priorWeights, data.labels(), LabelledValues.Reading.UNKNOWN));
      Input.titleNote(priorWeights)
          .ifPresent(note -> regression.note(Code.ASSUMPTION.of(note + ".")));
    }
    return regression;
  }

  private void print(String description, Result result) {
    PrintWriter out = spec.commandLine().getOut();
    if (written.json) {
      ResultJson.write(out, description, result, requireNonNull(result.selection()));
    } else {
      out.printf("%s%n%s%n%n", Text.printable(description), SelectionReport.headline(result));
      SelectionReport.tables(result, all ? Integer.MAX_VALUE : SHOWN_PREDICTORS)
          .forEach(rowsOfText -> out.println(Text.table(rowsOfText)));
      RunFiles.printFindings(out, SelectionReport.notes(result), result);
    }
    out.flush();
  }
}
