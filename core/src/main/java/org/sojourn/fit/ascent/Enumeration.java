package org.sojourn.fit.ascent;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.fit.Form;
import org.sojourn.fit.Patterns;
import org.sojourn.kernel.arrays.Dense;

/**
 * A binary network's exact likelihood, gradient and information, by summing over all its states. A
 * state is a number whose bit i is unit i, and a statistic is the set of units that it multiplies.
 * The mean of any product of statistics is then the mass of the states that hold a set, which one
 * pass for each unit finds for all sets at once.
 */
public final class Enumeration implements Source {
  private static final int MOST_UNITS = 20;

  /**
   * The nats, over the whole data, that may be left to gain. The data cannot tell networks apart
   * that differ by much less than 1.
   */
  private static final double TOLERANCE = 5e-5;

  /** The completions of all rows that one evaluation may visit, times the units. */
  private static final double MOST_WORK = 3e8;

  /**
   * A distinct row: its units that are 1, those that are missing or hidden, and how often it was
   * seen.
   */
  private record Row(int ones, int latent) {}

  /**
   * All in nats for the whole data, without the penalty.
   *
   * @param information the observed information, or null if it was not asked for
   * @param scores the summed squares of the rows' scores, which is zero along whatever the data do
   *     not determine
   */
  public record Evaluation(
      double logLikelihood,
      double[] clamped,
      double[] free,
      @Nullable DMatrixRMaj information,
      @Nullable DMatrixRMaj scores) {}

  private final Form form;
  private final double l2;
  private final int units;
  private final int total;
  private final int[] sets;
  private final Map<Row, Integer> rows = new LinkedHashMap<>();

  private @Nullable Evaluation last;
  private double[] lastParameters = new double[0];

  private Enumeration(Form form, int[][] data, double l2) {
    this.form = form;
    this.l2 = l2;
    units = form.units();
    total = data.length;
    sets = new int[form.size()];
    for (int i = 0; i < units; i++) {
      sets[i] = 1 << i;
      for (int j = 0; j < i; j++) {
        sets[form.place(i, j)] = 1 << i | 1 << j;
      }
    }
    for (int[] row : data) {
      int ones = 0;
      int latent = (1 << units) - (1 << row.length);
      for (int i = 0; i < row.length; i++) {
        ones |= row[i] == 1 ? 1 << i : 0;
        latent |= row[i] < 0 ? 1 << i : 0;
      }
      rows.merge(new Row(ones, latent), 1, Integer::sum);
    }
  }

  /** Null if the network is too large for it. */
  public static @Nullable Enumeration of(Form form, int[][] data, double l2) {
    int units = form.units();
    Enumeration all =
        form.isBinary() && units <= MOST_UNITS ? new Enumeration(form, data, l2) : null;
    return all != null
            && all.rows.keySet().stream()
                    .filter(row -> row.latent != 0)
                    .mapToDouble(
                        row ->
                            units * Math.scalb(1.0, Integer.bitCount(row.latent))
                                + 0.1 * all.sets.length * all.sets.length)
                    .sum()
                <= MOST_WORK
        ? all
        : null;
  }

  @Override
  public Gait gait() {
    return new Gait(TOLERANCE / total, 2, 1, 1, 0);
  }

  @Override
  public Reading read(double[] parameters, Deadline deadline) {
    Evaluation found = withInformation(parameters);
    double[] gap = found.clamped.clone();
    Dense.addScaled(gap, -1, found.free);
    UnaryOperator<double[]> information =
        vector -> {
          DMatrixRMaj product = new DMatrixRMaj(vector.length, 1);
          CommonOps_DDRM.mult(
              1.0 / total,
              requireNonNull(found.information),
              DMatrixRMaj.wrap(vector.length, 1, vector),
              product);
          return product.getData();
        };
    Curvature curvature =
        new Curvature(
            form,
            Ascent.mean(List.of(found.clamped, found.free)),
            information,
            List.of(),
            Double.POSITIVE_INFINITY,
            l2 / total);
    return new Reading(
        List.of(gap),
        found.clamped,
        found.free,
        curvature,
        found.logLikelihood / total,
        0,
        new Patterns(units),
        0);
  }

