package org.sojourn.fit.check;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.sojourn.Code;
import org.sojourn.Finding;

/** Compares each unit's counts in the data with those in draws from the network. */
public final class Histograms {
  private static final double FALSE_ALARM = 0.001;

  /** A misfit that moves less probability than this is not worth a warning, however sure it is. */
  private static final double NOTABLE = 0.03;

  private Histograms() {}

  /** A warning that names the worst misfit, if there is any. */
  public static List<Finding> misfits(List<String> labels, int[][] rows, int[][] draws) {
    int units = rows[0].length;
    List<double[]> data = of(rows, units);
    List<double[]> model = of(draws, units);
    List<Gap> gaps =
        IntStream.range(0, units)
            .mapToObj(unit -> Gap.of(unit, data.get(unit), model.get(unit)))
            .filter(gap -> gap.chance < FALSE_ALARM / units && gap.distance > NOTABLE)
            .toList();
    return gaps.stream().max(Comparator.comparingDouble(Gap::distance)).stream()
        .map(
            worst ->
                Code.MISFIT.says(
                    "The network cannot reproduce the histograms of %d unit(s): it gives '%s' a"
                        + " count of %d with probability %.2f, where the data have %.2f. Its"
                        + " weights may be making up for that; try the binary family, on counts"
                        + " split at a threshold.",
                    gaps.size(), labels.get(worst.unit), worst.count, worst.model, worst.data))
        .toList();
  }

  /** Pearson's test of two samples, their total variation, and the count where they differ most. */
  private record Gap(
      int unit, double chance, double distance, int count, double data, double model) {
    static Gap of(int unit, double[] seen, double[] drawn) {
      int size = Math.max(seen.length, drawn.length);
      double rows = Arrays.stream(seen).sum();
      double draws = Arrays.stream(drawn).sum();
      double[] p = Arrays.stream(Arrays.copyOf(seen, size)).map(n -> n / rows).toArray();
      double[] q = Arrays.stream(Arrays.copyOf(drawn, size)).map(n -> n / draws).toArray();
      double squares = 0;
      double distance = 0;
      int worst = 0;
      for (int y = 0; y < size; y++) {
        double pooled =
            Math.max(1 / Math.min(rows, draws), (p[y] * rows + q[y] * draws) / (rows + draws));
        squares += Math.pow(p[y] - q[y], 2) / pooled / (1 / rows + 1 / draws);
        distance += Math.abs(p[y] - q[y]) / 2;
        worst = Math.abs(p[y] - q[y]) > Math.abs(p[worst] - q[worst]) ? y : worst;
      }
      return new Gap(
          unit,
          ChiSquaredDistribution.of(Math.max(1, size - 3)).survivalProbability(squares),
          distance,
          worst,
          p[worst],
          q[worst]);
    }
  }

  /** For each of the first units, how many rows hold each count. */
  public static List<double[]> of(int[][] rows, int units) {
    return IntStream.range(0, units)
        .mapToObj(
            unit -> {
              double[] histogram =
                  new double[1 + Arrays.stream(rows).mapToInt(row -> row[unit]).max().orElse(0)];
              Arrays.stream(rows)
                  .filter(row -> row[unit] >= 0)
                  .forEach(row -> histogram[row[unit]]++);
              return histogram;
            })
        .toList();
  }
}
