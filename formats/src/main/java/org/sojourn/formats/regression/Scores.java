package org.sojourn.formats.regression;

import static org.sojourn.formats.regression.RegressionData.format;
import static org.sojourn.formats.regression.RegressionData.listed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Code;
import org.sojourn.InputException;
import org.sojourn.density.Layout;
import org.sojourn.formats.model.Npy;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.Regression;

/**
 * Each predictor's z-score, or its slope and standard error, from a regression on it alone.
 *
 * @param names empty if the file gives none
 * @param errors empty for z-scores
 */
public record Scores(List<String> names, double[] values, double[] errors, List<String> notes) {
  private static final Pattern SCORE =
      Pattern.compile("(?i)[zt]([ _.-]?(scores?|stat(istic)?|value))?|stat");
  private static final Pattern SLOPE = Pattern.compile("(?i)b|beta|betahat|bhat|effect|estimate");
  private static final Pattern ERROR =
      Pattern.compile("(?i)se|se[_.]?beta(hat)?|shat|(std|standard)[ _.]*err(or)?");
  private static final Pattern NAME =
      Pattern.compile("(?i)(rs|snp|variant|marker)[ _.]?(id|name)?|id|name|label|predictor");

  /** A regression from a file of scores, and a file of the correlations among their predictors. */
  public static RegressionData read(Path file, Path correlationsFile, int rows, Choices choices) {
    Correlations matrix =
        Input.reading(correlationsFile, () -> Correlations.read(correlationsFile));
    Optional<String> title = Input.titleNote(correlationsFile);
    Scores scores = Input.reading(file, () -> read(file, matrix));
    String titles = Input.skippedTitles();
    title.ifPresent(note -> scores.notes.add(note + "."));
    Correlations correlations =
        Input.reading(correlationsFile, () -> matrix.inOrderOf(scores.names, scores.values.length));
    return Input.reading(file, () -> scores.with(correlations, rows, choices, titles));
  }

  private RegressionData with(Correlations correlations, int rows, Choices choices, String titles) {
    List<String> all =
        !names.isEmpty()
            ? names
            : correlations.ownNames().isEmpty()
                ? Layout.numbered(values.length)
                : correlations.ownNames();
    int[] kept = IntStream.range(0, all.size()).filter(choices.isKept(all)).toArray();
    double[][] matrix = correlations.among(kept);
    double[] own = Arrays.stream(kept).mapToDouble(j -> values[j]).toArray();
    Regression regression =
        errors.length == 0
            ? Regression.ofScores(own, matrix, rows)
            : Regression.ofSlopes(
                own, Arrays.stream(kept).mapToDouble(j -> errors[j]).toArray(), matrix, rows);
    Code.ASSUMPTION.ofEach(notes).forEach(regression::note);
    List<String> labels = Arrays.stream(kept).mapToObj(all::get).toList();
    IntPredicate isIncluded = choices.isIncluded(all);
    return new RegressionData(
        regression
            .labels(labels)
            .include(
                IntStream.range(0, kept.length).filter(k -> isIncluded.test(kept[k])).toArray()),
        labels,
        format(
            "the %s of %,d predictors, from %,d rows%s",
            errors.length == 0 ? "z-scores" : "slopes and errors", kept.length, rows, titles));
  }

  private static Scores read(Path file, Correlations matrix) throws IOException {
    if (Npy.isNumpy(file)) {
      Npy.Array array = Correlations.onlyArray(file);
      if (Arrays.stream(array.shape()).filter(side -> side > 1).count() > 1) {
        throw new InputException("it must hold one z-score for each predictor, and not a matrix");
      }
      return new Scores(List.of(), array.values(), new double[0], new ArrayList<>());
    }
    Sheet sheet = Sheet.read(file, "z", (rows, columns) -> Regression.requireSize(0, rows, false));
    List<Column> unread = new ArrayList<>(sheet.columns());
    Column name = takeNames(unread, matrix);
    Column slope = has(unread, ERROR) ? take(unread, SLOPE) : null;
    Column error = slope == null ? null : take(unread, ERROR);
    Column value = slope != null ? slope : take(unread, SCORE);
    if (value == null && (sheet.hasHeader() || unread.size() != 1)) {
      throw new InputException(
          "it needs a column z, or the columns beta and se, but has %s", listed(sheet.names()));
    }
    value = value == null ? unread.remove(0) : value;
    List<String> notes = new ArrayList<>(sheet.remarks());
    if (!unread.isEmpty()) {
      notes.add(
          "The scores' column(s) "
              + listed(unread.stream().map(column -> column.name).toList())
              + " were not used.");
    }
    return new Scores(
        name == null ? List.of() : namesIn(name),
        numbersIn(value),
        error == null ? new double[0] : numbersIn(error),
        notes);
  }

  /** The words that the correlations know too; or else a column so headed, or a first of words. */
  private static @Nullable Column takeNames(List<Column> columns, Correlations matrix) {
    for (Column column : columns) {
      if (column.hasWords() && !matrix.namesHolding(column.texts()).isEmpty()) {
        columns.remove(column);
        return column;
      }
    }
    Column headed = take(columns, NAME);
    boolean leads = columns.size() > 1 && columns.get(0).hasWords() && !columns.get(0).hasNumbers();
    return headed == null && leads ? columns.remove(0) : headed;
  }

  private static boolean has(List<Column> columns, Pattern heading) {
    return columns.stream().anyMatch(column -> heading.matcher(column.name).matches());
  }

  /** Removes the column with such a heading. Of several names the first will do. */
  private static @Nullable Column take(List<Column> columns, Pattern heading) {
    List<Column> found =
        columns.stream().filter(column -> heading.matcher(column.name).matches()).toList();
    if (found.size() > 1 && !heading.equals(NAME)) {
      throw new InputException(
          "the columns %s could each be the one to use; keep one",
          listed(found.stream().map(column -> column.name).toList()));
    }
    found.stream().limit(1).forEach(columns::remove);
    return found.isEmpty() ? null : found.get(0);
  }

  static List<String> namesIn(Column column) {
    List<String> names = column.texts();
    Set<String> seen = new HashSet<>();
    for (int row = 0; row < names.size(); row++) {
      if (names.get(row).isEmpty() || !seen.add(names.get(row))) {
        throw new InputException(
            "row %d %s",
            row + 1,
            names.get(row).isEmpty()
                ? "has no name"
                : "repeats the name " + Numbers.quoted(names.get(row)));
      }
    }
    return names;
  }

  static double[] numbersIn(Column column) {
    column.requireNumbers("");
    for (int row = 0; row < column.size(); row++) {
      if (column.isMissing(row)) {
        throw new InputException(
            "row %d has no number in the column %s; take that predictor out of both files",
            row + 1, Numbers.quoted(column.name));
      }
    }
    return IntStream.range(0, column.size()).mapToDouble(column::number).toArray();
  }
}
