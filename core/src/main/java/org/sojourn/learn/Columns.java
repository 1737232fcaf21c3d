package org.sojourn.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Code;
import org.sojourn.Finding;
import org.sojourn.InputException;
import org.sojourn.fit.LoneUnit;
import org.sojourn.fit.Refractory;
import org.sojourn.fit.check.Histograms;
import org.sojourn.kernel.random.Randomness;

/** Checks the data, sets constant columns aside, and starts the fit from independent units. */
final class Columns {
  private static final int MAX_COUNT = 1000;
  private static final int LARGEST_AT_DEFAULT_A1 = 5;

  // A rival self term must gain this much in all, and is taken without a first fit past this for
  // each cell.
  private static final double CREDIBLE_GAIN = 6;
  private static final double PLAIN_GAIN = 0.02;

  private final List<String> labels;
  private final int[][] rows;
  private final FitOptions options;
  private final IntSummaryStatistics[] seen;
  private final int[] varying;
  private final Family family;
  private Refractory term;
  private @Nullable Refractory rival;
  private @Nullable String termNote;
  private final List<String> notes = new ArrayList<>();

  Columns(List<String> labels, int[][] rows, FitOptions options) {
    this.labels = labels;
    this.rows = rows;
    this.options = options;
    if (labels.size() + (long) options.hidden > Learning.MAX_UNITS) {
      throw new InputException(
          "%d columns%s pass the limit of %d units",
          labels.size(), options.hidden > 0 ? " and the hidden units" : "", Learning.MAX_UNITS);
    }
    if (Set.copyOf(labels).size() < labels.size()) {
      throw new InputException("two columns have the same name");
    }
    seen = summarise(labels, rows, options.family);
    int largest = Arrays.stream(seen).mapToInt(column -> column.getMax()).max().orElse(0);
    family =
        Objects.requireNonNullElse(options.family, largest > 1 ? Family.COUNTS : Family.BINARY);
    // Mild where the counts usually are, so that a unit has one mode, yet firm past the largest.
    double gentle =
        Math.min(
            4.0 / largest,
            1 / Arrays.stream(seen).mapToDouble(IntSummaryStatistics::getAverage).max().orElse(1));
    double a1 = options.a1.orElse(largest > LARGEST_AT_DEFAULT_A1 ? gentle : 1);
    term = new Refractory(0, a1);
    if (family == Family.COUNTS && a1 * (largest - 1) > Refractory.LARGEST_EXPONENT) {
      throw new InputException(
          "a count of %d is too large for the refractory term with a1 = %s; use a1 = %.3g, or"
              + " narrower bins",
          largest, a1, gentle);
    }
    if (options.a1.isEmpty() && a1 != 1) {
      termNote =
          String.format(
              Locale.ROOT,
              "Counts reach %d, too large for the paper's refractory term, so a1 is %.3g instead of"
                  + " 1.",
              largest,
              a1);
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
    if (family == Family.COUNTS && options.a1.isEmpty()) {
      Refractory.Rival best = term.bestRival(Histograms.of(varyingRows(), varying.length));
      rival = best.gain() > CREDIBLE_GAIN ? best.term() : null;
      if (best.gainPerCell() > PLAIN_GAIN) {
        takeRival();
      }
    }
  }

  /** Moves to the self term that suits the histograms best. Returns false if there is none left. */
  boolean takeRival() {
    if (rival == null) {
      return false;
    }
    term = rival;
    rival = null;
    termNote =
        String.format(
            Locale.ROOT,
            "The paper's refractory term does not suit these counts, so a0 is %.3g and a1 is %.3g.",
            term.a0(),
            term.a1());
    return true;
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

  List<Finding> notes() {
    return Code.ASSUMPTION.ofEach(
        Stream.concat(Stream.ofNullable(termNote), notes.stream()).toList());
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

  Network start(Randomness random) {
    int size = varying.length + options.hidden;
    List<String> names = new ArrayList<>(Arrays.stream(varying).mapToObj(labels::get).toList());
    double[][] weights = new double[size][size];
    double[] biases = new double[size];
    double[] squares = new double[seen.length];
    for (int[] row : rows) {
      Arrays.setAll(squares, i -> squares[i] + (row[i] > 0 ? row[i] * row[i] : 0));
    }
    LoneUnit lone = new LoneUnit(family == Family.BINARY ? null : term);
    for (int i = 0; i < size; i++) {
      double mean = i < varying.length ? seen[varying[i]].getAverage() : 0.5;
      weights[i][i] =
          i < varying.length
              ? lone.selfWeight(mean, squares[varying[i]] / seen[varying[i]].getCount())
              : 0;
      biases[i] = lone.bias(mean, weights[i][i]);
    }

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
                * (family == Family.BINARY ? 1 : Math.min(1, term.a1()) / 3);
        weights[i][h] = weights[h][i];
        biases[h] -= weights[h][i] * mean;
        biases[i] -= weights[h][i] * 0.5;
      }
    }
    return new Network(family, names, weights, biases, options.hidden, term.a0(), term.a1());
  }

  /** Each unit's place among the varying and the hidden ones, or −1 if it is constant. */
  private int[] fittedPlaces() {
    return IntStream.range(0, labels.size() + options.hidden)
        .map(
            i ->
                i < labels.size()
                    ? Math.max(-1, Arrays.binarySearch(varying, i))
                    : varying.length + i - labels.size())
        .toArray();
  }

  /** A fitted matrix over all the units, with this value for the constant ones. */
  double[][] restore(double[][] fitted, double value) {
    double[] constant = DoubleStream.generate(() -> value).limit(fitted.length).toArray();
    return Arrays.stream(fittedPlaces())
        .mapToObj(i -> restore(i < 0 ? constant : fitted[i], value))
        .toArray(double[][]::new);
  }

  double[] restore(double[] fitted, double value) {
    return Arrays.stream(fittedPlaces()).mapToDouble(i -> i < 0 ? value : fitted[i]).toArray();
  }

  Network restoreConstants(Network start, double[] parameters) {
    double[][] weights = restore(start.form().weights(parameters), 0);
    double[] biases = restore(parameters, Double.NaN);
    for (int i = 0; i < seen.length; i++) {
      double slack = 0.5 / (seen[i].getCount() + 1.0);
      if (Double.isNaN(biases[i])) {
        biases[i] =
            new LoneUnit(family == Family.BINARY ? null : term)
                .bias(seen[i].getMax() == 0 ? slack : seen[i].getMax() - slack, 0);
      }
    }
    List<String> names =
        Stream.concat(labels.stream(), start.labels().stream().skip(varying.length)).toList();
    return new Network(family, names, weights, biases, options.hidden, term.a0(), term.a1());
  }
}
