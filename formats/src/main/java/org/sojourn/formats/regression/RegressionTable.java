package org.sojourn.formats.regression;

import static org.sojourn.formats.regression.RegressionData.format;
import static org.sojourn.formats.regression.RegressionData.listed;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Code;
import org.sojourn.Finding;
import org.sojourn.InputException;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.Regression;

/** A regression from a table with a row for each observation. docs/select.md has the rules. */
public final class RegressionTable {
  private static final Pattern ID =
      Pattern.compile(
          "(?i)|unnamed: \\d+|\\.\\.\\.1|f?id|iid|index|row|row\\.?names?|obs|.*[ _.-]id"
              + "|(subject|participant|patient|sample)[ _.-]?(id|no|number)?");

  /** Such as 12%, $5, 1,200 or a date. */
  private static final Pattern NEARLY_A_NUMBER = Pattern.compile("[^\\p{L}\\d]*+\\d\\P{L}*+");

  private static final int MOST_LEVELS = 20;

  /** Losing this share of the rows to missing predictors is a warning, and not a note. */
  private static final double MANY_ROWS = 0.2;

  private static final String REMEDY = "; mend it, or leave it out with --exclude";

  private record Predictor(String label, IntToDoubleFunction value) {}

  private final Sheet sheet;
  private final List<Finding> notes = new ArrayList<>();
  private final List<Predictor> predictors = new ArrayList<>();
  private final IntArrayList included = new IntArrayList();

  private RegressionTable(Sheet sheet) {
    this.sheet = sheet;
    notes.addAll(Code.ASSUMPTION.ofEach(sheet.remarks()));
    if (!sheet.hasHeader()) {
      notes.add(
          Code.ASSUMPTION.of(
              "The first row was taken for data, so the columns are V1, V2 and so on."));
    }
  }

  /** The response is the column y unless it is named. */
  public static RegressionData read(Path file, @Nullable String response, Choices choices) {
    return Input.reading(
        file,
        () ->
            new RegressionTable(
                    Sheet.read(
                        file,
                        Objects.requireNonNullElse(response, "y"),
                        (rows, width) -> Regression.requireSize(rows, width - 1, true)))
                .data(response, choices));
  }

  private RegressionData data(@Nullable String responseName, Choices choices) {
    List<String> names = sheet.names();
    if (responseName == null && names.stream().noneMatch("y"::equalsIgnoreCase)) {
      throw new InputException(
          "say which column to explain with --response; the columns are %s", listed(names));
    }
    int place = Choices.placeOf(Objects.requireNonNullElse(responseName, "y"), names);
    IntPredicate isNamed = choices.isNamed(names);
    if (isNamed.test(place)) {
      throw new InputException(
          "%s is the response, so it cannot be a predictor", Numbers.quoted(names.get(place)));
    }
    Column response = sheet.columns().get(place);
    int[] used = usable(choices.isKept(names).and(k -> k != place), isNamed);
    int[] rows = completeRows(response, used);
    warnOfCodes(IntStream.concat(IntStream.of(place), Arrays.stream(used)), rows);
    IntPredicate isIncluded = choices.isIncluded(names);
    for (int k : used) {
      int first = predictors.size();
      predictors.addAll(code(sheet.columns().get(k), rows));
      IntStream.range(first, predictors.size())
          .filter(j -> isIncluded.test(k))
          .forEach(included::add);
    }
    List<String> labels = predictors.stream().map(Predictor::label).toList();
    if (Set.copyOf(labels).size() < labels.size()) {
      throw new InputException("a column has the name that another column's level gets");
    }
    Regression.requireSize(rows.length, labels.size(), true);
    double[][] table = new double[rows.length][labels.size()];
    for (int j = 0; j < labels.size(); j++) {
      for (int i = 0; i < rows.length; i++) {
        table[i][j] = predictors.get(j).value.applyAsDouble(rows[i]);
      }
    }
    double[] outcomes = Arrays.stream(rows).mapToDouble(outcome(response, rows)).toArray();
    Regression regression = Regression.of(table, outcomes).labels(labels);
    notes.forEach(regression::note);
    return new RegressionData(
        regression.include(included.toIntArray()),
        labels,
        format(
            "%s on %,d predictors, in %,d rows%s",
            Numbers.quoted(response.name), labels.size(), rows.length, Input.skippedTitles()));
  }

  /** The columns that can be predictors, by their places. */
  private int[] usable(IntPredicate isKept, IntPredicate isNamed) {
    List<String> empty = new ArrayList<>();
    List<String> ids = new ArrayList<>();
    IntArrayList used = new IntArrayList();
    for (int k : IntStream.range(0, sheet.columns().size()).filter(isKept).toArray()) {
      Column column = sheet.columns().get(k);
      if (!isNamed.test(k) && !column.hasNumbers() && !column.hasWords()) {
        empty.add(column.name);
      } else if (!isNamed.test(k) && namesRows(column, k)) {
        ids.add(column.name.isEmpty() ? "column " + (k + 1) : column.name);
      } else if (column.name.isEmpty()) {
        throw new InputException("column %d has no name", k + 1);
      } else {
        used.add(k);
      }
    }
    note(empty, "%s left out, because every cell is missing.");
    note(ids, "%s left out, as names of the rows. --columns makes any column a predictor.");
    return used.toIntArray();
  }

  private void note(List<String> columns, String template) {
    if (!columns.isEmpty()) {
      String subject = listed(columns) + (columns.size() == 1 ? " was" : " were");
      notes.add(Code.ASSUMPTION.says(template, subject));
    }
  }

