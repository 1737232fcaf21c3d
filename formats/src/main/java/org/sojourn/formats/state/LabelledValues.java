package org.sojourn.formats.state;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;

/** A file of one number for each variable: in their order, or each after its label. */
public final class LabelledValues {
  private LabelledValues() {}

  /** A variable that a list of labels leaves out gets the default, unless that is NaN. */
  public static double[] read(
      Path file, List<String> labels, List<List<String>> stateNames, double byDefault) {
    return Input.reading(file, () -> parse(file, labels, stateNames, byDefault));
  }

  private static double[] parse(
      Path file, List<String> labels, List<List<String>> stateNames, double byDefault)
      throws IOException {
    List<List<String>> rows = new ArrayList<>();
    boolean decimalComma = false;
    try (Fields lines = new Fields(file)) {
      while (lines.nextData()) {
        int split = lines.text().indexOf('=');
        decimalComma |= lines.text().contains(";");
        rows.add(
            split > 0
                ? List.of(
                    lines.text().substring(0, split).strip(),
                    lines.text().substring(split + 1).strip())
                : lines.names());
      }
    }
    Map<String, Integer> indexOf = new HashMap<>();
    IntStream.range(0, labels.size()).forEach(v -> indexOf.put(labels.get(v), v));
    while (!rows.isEmpty()
        && rows.get(0).stream()
            .noneMatch(cell -> Cells.isNumeric(cell) || indexOf.containsKey(cell))) {
      rows.remove(0);
    }
    List<String> cells = rows.stream().flatMap(List::stream).toList();
    boolean labelled =
        !rows.isEmpty()
            && rows.stream().allMatch(row -> row.size() == 2)
            && (cells.size() != labels.size()
                || rows.stream()
                        .map(row -> row.get(0))
                        .filter(indexOf::containsKey)
                        .distinct()
                        .count()
                    == rows.size());
    if (labelled
        && cells.size() == labels.size()
        && rows.size() > 1
        && cells.stream().allMatch(Cells::isNumeric)) {
      throw new InputException(
          "its lines could be labels with values, or the values of all the variables; write one"
              + " value to a line, or LABEL=VALUE for every variable");
    }
    labelled &=
        !(rows.size() == 1 && labels.size() == 2 && cells.stream().allMatch(Cells::isNumeric));
    if (!labelled && cells.size() != labels.size()) {
      throw new InputException(
          "it holds %,d values for %,d variables; give one for each, or a label and a value on each"
              + " line",
          cells.size(), labels.size());
    }
    double[] values = DoubleStream.generate(() -> Double.NaN).limit(labels.size()).toArray();
    for (int k = 0; k < (labelled ? rows.size() : cells.size()); k++) {
      Integer variable = labelled ? indexOf.get(rows.get(k).get(0)) : Integer.valueOf(k);
      if (variable == null || !Double.isNaN(values[variable])) {
        throw new InputException(
            "%s is %s",
            Numbers.quoted(rows.get(k).get(0)),
            variable == null ? "no variable of the model" : "listed twice");
      }
      String text = labelled ? rows.get(k).get(1) : cells.get(k);
      int named = stateNames.isEmpty() ? -1 : stateNames.get(variable).indexOf(text);
      values[variable] = named >= 0 ? named : Numbers.parse(text, decimalComma);
      if (!Double.isFinite(values[variable])) {
        throw new InputException(
            "the value of %s must be a number, but is %s",
            Numbers.quoted(labels.get(variable)), Numbers.quoted(text));
      }
    }
    for (int v = 0; v < values.length; v++) {
      values[v] = Double.isNaN(values[v]) ? byDefault : values[v];
      if (Double.isNaN(values[v])) {
        throw new InputException("it gives no value for %s", Numbers.quoted(labels.get(v)));
      }
    }
    return values;
  }
}
