package org.sojourn.learn.check;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sojourn.density.Density;
import org.sojourn.density.Pairwise;
import org.sojourn.engine.Workers;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.learn.Family;
import org.sojourn.learn.Network;
import org.sojourn.learn.ascent.ClampedRow;
import org.sojourn.learn.ascent.Triangle;
import org.sojourn.learn.start.FitSettings;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;
import org.sojourn.stats.covariance.Scatter;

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

  public final Errors errors;
  private final Network network;
  private final Density density;
  private final int[][] rows;
  private final double l2;
  private final Randomness random;
  private final int units;
  private final int diagonal;

  public Information(Network network, int[][] rows, int[][] draws, FitSettings settings) {
    this.network = network;
    this.rows = rows;
    l2 = settings.l2();
    random = settings.errorStream();
    density = network.target().density();
    units = network.biases().length;
    diagonal = network.family() == Family.COUNTS ? 1 : 0;

    int parameters = statistics(draws[0]).length;
    if (parameters <= MOST_PARAMETERS) {
      errors = jointly(thinned(draws, 2 * WORK / parameters / parameters), parameters);
    } else {
      errors =
          byUnit(
              thinned(draws, Math.max(8 * units, WORK / Math.pow(units, 3))), settings.threads());
    }
  }

  static int[][] thinned(int[][] rows, double most) {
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

  private Errors jointly(int[][] draws, int parameters) {
    Scatter free = new Scatter(parameters);
    Arrays.stream(draws).forEach(draw -> free.add(statistics(draw), 1));
    // With hidden units, Louis's difference is mostly noise.
    DMatrixRMaj information =
        network.hidden() > 0 ? null : matrix(observed(free, draws.length, parameters), parameters);
    if (information == null || Errors.inverse(information, k -> k < units ? 0 : l2) == null) {
      information = ofRowScores(draws.length, parameters);
    }
    Errors errors = Errors.jointly(information, information, units, diagonal, l2);
    BitSet[] seen =
        IntStream.range(0, network.visible()).mapToObj(this::rowsThatHold).toArray(BitSet[]::new);
    for (int i = 0, at = units; i < seen.length; i++) {
      for (int j = 0; j < i + diagonal; j++, at++) {
        // Noise in the draws can pass for information, but only rows that hold both units tell of
        // their weight.
        double least =
            error(1 / (rows.length * free.covariance(at, at) + l2 + 1e-8), both(seen[i], seen[j]));
        errors.weights()[i][j] =
            Math.max(errors.weights()[i][j], Math.min(least, 1 / Math.sqrt(l2)));
        errors.weights()[j][i] = errors.weights()[i][j];
      }
    }
    return errors;
  }

  private static BitSet both(BitSet one, BitSet other) {
    BitSet both = (BitSet) one.clone();
    both.and(other);
    return both;
  }

  private interface Entries {
    double at(int i, int j);
  }

  private Entries observed(Scatter free, int draws, int parameters) {
    int[][] incomplete =
        Arrays.stream(rows).filter(row -> ClampedRow.latentCount(row, 0) > 0).toArray(int[][]::new);
    int[][] tried = thinned(incomplete, draws / 4.0);
    int pairs = Math.min(ROW_SWEEPS, draws / Math.max(1, tried.length));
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

  /**
   * The covariance of the rows' scores, which has the same expectation. Each score is found twice,
   * and the difference of the two shows the noise. That is taken off, and a direction that is left
   * with no more than noise could give has no information.
   */
  private DMatrixRMaj ofRowScores(int most, int parameters) {
    Scatter scores = new Scatter(parameters);
    Scatter noise = new Scatter(parameters);
    int[][] tried = thinned(rows, most);
    for (int[] row : tried) {
      Supplier<int[]> filled = completions(row);
      double[] mean = new double[parameters];
      double[] gap = new double[parameters];
      for (int draw = 0; draw < 2 * ROW_SWEEPS; draw++) {
        double[] statistics = statistics(filled.get());
        Dense.addScaled(mean, 0.5 / ROW_SWEEPS, statistics);
        Dense.addScaled(gap, (draw < ROW_SWEEPS ? 0.5 : -0.5) / ROW_SWEEPS, statistics);
      }
      scores.add(mean, 1);
      noise.add(gap, 1);
    }
    var eigen = org.ejml.dense.row.factory.DecompositionFactory_DDRM.eig(parameters, true, true);
    DMatrixRMaj kept = new DMatrixRMaj(parameters, parameters);
    DMatrixRMaj noises = matrix((i, j) -> rows.length * noise.covariance(i, j), parameters);
    boolean found =
        eigen.decompose(
            matrix(
                (i, j) -> rows.length * (scores.covariance(i, j) - noise.covariance(i, j)),
                parameters));
    for (int k = 0; found && k < parameters; k++) {
      DMatrixRMaj direction = requireNonNull(eigen.getEigenVector(k));
      double size = eigen.getEigenvalue(k).real;
      if (size
          > 6
              * Math.sqrt((double) parameters / tried.length)
              * org.ejml.dense.row.mult.VectorVectorMult_DDRM.innerProdA(
                  direction, noises, direction)) {
        CommonOps_DDRM.multAddTransB(size, direction, direction, kept);
      }
    }
    return kept;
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

  private static DMatrixRMaj matrix(Entries lower, int size) {
    DMatrixRMaj matrix = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        matrix.set(i, j, lower.at(i, j));
        matrix.set(j, i, matrix.get(i, j));
      }
    }
    return matrix;
  }

  private Errors byUnit(int[][] draws, int threads) {
    Errors errors = Errors.unknown(units);
    double[][] weightErrors = errors.weights();
    BitSet[] seen = IntStream.range(0, units).mapToObj(this::rowsThatHold).toArray(BitSet[]::new);
    Pairwise model = requireNonNull(density.pairwise());
    double[][] byUnit;
    try (Workers workers = new Workers(threads)) {
      byUnit =
          workers
              .map(units, unit -> conditionalVariances(model, unit, draws))
              .toArray(double[][]::new);
    }
    for (int i = 0; i < units; i++) {
      errors.biases()[i] = error(byUnit[i][0], seen[i]);
      errors.spinFields()[i] = error(byUnit[i][units + 1], seen[i]);
      for (int j = 0; j < i + diagonal; j++) {

        weightErrors[i][j] =
            error(Math.min(byUnit[i][1 + j], byUnit[j][1 + i]), both(seen[i], seen[j]));
        weightErrors[j][i] = weightErrors[i][j];
      }
    }
    return errors;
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

  /** Of a unit's bias, of its weight to each unit, and then of its field as a spin. */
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
    DMatrixRMaj inverse =
        Errors.inverse(matrix((i, j) -> sums[i][j], units + 1), k -> k == 0 ? 0 : l2);
    int[] places = IntStream.range(0, units).map(j -> j == unit ? 0 : 1 + j).toArray();
    return IntStream.rangeClosed(0, units + 1)
        .mapToDouble(
            k ->
                inverse == null
                    ? Double.NaN
                    : k <= units
                        ? inverse.get(k, k)
                        : Math.pow(Errors.spinFieldError(inverse, places, unit), 2))
        .toArray();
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
