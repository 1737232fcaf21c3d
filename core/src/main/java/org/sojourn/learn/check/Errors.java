package org.sojourn.learn.check;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.Workers;
import org.sojourn.learn.Network;
import org.sojourn.learn.start.FitSettings;
import org.sojourn.learn.start.Patterns;
import org.sojourn.learn.start.Pseudolikelihood;

/**
 * The standard errors of a network's weights, its biases, and its fields as spins. One that the
 * data do not give is NaN.
 */
public record Errors(double[][] weights, double[] biases, double[] spinFields) {
  /**
   * A weight counts as undetermined if, under a prior this weak, its variance passes a quarter of
   * the prior's and owes more to the prior than to the data.
   */
  private static final double WEAK_PRIOR = 0.1;

  static Errors unknown(int units) {
    Supplier<double[]> row = () -> DoubleStream.generate(() -> Double.NaN).limit(units).toArray();
    Errors errors =
        new Errors(
            Stream.generate(row).limit(units).toArray(double[][]::new), row.get(), row.get());
    IntStream.range(0, units).forEach(i -> errors.weights[i][i] = 0);
    return errors;
  }

  /**
   * From the information on all parameters at once: the biases, and then each unit's weights to
   * earlier ones, with its own if {@code diagonal} is 1.
   *
   * @param scores a matrix like the information that is never negative, and is zero along whatever
   *     the data do not determine
   */
  public static Errors jointly(
      DMatrixRMaj information, DMatrixRMaj scores, int units, int diagonal, double l2) {
    Errors errors = unknown(units);
    DMatrixRMaj covariance = inverse(information, k -> k < units ? 0 : l2);
    covariance = covariance != null ? covariance : inverse(scores, k -> k < units ? 0 : l2);
    DMatrixRMaj underPrior =
        information.equals(scores) && l2 == WEAK_PRIOR
            ? covariance
            : inverse(scores, k -> WEAK_PRIOR);
    if (covariance == null || underPrior == null) {
      return errors;
    }
    int[][] places = new int[units][units];
    for (int i = 0, at = units; i < units; i++) {
      errors.biases[i] = error(covariance, underPrior, i);
      for (int j = 0; j < i + diagonal; j++, at++) {
        errors.weights[i][j] = error(covariance, underPrior, at);
        errors.weights[j][i] = errors.weights[i][j];
        places[i][j] = at;
        places[j][i] = at;
      }
    }
    for (int i = 0; diagonal == 0 && i < units; i++) {
      places[i][i] = i;
      errors.spinFields[i] =
          Double.isNaN(errors.biases[i]) ? Double.NaN : spinFieldError(covariance, places[i], i);
    }
    return errors;
  }

  private static double error(DMatrixRMaj covariance, DMatrixRMaj underPrior, int k) {
    double fromPrior =
        WEAK_PRIOR
            * IntStream.range(0, underPrior.numCols)
                .mapToDouble(other -> Math.pow(underPrior.get(k, other), 2))
                .sum();
    return underPrior.get(k, k) > 0.25 / WEAK_PRIOR && fromPrior > underPrior.get(k, k) / 2
        ? Double.NaN
        : Math.sqrt(covariance.get(k, k));
  }

  /**
   * Of half a unit's bias, which is at its own place in the list, plus a quarter of its weights.
   */
  static double spinFieldError(DMatrixRMaj covariance, int[] places, int own) {
    double variance = 0;
    for (int a = 0; a < places.length; a++) {
      for (int b = 0; b < places.length; b++) {
        variance +=
            (a == own ? 2 : 1) * (b == own ? 2 : 1) * covariance.get(places[a], places[b]) / 16;
      }
    }
    return Math.sqrt(variance);
  }

  /** With a penalty on the diagonal; null unless that is positive definite. */
  static @Nullable DMatrixRMaj inverse(DMatrixRMaj information, IntToDoubleFunction penalty) {
    DMatrixRMaj matrix = information.copy();
    IntStream.range(0, matrix.numRows)
        .forEach(k -> matrix.add(k, k, penalty.applyAsDouble(k) + 1e-8));
    DMatrixRMaj inverse = new DMatrixRMaj(matrix.numRows, matrix.numRows);
    return CommonOps_DDRM.invertSPD(matrix, inverse) ? inverse : null;
  }

  /**
   * For complete, sparse rows: from the covariance of the statistics in the network's draws, or for
   * a large network, from each unit's conditional distribution.
   */
  public static Errors ofSparse(
      Network network, Patterns data, Patterns draws, FitSettings settings) {
    int units = data.units;
    int size = Patterns.statistics(units);
    if (size > Information.MOST_PARAMETERS) {
      return byUnit(network, data, settings);
    }
    double[] means = draws.moments();
    double[] sums = new double[size * size];
    int[] places = new int[size];
    draws.forEach(
        (row, times) -> {
          int count = draws.places(row, places);
          for (int a = 0; a < count; a++) {
            for (int b = 0; b <= a; b++) {
              sums[places[a] * size + places[b]] += times;
            }
          }
        });
    DMatrixRMaj information = new DMatrixRMaj(size, size);
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        information.set(
            a,
            b,
            data.total()
                * ((sums[a * size + b] + (a == b ? 0 : sums[b * size + a])) / draws.total()
                    - means[a] * means[b]));
      }
    }
    return jointly(information, information, units, 0, settings.l2());
  }

  private static Errors byUnit(Network network, Patterns data, FitSettings settings) {
    int units = data.units;
    Errors errors = unknown(units);
    double[][] own = new double[units][];
    try (Workers workers = new Workers(settings.threads())) {
      workers.forEach(
          units,
          unit -> {
            double[] parameters = network.weights()[unit].clone();
            parameters[unit] = network.biases()[unit];
            DMatrixRMaj covariance =
                inverse(
                    new Pseudolikelihood(data, 0).information(unit, parameters, new double[units]),
                    k -> k == unit ? 0 : settings.l2());
            own[unit] =
                IntStream.range(0, units)
                    .mapToDouble(
                        k -> covariance == null ? Double.NaN : error(covariance, covariance, k))
                    .toArray();
            errors.biases[unit] = own[unit][unit];
            errors.spinFields[unit] =
                covariance == null
                    ? Double.NaN
                    : spinFieldError(covariance, IntStream.range(0, units).toArray(), unit);
          });
    }
    for (int i = 0; i < units; i++) {
      for (int j = 0; j < units; j++) {
        errors.weights[i][j] = i == j ? 0 : Math.min(own[i][j], own[j][i]);
      }
    }
    return errors;
  }

  /** Names the weights that have no error. */
  public List<String> warnings(List<String> labels) {
    List<String> pairs = new ArrayList<>();
    for (int i = 0; i < weights.length; i++) {
      for (int j = 0; j < i; j++) {
        if (Double.isNaN(weights[i][j])) {
          pairs.add("'" + labels.get(j) + "' and '" + labels.get(i) + "'");
        }
      }
    }
    return pairs.isEmpty()
        ? List.of()
        : List.of(
            "The data do not determine "
                + pairs.size()
                + " weight(s), such as that between "
                + pairs.get(0)
                + ". They have no standard error, and their values should not be read. Units that"
                + " are never observed together do this, as do more hidden units than the data call"
                + " for.");
  }
}
