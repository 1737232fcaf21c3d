package org.sojourn.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.sojourn.bench.jobs.Problems;
import org.sojourn.formats.regression.Choices;
import org.sojourn.formats.regression.RegressionTable;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.target.Regression;
import org.sojourn.target.Target;

/** The regressions that a case can name: two that are made up, and a user's table. */
public final class Regressions {
  static final Set<String> NAMES = Set.of("genes", "variants", "table");

  private Regressions() {}

  /** A table is the file in {@link Problems#FILE_PROPERTY}, whose response is y. */
  public static Target build(String name, int size, double expectedSize) {
    Regression regression =
        switch (name) {
          case "genes" -> genes(size);
          case "variants" -> variants(size);
          default ->
              RegressionTable.read(
                      Path.of(System.getProperty(Problems.FILE_PROPERTY, name)),
                      null,
                      new Choices(List.of(), List.of(), List.of()))
                  .regression();
        };
    return regression.expectedSize(expectedSize).target();
  }

  /** Like gene expression: 70 rows, in which each predictor follows one of 30 hidden factors. */
  private static Regression genes(int size) {
    Randomness random = new Randomness(1, 0);
    double[][] table = new double[70][size];
    double[] factors = new double[30];
    for (double[] row : table) {
      Arrays.setAll(factors, k -> random.gaussian());
      Arrays.setAll(row, j -> factors[j % factors.length] + 0.5 * random.gaussian());
    }
    return withSignals(table, 6, 1, random);
  }

  /** Like genotypes: 600 rows, in which a predictor nearly always repeats the one before it. */
  private static Regression variants(int size) {
    Randomness random = new Randomness(1, 0);
    double[][] table = new double[600][size];
    for (double[] row : table) {
      Arrays.setAll(
          row, j -> j % 50 == 0 || random.uniform() < 0.01 ? random.below(3) : row[j - 1]);
    }
    return withSignals(table, 3, 0.35, random);
  }

  private static Regression withSignals(
      double[][] table, int signals, double effect, Randomness random) {
    double[] response = new double[table.length];
    for (int i = 0; i < table.length; i++) {
      response[i] = random.gaussian();
      for (int k = 0; k < signals; k++) {
        response[i] += effect * table[i][(k * 331 + 17) % table[i].length];
      }
    }
    return Regression.of(table, response);
  }
}
