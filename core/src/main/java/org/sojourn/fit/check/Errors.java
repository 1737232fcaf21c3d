package org.sojourn.fit.check;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sojourn.Code;
import org.sojourn.Finding;
import org.sojourn.fit.Form;

/**
 * The standard errors of a network's parameters, and of its units' fields as spins. One that the
 * data do not give is NaN.
 */
public record Errors(double[] parameters, double[] spinFields) {
  /**
   * A weight counts as undetermined if, under a prior this weak, its variance passes a quarter of
   * the prior's and owes more to the prior than to the data.
   */
  private static final double WEAK_PRIOR = 0.1;

  public static Errors unknown(Form form) {
    return unknown(form.size(), form.units());
  }

  private static Errors unknown(int size, int fields) {
    return new Errors(
        DoubleStream.generate(() -> Double.NaN).limit(size).toArray(),
        DoubleStream.generate(() -> Double.NaN).limit(fields).toArray());
  }

  /**
   * From the information on all parameters at once.
   *
   * @param scores a matrix like the information that is never negative, and is zero along whatever
   *     the data do not determine
   */
  public static Errors jointly(Form form, DMatrixRMaj information, DMatrixRMaj scores, double l2) {
    int[][] fields =
        IntStream.range(0, form.units())
            .mapToObj(
                i ->
                    IntStream.concat(
                            IntStream.of(i),
                            IntStream.range(0, form.units())
                                .filter(j -> j != i)
                                .map(j -> form.place(Math.max(i, j), Math.min(i, j))))
                        .toArray())
            .toArray(int[][]::new);
    // Only hidden units leave the information itself too rough a guide to what is determined.
    boolean serves =
        form.hidden() == 0
            && (information.equals(scores) || inverse(information, k -> WEAK_PRIOR) != null);
    return of(information, serves ? information : scores, k -> k < form.units() ? 0 : l2, fields);
  }

  /** Each field is given by the places of its unit's bias and then of its weights. */
  static Errors of(
      DMatrixRMaj information, DMatrixRMaj scores, IntToDoubleFunction penalty, int[][] fields) {
    Errors errors = unknown(information.numRows, fields.length);
    DMatrixRMaj covariance = inverse(information, penalty);
    covariance = covariance != null ? covariance : inverse(scores, penalty);
    // A stronger prior would only shrink variances that are small already.
    boolean wellKnown =
        covariance != null
            && information.equals(scores)
            && IntStream.range(0, scores.numRows)
                .allMatch(k -> penalty.applyAsDouble(k) <= WEAK_PRIOR)
            && CommonOps_DDRM.elementMax(covariance) < 0.25 / WEAK_PRIOR;
    DMatrixRMaj underPrior = wellKnown ? covariance : inverse(scores, k -> WEAK_PRIOR);
    if (covariance == null || underPrior == null) {
      return errors;
    }
    for (int k = 0; k < errors.parameters.length; k++) {
      errors.parameters[k] =
          isDetermined(underPrior, k) ? Math.sqrt(covariance.get(k, k)) : Double.NaN;
    }
    for (int i = 0; i < fields.length; i++) {
      errors.spinFields[i] =
          Double.isNaN(errors.parameters[fields[i][0]])
              ? Double.NaN
              : fieldError(covariance, fields[i]);
    }
    return errors;
  }

  private static boolean isDetermined(DMatrixRMaj underPrior, int k) {
    double fromPrior =
        WEAK_PRIOR
            * IntStream.range(0, underPrior.numCols)
                .mapToDouble(other -> Math.pow(underPrior.get(k, other), 2))
                .sum();
    return underPrior.get(k, k) <= 0.25 / WEAK_PRIOR || fromPrior <= underPrior.get(k, k) / 2;
  }

  /** Of half a unit's bias plus a quarter of its weights. */
  private static double fieldError(DMatrixRMaj covariance, int[] places) {
    double variance = 0;
    for (int a = 0; a < places.length; a++) {
      for (int b = 0; b < places.length; b++) {
        variance += (a == 0 ? 2 : 1) * (b == 0 ? 2 : 1) * covariance.get(places[a], places[b]) / 16;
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

  /** Names the weights that have no error. */
  public List<Finding> findings(Form form, List<String> labels) {
    List<String> pairs = new ArrayList<>();
    for (int i = 0; i < form.units(); i++) {
      for (int j = 0; j < i; j++) {
        if (Double.isNaN(parameters[form.place(i, j)])) {
          pairs.add("'" + labels.get(j) + "' and '" + labels.get(i) + "'");
        }
      }
    }
    return pairs.isEmpty()
        ? List.of()
        : List.of(
            Code.UNDETERMINED.says(
                "The data do not determine %d weight(s), such as that between %s. They have no"
                    + " standard error, and their values should not be read. Units that are never"
                    + " observed together, or never fire together, do this, as do more hidden units"
                    + " than the data call for.",
                pairs.size(), pairs.get(0)));
  }
}
