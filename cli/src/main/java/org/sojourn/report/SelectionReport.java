package org.sojourn.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sojourn.run.Result;
import org.sojourn.run.Selection;
import org.sojourn.stats.Estimate;

/** What a selection of predictors shows, in the terminal and on its page. */
public final class SelectionReport {
  private static final int LISTED_PREDICTORS = 1000;
  private static final int NAMES_IN_A_ROW = 8;
  private static final int MODELS_IN_BRIEF = 5;

  private SelectionReport() {}

  public static String headline(Result result) {
    return result.exact()
        ? "The answer is exact: every model was weighed, so it has no sampling error."
        : ResultRows.headline(result);
  }

  /** The likeliest predictors, the groups if there are any, and the likeliest models. */
  public static List<List<List<String>>> tables(Result result, int predictors) {
    Selection selection = requireNonNull(result.selection());
    List<List<List<String>>> tables = new ArrayList<>();
    tables.add(predictors(result, selection, predictors));
    if (!selection.groups().isEmpty()) {
      tables.add(groups(selection));
    }
    tables.add(models(selection, MODELS_IN_BRIEF));
    return tables;
  }

  /** What a reader should know that is no warning. */
  public static List<String> notes(Result result) {
    List<Estimate> sizes = requireNonNull(result.selection()).sizes();
    List<String> notes = new ArrayList<>();
    notes.add(
        Text.format(
            "A model has %.2f predictors on average.",
            IntStream.range(0, sizes.size()).mapToDouble(k -> k * sizes.get(k).mean()).sum()));
    if (result.logZ() != null) {
      notes.add(
          "The log Bayes factor against the intercept alone (log Z) is "
              + Text.withError(result.logZ(), result.logZMcse())
              + ".");
    }
    notes.addAll(result.notes());
    return notes;
  }

  public static void write(Path file, String model, Result result) {
    Selection selection = requireNonNull(result.selection());
    Page page = RunReport.opening("Sojourn selection", model, result);
    notes(result).forEach(page::paragraph);
    Panel inclusion = plot("Inclusion probabilities", "column", 1, selection.inclusion());
    page.heading("Predictors")
        .figure(
            new Figure(List.of(inclusion), 1, 1000, 360),
            "Each predictor's probability of being in the model, with two standard errors either"
                + " side, by its place among the predictors.")
        .paragraph(
            "A coefficient is averaged over the models, and is 0 in those without its predictor.")
        .table(predictors(result, selection, LISTED_PREDICTORS));
    if (!selection.groups().isEmpty()) {
      page.heading("Groups")
          .paragraph("These predictors are correlated, and seldom in a model together.")
          .table(groups(selection));
    }
    page.heading("Models")
        .panels(List.of(plot("The model's size", "predictors", 0, selection.sizes())))
        .table(models(selection, Integer.MAX_VALUE));
    if (!result.exact()) {
      page.heading("The run")
          .table(ResultRows.summary(result))
          .panels(List.of(RunReport.traces(result)))
          .paragraph(
              "The energy is minus the log of a model's weight. Chains that agree overlap, with no"
                  + " trend.");
    }
    page.write(file);
  }

  private static Panel plot(String title, String axis, int first, List<Estimate> probabilities) {
    return new Panel(title, axis, "probability")
        .add(
            "",
            0,
            Panel.Style.MARKERS,
            IntStream.range(0, probabilities.size())
                .mapToObj(
                    k ->
                        new Panel.Point(
                            first + k,
                            probabilities.get(k).mean(),
                            2 * requireNonNullElse(probabilities.get(k).mcse(), 0.0)))
                .toList());
  }

  private static List<List<String>> predictors(Result result, Selection selection, int most) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("predictor", "inclusion", "std. error", "coefficient", "its sd"));
    IntStream.range(0, result.labels().size())
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -selection.inclusion().get(j).mean()))
        .limit(most)
        .forEach(
            j -> {
              Estimate inclusion = selection.inclusion().get(j);
              Estimate coefficient = selection.coefficients().get(j);
              rows.add(
                  List.of(
                      result.labels().get(j),
                      probability(inclusion.mean()),
                      probability(requireNonNullElse(inclusion.mcse(), 0.0)),
                      Text.figure(coefficient.mean()),
                      Text.figure(Math.sqrt(coefficient.variance()))));
            });
    if (result.labels().size() > most) {
      rows.add(List.of(Text.format("... %,d more", result.labels().size() - most), "", "", "", ""));
    }
    if (result.exact()) {
      rows.replaceAll(row -> List.of(row.get(0), row.get(1), row.get(3), row.get(4)));
    }
    return rows;
  }

  private static List<List<String>> groups(Selection selection) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("predictors that stand in for each other", "at least one is in"));
    selection
        .groups()
        .forEach(
            group ->
                rows.add(List.of(named(group.predictors()), probability(group.probability()))));
    return rows;
  }

  private static List<List<String>> models(Selection selection, int most) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("likeliest models", "probability", "log weight"));
    for (Selection.Model model : selection.models().stream().limit(most).toList()) {
      rows.add(
          List.of(
              model.predictors().isEmpty()
                  ? "(the intercept alone)"
                  : String.join(" ", model.predictors()),
              Text.figure(model.probability()),
              Text.format("%.2f", model.logWeight())));
    }
    return rows;
  }

  private static String named(List<String> predictors) {
    int shown = Math.min(NAMES_IN_A_ROW, predictors.size());
    return String.join(" ", predictors.subList(0, shown))
        + (shown < predictors.size() ? " and " + (predictors.size() - shown) + " more" : "");
  }

  private static String probability(double value) {
    return Text.format(value == 0 || value >= 1e-4 ? "%.4f" : "%.1e", value);
  }
}
