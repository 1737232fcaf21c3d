package org.sojourn.fit.check;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.sojourn.Code;
import org.sojourn.Finding;
import org.sojourn.fit.Patterns;

/**
 * Compares each pair of units' joint table in the data with that in draws from the network. A
 * weight matches only the mean of a pair's product, which settles the table of two binary units but
 * not of two counts.
 */
public final class JointTables {
  private static final double FALSE_ALARM = 0.001;

  /** A misfit that moves less probability than this is not worth a warning, however sure it is. */
  private static final double NOTABLE = 0.05;

  /**
   * A unit's counts are pooled into at most so many classes, of which none is rarer than {@link
   * #RAREST}.
   */
  private static final int CLASSES = 6;

  private static final double RAREST = 0.03;

  /** Pairs times rows. */
  private static final double WORK = 5e8;

  private JointTables() {}

  /** A warning that names the worst pair, if any is not reproduced. */
  public static List<Finding> misfits(List<String> labels, int[][] rows, int[][] draws) {
    int units = rows[0].length;
    double pairs = units * (units - 1) / 2.0;
    List<int[]> classes = Histograms.of(rows, units).stream().map(JointTables::classesOf).toList();
    byte[][] data = byUnit(Patterns.evenly(rows, WORK / pairs), classes);
    byte[][] model = byUnit(Patterns.evenly(draws, WORK / pairs), classes);
    List<Gap> gaps =
        IntStream.range(0, units)
            .boxed()
            .flatMap(
                i ->
                    IntStream.range(0, i)
                        .mapToObj(
                            j -> Gap.of(j, i, table(data[j], data[i]), table(model[j], model[i]))))
            .filter(gap -> gap.chance < FALSE_ALARM / pairs && gap.distance > NOTABLE)
            .toList();
    return gaps.stream().max(Comparator.comparingDouble(Gap::distance)).stream()
        .map(
            worst ->
                Code.MISFIT.says(
                    "The network does not reproduce the joint table of %d pair(s) of units: for"
                        + " '%s' and '%s' it misplaces %.0f%% of the probability, so their weight"
                        + " does not describe how they depend on each other. If the values are"
                        + " categories and not counts, give each category a column of 0 and 1.",
                    gaps.size(),
                    labels.get(worst.first),
                    labels.get(worst.second),
                    100 * worst.distance))
        .toList();
  }

  /** The class of each count. Larger counts belong to the last. */
  private static int[] classesOf(double[] histogram) {
    double total = Arrays.stream(histogram).sum();
    double least = total * (histogram.length <= CLASSES ? RAREST : 0.75 / CLASSES);
    int[] classes = new int[Math.max(1, histogram.length)];
    double held = 0;
    double left = total;
    for (int count = 0, current = 0; count < histogram.length; count++) {
      if (held >= least && left >= total * RAREST && current + 1 < CLASSES) {
        current++;
        held = 0;
      }
      classes[count] = current;
      held += histogram[count];
      left -= histogram[count];
    }
    return classes;
  }

  /** Each unit's class in each row, or −1 where it is missing. */
  private static byte[][] byUnit(int[][] rows, List<int[]> classes) {
    byte[][] columns = new byte[classes.size()][rows.length];
    for (int unit = 0; unit < columns.length; unit++) {
      int[] own = classes.get(unit);
      for (int r = 0; r < rows.length; r++) {
        columns[unit][r] =
            (byte) (rows[r][unit] < 0 ? -1 : own[Math.min(own.length - 1, rows[r][unit])]);
      }
    }
    return columns;
  }

  private static double[] table(byte[] first, byte[] second) {
    double[] cells = new double[CLASSES * CLASSES];
    for (int r = 0; r < first.length; r++) {
      if (first[r] >= 0 && second[r] >= 0) {
        cells[first[r] * CLASSES + second[r]]++;
      }
    }
    return cells;
  }

  /**
   * Pearson's test of a pair's dependence, and the probability that the network puts in the wrong
   * cells.
   */
  private record Gap(int first, int second, double chance, double distance) {
    static Gap of(int first, int second, double[] seen, double[] drawn) {
      double rows = Arrays.stream(seen).sum();
      double inflation = 1 + rows / Arrays.stream(drawn).sum();
      double[] expected = withMarginsOf(seen, drawn);
      double squares = 0;
      double distance = 0;
      for (int cell = 0; cell < seen.length; cell++) {
        squares +=
            Math.pow(seen[cell] - expected[cell], 2) / Math.max(5, expected[cell]) / inflation;
        distance += Math.abs(seen[cell] - expected[cell]) / rows / 2;
      }
      int freedom = (filled(seen, CLASSES) - 1) * (filled(seen, 1) - 1);
      return new Gap(
          first,
          second,
          rows == 0 || freedom < 1
              ? 1
              : ChiSquaredDistribution.of(freedom).survivalProbability(squares),
          distance);
    }

    private static int filled(double[] table, int stride) {
      return (int) Arrays.stream(margin(table, stride)).filter(sum -> sum > 0).count();
    }

    private static double[] margin(double[] table, int stride) {
      double[] sums = new double[CLASSES];
      for (int cell = 0; cell < table.length; cell++) {
        sums[cell / stride % CLASSES] += table[cell];
      }
      return sums;
    }

    /**
     * Scales the rows and columns to the data's, since {@link Histograms} judges each unit alone.
     */
    private static double[] withMarginsOf(double[] seen, double[] drawn) {
      double[] table = Arrays.stream(drawn).map(count -> count + 0.5).toArray();
      for (int pass = 0; pass < 60; pass++) {
        int stride = pass % 2 == 0 ? 1 : CLASSES;
        double[] wanted = margin(seen, stride);
        double[] present = margin(table, stride);
        for (int cell = 0; cell < table.length; cell++) {
          int line = cell / stride % CLASSES;
          table[cell] *= wanted[line] == 0 ? 0 : wanted[line] / present[line];
        }
      }
      return table;
    }
  }
}
