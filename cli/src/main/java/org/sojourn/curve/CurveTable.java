package org.sojourn.curve;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.batch.BatchFolder;

/** A curve's runs, averaged over the draws of the couplings. */
public final class CurveTable {
  /**
   * A lattice at one β. It keeps the warnings of all its runs, one for each draw of the couplings.
   */
  record Row(
      String lattice,
      double beta,
      int draws,
      Map<String, Measurement.Figure> figures,
      List<String> warnings) {}

  final List<String> lattices;
  final List<Row> rows = new ArrayList<>();
  final Set<String> names = new LinkedHashSet<>();
  final int disorders;
  final int missing;

  public CurveTable(Grid grid, BatchFolder folder) {
    lattices = grid.lattices;
    disorders = grid.disorders;
    missing = folder.missing().size();
    for (String lattice : lattices) {
      for (double beta : grid.betas) {
        List<Measurement> runs =
            IntStream.range(0, disorders)
                .mapToObj(
                    draw ->
                        folder.load(
                            new Grid.Point(lattice, beta, draw).name(),
                            Measurement.class,
                            Measurement::curve))
                .filter(Objects::nonNull)
                .toList();
        if (!runs.isEmpty()) {
          List<String> warnings = new ArrayList<>(warnings(runs));
          if (runs.size() < disorders) {
            warnings.add(
                "It holds only "
                    + runs.size()
                    + " of the "
                    + disorders
                    + " draws of the couplings"
                    + (runs.size() == 1
                        ? ", so its errors leave out how much draws differ."
                        : "."));
          }
          rows.add(new Row(lattice, beta, runs.size(), averaged(runs), warnings));
        }
      }
    }
    rows.forEach(row -> names.addAll(row.figures.keySet()));
  }

  private static List<String> warnings(List<Measurement> runs) {
    List<Measurement> warned = runs.stream().filter(run -> !run.warnings().isEmpty()).toList();
    return warned.isEmpty() || runs.size() == 1
        ? runs.get(0).warnings()
        : Stream.concat(
                Stream.of(warned.size() + " of " + runs.size() + " draws gave warnings, such as:"),
                warned.get(0).warnings().stream())
            .toList();
  }

  /** With several draws, the error is their jackknife's, which holds each run's own error too. */
  private static Map<String, Measurement.Figure> averaged(List<Measurement> runs) {
    if (runs.size() == 1) {
      return runs.get(0).observables();
    }
    Map<String, Measurement.Figure> figures = new LinkedHashMap<>();
    for (String name : runs.get(0).observables().keySet()) {
      if (runs.stream().allMatch(run -> run.observables().containsKey(name))) {
        double[] values = means(runs, name);
        if (name.equals("overlap_binder")) {
          // A spin glass's cumulant is of the moments' averages, not the average of the cumulants.
          double[] squares = means(runs, "overlap_squared");
          double[] fourths =
              IntStream.range(0, values.length)
                  .mapToDouble(k -> (3 - 2 * values[k]) * squares[k] * squares[k])
                  .toArray();
          figures.put(
              name,
              jackknife(
                  squares, fourths, (square, fourth) -> (3 - fourth / (square * square)) / 2));
        } else {
          figures.put(name, jackknife(values, values, (mean, same) -> mean));
        }
      }
    }
    return figures;
  }

  private static double[] means(List<Measurement> runs, String name) {
    return runs.stream()
        .mapToDouble(run -> requireNonNull(run.observables().get(name)).mean())
        .toArray();
  }

  private static Measurement.Figure jackknife(
      double[] first, double[] second, DoubleBinaryOperator function) {
    int count = first.length;
    double firstSum = Arrays.stream(first).sum();
    double secondSum = Arrays.stream(second).sum();
    double[] without =
        IntStream.range(0, count)
            .mapToDouble(
                k ->
                    function.applyAsDouble(
                        (firstSum - first[k]) / (count - 1), (secondSum - second[k]) / (count - 1)))
            .toArray();
    double centre = Arrays.stream(without).sum() / count;
    return new Measurement.Figure(
        function.applyAsDouble(firstSum / count, secondSum / count),
        Math.sqrt(
            Arrays.stream(without).map(value -> (value - centre) * (value - centre)).sum()
                * (count - 1)
                / count));
  }

  List<Row> of(String lattice, String name) {
    return rows.stream()
        .filter(row -> row.lattice.equals(lattice) && row.figures.containsKey(name))
        .toList();
  }

  /**
   * The β at which two lattices' curves change places, or null if the data do not show that they
   * do. Noise makes curves cross wherever they are close, so it takes the crossing that the points
   * on either side bear out best.
   */
  Measurement.@Nullable Figure crossing(String name, String one, String other) {
    List<double[]> gaps = new ArrayList<>();
    for (Row row : of(one, name)) {
      Measurement.Figure own = requireNonNull(row.figures.get(name));
      of(other, name).stream()
          .filter(twin -> twin.beta == row.beta)
          .map(twin -> requireNonNull(twin.figures.get(name)))
          .forEach(
              theirs ->
                  gaps.add(
                      new double[] {
                        row.beta,
                        theirs.mean() - own.mean(),
                        Math.hypot(own.error(), theirs.error()) + 1e-12
                      }));
    }
    double total = gaps.stream().mapToDouble(gap -> gap[1] / gap[2]).sum();
    Measurement.Figure best = null;
    double before = 0;
    double surest = 2;
    for (int k = 0; k + 1 < gaps.size(); k++) {
      double[] low = gaps.get(k);
      double[] high = gaps.get(k + 1);
      before += low[1] / low[2];
      double support =
          Math.min(
              Math.signum(low[1]) * before / Math.sqrt(k + 1),
              Math.signum(high[1]) * (total - before) / Math.sqrt(gaps.size() - k - 1));
      if (low[1] * high[1] < 0 && support > surest) {
        surest = support;
        double share = low[1] / (low[1] - high[1]);
        best =
            new Measurement.Figure(
                low[0] + share * (high[0] - low[0]),
                Math.hypot((1 - share) * low[2], share * high[2])
                    * (high[0] - low[0])
                    / Math.abs(high[1] - low[1]));
      }
    }
    return best;
  }
}
