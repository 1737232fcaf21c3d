package org.sojourn.learn.check;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Density;
import org.sojourn.density.Pairwise;
import org.sojourn.kernel.Dense;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.learn.Family;
import org.sojourn.learn.Network;
import org.sojourn.learn.ascent.ClampedRow;
import org.sojourn.learn.ascent.Triangle;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;
import org.sojourn.stats.Scatter;

/**
 * Standard errors of a network's parameters, from the inverse of the information in the data. That
 * is the covariance of the statistics under the network, less what missing cells leave unknown
 * (Louis, 1982).
 *
 * <p>Past {@link #MOST_PARAMETERS}, each unit's parameters take the information in its own
 * conditional distribution, which is a little less. An error that cannot be found is NaN.
 */
public final class Information {
  public static final int MOST_PARAMETERS = 1000;

  /** Multiplications that a matrix may take. */
  private static final double WORK = 1e10;

  private static final int ROW_SWEEPS = 64;

  public final double[][] weightErrors;
  public final double[] biasErrors;
  private final Network network;
  private final Density density;
  private final int[][] rows;
  private final double l2;
  private final Randomness random;
  private final int units;
  private final int diagonal;

  public Information(Network network, int[][] rows, int[][] draws, double l2, Randomness random) {
    this.network = network;
    this.rows = rows;
    this.l2 = l2;
    this.random = random;
    density = network.target().density();
    units = network.biases().length;
    diagonal = network.family() == Family.COUNTS ? 1 : 0;
    weightErrors = new double[units][units];
    biasErrors = new double[units];
    int parameters = statistics(draws[0]).length;
    if (parameters <= MOST_PARAMETERS) {
      jointly(thinned(draws, 2 * WORK / parameters / parameters), parameters);
    } else {
      byUnit(thinned(draws, Math.max(8 * units, 4 * WORK / Math.pow(units, 3))));
    }
  }

  private static int[][] thinned(int[][] rows, double most) {
    int kept = (int) Math.min(rows.length, most);
    return IntStream.range(0, kept)
        .mapToObj(k -> rows[(int) ((long) k * rows.length / kept)])
        .toArray(int[][]::new);
  }

  /** What each bias, and then each weight, multiplies in log f. */
  private double[] statistics(int[] y) {
    double[] statistics = new double[units * (units + 1) / 2 + diagonal * units];
    int at = units;
    for (int i = 0; i < units; i++) {
      statistics[i] = y[i];
      for (int j = 0; j < i + diagonal; j++) {
        statistics[at++] = j < i ? y[i] * y[j] : y[i] * (y[i] - 1) / 2.0;
      }
    }
    return statistics;
  }

  private void jointly(int[][] draws, int parameters) {
    // With hidden units, Louis's difference is mostly noise.
    double[] variances =
        network.hidden() > 0 ? null : variances(observed(draws, parameters), parameters, units);
    if (variances == null) {
      variances = variances(ofRowMeans(draws.length, parameters), parameters, units);
    }
    int at = units;
    for (int i = 0; i < units; i++) {
      biasErrors[i] = variances == null ? Double.NaN : Math.sqrt(variances[i]);
      for (int j = 0; j < i + diagonal; j++) {
        weightErrors[i][j] = variances == null ? Double.NaN : Math.sqrt(variances[at++]);
        weightErrors[j][i] = weightErrors[i][j];
      }
    }
  }

  private interface Entries {
    double at(int i, int j);
  }

  private Entries observed(int[][] draws, int parameters) {
    Scatter free = new Scatter(parameters);
    Arrays.stream(draws).forEach(draw -> free.add(statistics(draw), 1));
    int[][] incomplete =
        Arrays.stream(rows).filter(row -> ClampedRow.latentCount(row, 0) > 0).toArray(int[][]::new);
    int[][] tried = thinned(incomplete, draws.length / 4.0);
    int pairs = Math.min(ROW_SWEEPS, draws.length / Math.max(1, tried.length));
    double[][] unknown = Triangle.zeros(parameters - 1);
    for (int[] row : tried) {
      Supplier<int[]> filled = completions(row);
      for (int pair = 0; pair < pairs; pair++) {
        // Half the square of the gap between two draws has the covariance as its mean.
        double[] gap = statistics(filled.get());
        Dense.addScaled(gap, -1, statistics(filled.get()));
        Triangle.addOuter(unknown, 0.5 * incomplete.length / tried.length / pairs, gap);
      }
    }
    return (i, j) -> rows.length * free.covariance(i, j) - unknown[i][j];
  }

  /** The covariance of the rows' scores, which has the same expectation and cannot be negative. */
  private Entries ofRowMeans(int most, int parameters) {
    Scatter scores = new Scatter(parameters);
    for (int[] row : thinned(rows, most)) {
      Supplier<int[]> filled = completions(row);
      double[] mean = new double[parameters];
      for (int draw = 0; draw < ROW_SWEEPS; draw++) {
        Dense.addScaled(mean, 1.0 / ROW_SWEEPS, statistics(filled.get()));
      }
      scores.add(mean, 1);
    }
    return (i, j) -> rows.length * scores.covariance(i, j);
  }

