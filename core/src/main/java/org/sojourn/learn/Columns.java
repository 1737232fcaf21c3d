package org.sojourn.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.kernel.Randomness;

/** Checks the data, sets constant columns aside, and starts the fit from independent units. */
final class Columns {
  private static final int MAX_COUNT = 1000;
  private static final int LARGEST_AT_DEFAULT_A1 = 5;

  /** With a₁·count past this, the weights would have to cancel terms above e^6 = 403. */
  private static final double LARGEST_EXPONENT = 6;

  private final List<String> labels;
  private final int[][] rows;
  private final FitOptions options;
  private final IntSummaryStatistics[] seen;
  private final int[] varying;
  private final Family family;
  private final double a1;
  private final List<String> notes = new ArrayList<>();

  Columns(List<String> labels, int[][] rows, FitOptions options) {
    this.labels = labels;
    this.rows = rows;
    this.options = options;
    if (labels.size() + (long) options.hidden > Learning.MAX_UNITS) {
      throw new InputException(
          "%d columns and %d hidden units pass the limit of %d units",
          labels.size(), options.hidden, Learning.MAX_UNITS);
    }
    if (Set.copyOf(labels).size() < labels.size()) {
      throw new InputException("two columns have the same name");
    }
    seen = summarise(labels, rows, options.family);
    int largest = Arrays.stream(seen).mapToInt(column -> column.getMax()).max().orElse(0);
    family = options.family != null ? options.family : largest > 1 ? Family.COUNTS : Family.BINARY;
    // Mild where the counts usually are, so that a unit has one mode, yet firm past the largest.
    double gentle =
        Math.min(
            4.0 / largest,
            1 / Arrays.stream(seen).mapToDouble(IntSummaryStatistics::getAverage).max().orElse(1));
    a1 = options.a1 > 0 ? options.a1 : largest > LARGEST_AT_DEFAULT_A1 ? gentle : 1;
    if (family == Family.COUNTS && a1 * (largest - 1) > LARGEST_EXPONENT) {
      throw new InputException(
          "a count of %d is too large for the refractory term with a1 = %s; use a1 = %.3g, or"
              + " narrower bins",
          largest, a1, gentle);
    }
    if (options.a1 == 0 && a1 != 1) {
      notes.add(
          String.format(
              Locale.ROOT,
              "Counts reach %d, too large for the paper's refractory term, so a1 is %.3g instead of"
                  + " 1.",
              largest,
              a1));
    }
    for (int i = 0; i < seen.length; i++) {
      if (seen[i].getCount() == 0) {
        throw new InputException(
            "column '%s' has no observed cell; remove it, or ask for a hidden unit", labels.get(i));
      }
      if (seen[i].getMin() == seen[i].getMax()) {
        notes.add(
            "Column '"
                + labels.get(i)
                + "' is constant, so it gets no couplings, and a bias that allows half an"
                + " exception.");
      }
    }
    varying =
        IntStream.range(0, seen.length).filter(i -> seen[i].getMin() < seen[i].getMax()).toArray();
    if (varying.length == 0) {
      throw new InputException("every column is constant, so there is nothing to fit");
    }
  }

  /** Each column's observed values, once they are known to suit the family. */
  static IntSummaryStatistics[] summarise(
      List<String> labels, int[][] rows, @Nullable Family family) {
    IntSummaryStatistics[] seen =
        Stream.generate(IntSummaryStatistics::new)
            .limit(labels.size())
            .toArray(IntSummaryStatistics[]::new);
    int most = family == Family.BINARY ? 1 : MAX_COUNT;
    for (int r = 0; r < rows.length; r++) {
      if (rows[r].length != seen.length) {
        throw new InputException("row %d has %d cells, not %d", r + 1, rows[r].length, seen.length);
      }
      for (int i = 0; i < seen.length; i++) {
        if (rows[r][i] < Network.MISSING || rows[r][i] > most) {
          throw new InputException(
              "row %d has %d in column '%s', but %s lie in 0..%d",
              r + 1,
              rows[r][i],
              labels.get(i),
              most == 1 ? "the binary family's values" : "counts must",
              most);
        }
        if (rows[r][i] != Network.MISSING) {
          seen[i].accept(rows[r][i]);
        }
      }
    }
    return seen;
  }

  List<String> notes() {
    return List.copyOf(notes);
  }

  /**
   * The rows without their constant columns. A row with nothing observed has likelihood 1, and no
   * gradient.
   */
  int[][] varyingRows() {
    return Arrays.stream(rows)
        .map(
            row ->
                varying.length == row.length
                    ? row
                    : Arrays.stream(varying).map(i -> row[i]).toArray())
        .filter(row -> Arrays.stream(row).anyMatch(cell -> cell != Network.MISSING))
        .toArray(int[][]::new);
  }

  Network start() {
    int size = varying.length + options.hidden;
    List<String> names = new ArrayList<>(Arrays.stream(varying).mapToObj(labels::get).toList());
    double[][] weights = new double[size][size];
    double[] biases = new double[size];
    double[] squares = new double[seen.length];
    for (int[] row : rows) {
      Arrays.setAll(squares, i -> squares[i] + (row[i] > 0 ? row[i] * row[i] : 0));
    }
    LoneUnit lone = new LoneUnit(family, a1);
    for (int i = 0; i < size; i++) {
      double mean = i < varying.length ? seen[varying[i]].getAverage() : 0.5;
      weights[i][i] =
          i < varying.length
              ? lone.selfWeight(mean, squares[varying[i]] / seen[varying[i]].getCount())
              : 0;
      biases[i] = lone.bias(mean, weights[i][i]);
    }
    Randomness random = new Randomness(options.seed, Ascent.REPLICAS);
    for (int h = varying.length; h < size; h++) {
      String name = "hidden" + (h - varying.length + 1);
      while (labels.contains(name)) {
        name += "_";
      }
      names.add(name);
      // Zero weights are a saddle point, so hidden units start with a pull of about two on each
      // row.
      for (int i = 0; i < varying.length; i++) {
        double mean = seen[varying[i]].getAverage();
        weights[h][i] =
            3
                * random.gaussian()
                / Math.sqrt((varying.length + options.hidden) * Math.max(1, mean))
                * (family == Family.BINARY ? 1 : a1 / 3);
        weights[i][h] = weights[h][i];
        biases[h] -= weights[h][i] * mean;
        biases[i] -= weights[h][i] * 0.5;
      }
    }
    return new Network(family, names, weights, biases, options.hidden, 0, a1);
  }

  Network restoreConstants(Network fitted) {
    int size = labels.size() + options.hidden;
    int[] place =
        IntStream.concat(Arrays.stream(varying), IntStream.range(labels.size(), size)).toArray();
    double[][] weights = new double[size][size];
    double[] biases = new double[size];
    for (int i = 0; i < seen.length; i++) {
      double slack = 0.5 / (seen[i].getCount() + 1.0);
      biases[i] =
          new LoneUnit(family, a1)
              .bias(seen[i].getMax() == 0 ? slack : seen[i].getMax() - slack, 0);
    }
    for (int i = 0; i < place.length; i++) {
      biases[place[i]] = fitted.biases()[i];
      for (int j = 0; j < place.length; j++) {
        weights[place[i]][place[j]] = fitted.weights()[i][j];
      }
    }
    List<String> names =
        Stream.concat(labels.stream(), fitted.labels().stream().skip(varying.length)).toList();
    return new Network(family, names, weights, biases, options.hidden, 0, a1);
  }
}