  /** Words that all differ are names. Numbers are only under a heading that says so. */
  private boolean namesRows(Column column, int place) {
    if (column.name.isEmpty() && place == 0) {
      return true;
    }
    IntStream rows = IntStream.range(0, column.size());
    if (column.name.equals("X") && !column.hasWords()) {
      // R gives this name to row numbers that it has read back.
      return place == 0 && rows.allMatch(i -> column.number(i) == i + 1);
    }
    boolean named = ID.matcher(column.name).matches();
    boolean couldBe =
        column.hasWords()
            ? named || (!column.hasNumbers() && rows.noneMatch(i -> isNearlyANumber(column, i)))
            : named && rows.allMatch(i -> column.number(i) == Math.rint(column.number(i)));
    return couldBe && Set.copyOf(column.texts()).size() == column.size();
  }

  private static boolean isNearlyANumber(Column column, int row) {
    return NEARLY_A_NUMBER.matcher(column.text(row)).matches();
  }

  private int[] completeRows(Column response, int[] used) {
    int[] answered = IntStream.range(0, sheet.rows()).filter(i -> !response.isMissing(i)).toArray();
    if (answered.length < sheet.rows()) {
      notes.add(
          Code.ASSUMPTION.says(
              "%,d row(s) were left out, because they have no %s.",
              sheet.rows() - answered.length, Numbers.quoted(response.name)));
    }
    List<Column> gapped =
        Arrays.stream(used)
            .mapToObj(sheet.columns()::get)
            .filter(column -> Arrays.stream(answered).anyMatch(column::isMissing))
            .toList();
    int[] complete =
        Arrays.stream(answered)
            .filter(i -> gapped.stream().noneMatch(column -> column.isMissing(i)))
            .toArray();
    int lost = answered.length - complete.length;
    String cause =
        format(
            "%,d of the %,d rows have a missing cell, in %s",
            lost, answered.length, listed(gapped.stream().map(column -> column.name).toList()));
    if (lost > complete.length) {
      throw new InputException("%s; fill them in, or leave columns out with --exclude", cause);
    }
    if (lost > 0) {
      notes.add(
          (lost > MANY_ROWS * answered.length ? Code.DOUBTFUL_INPUT : Code.ASSUMPTION)
              .says("%s. Those rows were left out.", cause));
    }
    return complete;
  }

  /** Programs such as PLINK write −9 for a missing value. */
  private void warnOfCodes(IntStream places, int[] rows) {
    List<String> coded =
        places
            .mapToObj(sheet.columns()::get)
            .filter(column -> hasMissingCode(column, rows))
            .map(column -> column.name)
            .toList();
    if (!coded.isEmpty()) {
      notes.add(
          Code.DOUBTFUL_INPUT.says(
              "%s hold(s) -9, -99 or the like, far below the other values, and it was read as a"
                  + " number. If it stands for a missing value, write NA.",
              listed(coded)));
    }
  }

  private static boolean hasMissingCode(Column column, int[] rows) {
    double lowest = Arrays.stream(rows).mapToDouble(column::number).min().orElse(0);
    return Set.of(-9.0, -99.0, -999.0, -9999.0).contains(lowest)
        && Arrays.stream(rows)
            .mapToDouble(column::number)
            .allMatch(x -> x == lowest || x > lowest / 2);
  }

  private IntToDoubleFunction outcome(Column response, int[] rows) {
    if (response.hasWords() && !response.hasNumbers() && levels(response, rows).size() == 2) {
      return code(response, rows).get(0).value;
    }
    response.requireNumbers(", and it is the response");
    return response::number;
  }

  /** A column of words becomes an indicator for each level but the first. */
  private List<Predictor> code(Column column, int[] rows) {
    if (!column.hasWords()) {
      return List.of(new Predictor(column.name, column::number));
    }
    if (column.hasNumbers() || Arrays.stream(rows).allMatch(i -> isNearlyANumber(column, i))) {
      column.requireNumbers(REMEDY);
    }
    NavigableSet<String> levels = levels(column, rows);
    if (levels.size() > MOST_LEVELS) {
      throw new InputException(
          "the column %s holds %,d different words, past the limit of %d levels%s",
          Numbers.quoted(column.name), levels.size(), MOST_LEVELS, REMEDY);
    }
    if (levels.size() == 1) {
      return List.of(new Predictor(column.name, row -> 0));
    }
    if (levels.stream().mapToDouble(word -> Cells.number(word, false)).sum() == 1) {
      notes.add(
          Code.ASSUMPTION.says(
              "%s was read as 1 for yes and 0 for no.", Numbers.quoted(column.name)));
      return List.of(new Predictor(column.name, row -> Cells.number(level(column, row), false)));
    }
    notes.add(
        Code.ASSUMPTION.says(
            "%s holds the words %s. It became a 0/1 column for each but the first.",
            Numbers.quoted(column.name), listed(List.copyOf(levels))));
    return levels.stream()
        .skip(1)
        .map(
            level ->
                new Predictor(
                    column.name + "=" + level,
                    row -> level.equalsIgnoreCase(level(column, row)) ? 1 : 0))
        .toList();
  }

  private static NavigableSet<String> levels(Column column, int[] rows) {
    NavigableSet<String> levels = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Arrays.stream(rows).mapToObj(row -> level(column, row)).forEach(levels::add);
    return levels;
  }

  /** Accents may be saved in two ways, and a typist may add a full stop. */
  private static String level(Column column, int row) {
    String text = Normalizer.normalize(column.text(row), Normalizer.Form.NFKC);
    return text.endsWith(".") ? text.substring(0, text.length() - 1) : text;
  }
}