  /** Draws of a whole state given a row, in one array. */
  private Supplier<int[]> completions(int[] row) {
    int[] state = ClampedRow.startAt(row, units);
    if (ClampedRow.latentCount(row, network.hidden()) == 0) {
      return () -> state;
    }
    ClampedRow clamped = new ClampedRow(density, row);
    int[] counts = new int[clamped.latent.length];
    Sampler sampler = clamped.start(counts, random);
    Trajectory discarded = Trajectory.discarded();
    sampler.advance(ROW_SWEEPS / 4, discarded);
    return () -> {
      sampler.advance(3, discarded);
      IntStream.range(0, counts.length).forEach(k -> state[clamped.latent[k]] = counts[k]);
      return state;
    };
  }

  /**
   * The inverse's diagonal, with the penalty on all but the first few; null unless it is positive
   * definite.
   */
  private double @Nullable [] variances(Entries lower, int size, int biases) {
    DMatrixRMaj matrix = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        matrix.set(i, j, lower.at(i, j));
        matrix.set(j, i, matrix.get(i, j));
      }
      matrix.add(i, i, (i < biases ? 0 : l2) + 1e-8);
    }
    DMatrixRMaj inverse = new DMatrixRMaj(size, size);
    return CommonOps_DDRM.invertSPD(matrix, inverse)
        ? IntStream.range(0, size).mapToDouble(i -> inverse.get(i, i)).toArray()
        : null;
  }

  private void byUnit(int[][] draws) {
    BitSet[] seen = IntStream.range(0, units).mapToObj(this::rowsThatHold).toArray(BitSet[]::new);
    Pairwise model = requireNonNull(density.pairwise());
    double[][] byUnit =
        IntStream.range(0, units)
            .parallel()
            .mapToObj(unit -> conditionalVariances(model, unit, draws))
            .toArray(double[][]::new);
    for (int i = 0; i < units; i++) {
      biasErrors[i] = error(byUnit[i][0], seen[i]);
      for (int j = 0; j < i + diagonal; j++) {
        BitSet both = (BitSet) seen[i].clone();
        both.and(seen[j]);
        weightErrors[i][j] = error(Math.min(byUnit[i][1 + j], byUnit[j][1 + i]), both);
        weightErrors[j][i] = weightErrors[i][j];
      }
    }
  }

  private BitSet rowsThatHold(int unit) {
    return IntStream.range(0, rows.length)
        .filter(r -> unit < rows[r].length && rows[r][unit] >= 0)
        .collect(BitSet::new, BitSet::set, BitSet::or);
  }

  private double error(double variance, BitSet informative) {
    return informative.isEmpty()
        ? Double.NaN
        : Math.sqrt(variance * rows.length / informative.cardinality());
  }

  /** Of a unit's bias, and then of its weight to each unit. */
  private double[] conditionalVariances(Pairwise model, int unit, int[][] draws) {
    double[][] sums = Triangle.zeros(units);
    double[] point = new double[units + 1];
    double share = (double) rows.length / (draws.length - units);
    for (int[] draw : draws) {
      double field = 0;
      for (int j = 0; j < units; j++) {
        point[1 + j] = draw[j];
        field += model.coupling(unit, j) * draw[j];
      }
      double[] moments = conditionalMoments(model, unit, field);
      // The self weight's statistic is a multiple of the count, plus a part that is apart from it.
      point[0] = 1;
      point[1 + unit] = moments[1] / (moments[0] + Double.MIN_NORMAL);
      Triangle.addOuter(sums, share * moments[0], point);
      sums[1 + unit][1 + unit] += share * (moments[2] - moments[1] * point[1 + unit]);
    }
    double[] variances = variances((i, j) -> sums[i][j], units + 1, 1);
    return variances != null
        ? variances
        : DoubleStream.generate(() -> Double.NaN).limit(units + 1L).toArray();
  }

  /** With q = y(y − 1)/2: the variance of y, its covariance with q, and the variance of q. */
  private static double[] conditionalMoments(Pairwise model, int unit, double field) {
    DoubleArrayList logs = DoubleArrayList.of(0);
    for (int y = 0; logs.getDouble(y) > -40; y++) {
      logs.add(logs.getDouble(y) + field + model.ownLogRatio(unit, y) - Math.log(y + 1));
    }
    double total = Dense.logSum(logs.toDoubleArray());
    double[] sums = new double[5];
    for (int y = 1; y < logs.size(); y++) {
      double q = y * (y - 1) / 2.0;
      Dense.addScaled(
          sums, Math.exp(logs.getDouble(y) - total), new double[] {y, q, y * y, y * q, q * q});
    }
    return new double[] {
      sums[2] - sums[0] * sums[0], sums[3] - sums[0] * sums[1], sums[4] - sums[1] * sums[1]
    };
  }
}