  /** The last evaluation with the information is kept, since a fit asks for it again. */
  public Evaluation withInformation(double[] parameters) {
    if (last == null || !Arrays.equals(parameters, lastParameters)) {
      last = evaluate(parameters, true);
      lastParameters = parameters;
    }
    return last;
  }

  public Evaluation evaluate(double[] parameters, boolean withInformation) {
    double[] logs = new double[1 << units];
    for (int k = 0; k < sets.length; k++) {
      logs[sets[k]] = parameters[k];
    }
    for (int bit = 1; bit < logs.length; bit *= 2) {
      for (int state = bit; state < logs.length; state = state + 1 | bit) {
        logs[state] += logs[state ^ bit];
      }
    }
    double logZ = Dense.logSum(logs);
    double[] free = Arrays.stream(logs).map(log -> Math.exp(log - logZ)).toArray();
    double[] clamped = new double[logs.length];
    double[][] squares = Form.triangle(withInformation ? sets.length : 0);
    double sum = 0;
    for (Map.Entry<Row, Integer> row : rows.entrySet()) {
      sum +=
          row.getValue()
              * (addRow(
                      row.getKey(), row.getValue(), logs, clamped, withInformation ? squares : null)
                  - logZ);
    }
    double[] complete = new double[withInformation ? logs.length : 0];
    rows.forEach(
        (row, times) -> {
          if (withInformation && row.latent == 0) {
            complete[row.ones] += times;
          }
        });
    Stream.of(free, clamped, complete).forEach(Enumeration::sumSupersets);
    double[] data = Arrays.stream(sets).mapToDouble(set -> clamped[set] / total).toArray();
    double[] model = Arrays.stream(sets).mapToDouble(set -> free[set]).toArray();
    if (!withInformation) {
      return new Evaluation(sum, data, model, null, null);
    }
    DMatrixRMaj information = new DMatrixRMaj(sets.length, sets.length);
    DMatrixRMaj scores = information.copy();
    for (int a = 0; a < sets.length; a++) {
      for (int b = 0; b < sets.length; b++) {
        int both = sets[a] | sets[b];
        double ofMeans = squares[Math.max(a, b)][Math.min(a, b)] + complete[both];
        // Louis (1982): what complete rows would tell, less what the latent units leave unknown.
        information.set(
            a, b, total * (free[both] - model[a] * model[b]) - (clamped[both] - ofMeans));
        scores.set(a, b, ofMeans - total * data[a] * data[b]);
      }
    }
    return new Evaluation(
        sum,
        data,
        model,
        information,
        rows.keySet().stream().allMatch(row -> row.latent == 0) ? information : scores);
  }

  /**
   * Adds a row's posterior to the masses, and its statistics' means to the sums of their products.
   * Returns the log of its summed f.
   */
  private double addRow(
      Row row, int times, double[] logs, double[] masses, double @Nullable [][] squares) {
    double[] posterior = new double[1 << Integer.bitCount(row.latent)];
    // Subtracting the mask and masking again counts through its subsets in order.
    for (int k = 0, filled = 0;
        k < posterior.length;
        k++, filled = (filled - row.latent) & row.latent) {
      posterior[k] = logs[row.ones | filled];
    }
    double logSum = Dense.logSum(posterior);
    for (int k = 0, filled = 0;
        k < posterior.length;
        k++, filled = (filled - row.latent) & row.latent) {
      posterior[k] = Math.exp(posterior[k] - logSum);
      masses[row.ones | filled] += times * posterior[k];
    }
    if (squares != null && row.latent != 0) {
      sumSupersets(posterior);
      Dense.addOuter(
          squares,
          times,
          Arrays.stream(sets)
              .mapToDouble(
                  set ->
                      (set & ~(row.ones | row.latent)) != 0
                          ? 0
                          : posterior[among(set & row.latent, row.latent)])
              .toArray());
    }
    return logSum;
  }

  /** A subset's number among the subsets of a mask. */
  private static int among(int subset, int mask) {
    int number = 0;
    for (int rest = subset; rest != 0; rest &= rest - 1) {
      number |= 1 << Integer.bitCount(mask & (Integer.lowestOneBit(rest) - 1));
    }
    return number;
  }

  private static void sumSupersets(double[] masses) {
    for (int bit = 1; bit < masses.length; bit *= 2) {
      for (int state = bit; state < masses.length; state = state + 1 | bit) {
        masses[state ^ bit] += masses[state];
      }
    }
  }
}
