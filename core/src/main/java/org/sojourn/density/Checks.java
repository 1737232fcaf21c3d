package org.sojourn.density;

import java.util.Locale;
import org.sojourn.InputException;

/** The refusals that several kinds of model share. */
public final class Checks {
  /** The most variables in any model. */
  public static final int MAX_VARIABLES = 20_000_000;

  /**
   * The most variables with a full matrix: it takes 8·d² bytes, and each form of table twice that.
   */
  public static final int MAX_DENSE_VARIABLES = 5000;

  /** Past this, sums and squares of energies could overflow. */
  private static final double MAX_MAGNITUDE = 1e30;

  private Checks() {}

  public static void size(long size, int limit) {
    if (size < 1 || size > limit) {
      throw new InputException(
          "the model has %s variables, but must have 1 to %,d", shown(size), limit);
    }
  }

  public static void finite(String name, double value) {
    if (!isUsable(value)) {
      throw new InputException(
          "%s is %s, but must be a finite number no larger than 1e30", name, value);
    }
  }

  public static boolean isUsable(double value) {
    return Math.abs(value) <= MAX_MAGNITUDE;
  }

  public static void rate(String name, double value) {
    finite(name, value);
    if (value < 0) {
      throw new InputException("%s is %s, but must not be negative", name, value);
    }
  }

  /** Requires a finite, square, symmetric matrix, with a bias for each row. */
  public static void weights(double[][] weights, double[] biases) {
    int size = weights.length;
    size(size, MAX_DENSE_VARIABLES);
    for (int i = 0; i < size; i++) {
      if (weights[i].length != size) {
        throw new InputException(
            "the weights are not square: there are %d rows, and row %d has %d columns",
            size, i, weights[i].length);
      }
      for (int j = 0; j < size; j++) {
        if (!isUsable(weights[i][j])) {
          finite("weights[" + i + "][" + j + "]", weights[i][j]);
        }
      }
    }
    if (biases.length != size) {
      throw new InputException("there are %d biases for %d rows of weights", biases.length, size);
    }
    for (int i = 0; i < size; i++) {
      if (!isUsable(biases[i])) {
        finite("biases[" + i + "]", biases[i]);
      }
      for (int j = 0; j < i; j++) {
        if (Math.abs(weights[i][j] - weights[j][i]) > 1e-12 + 1e-9 * Math.abs(weights[i][j])) {
          throw new InputException(
              "the weights are not symmetric: weights[%d][%d] is %s but weights[%d][%d] is %s",
              j, i, weights[j][i], i, j, weights[i][j]);
        }
      }
    }
  }

  public static InputException singleState() {
    return new InputException("the support has a single state, so there is nothing to sample");
  }

  public static long whole(String name, long value, long least, long most) {
    if (value < least || value > most) {
      throw new InputException(
          "%s must be from %,d to %,d, but is %s", name, least, most, shown(value));
    }
    return value;
  }

  /** The largest int also stands for any count that would not fit in one. */
  private static String shown(long count) {
    return count == Integer.MAX_VALUE
        ? "over two billion"
        : String.format(Locale.ROOT, "%,d", count);
  }

  public static double positive(String name, double value) {
    if (!(value > 0 && value < Double.POSITIVE_INFINITY)) {
      throw new InputException("%s must be a positive number, but is %s", name, value);
    }
    return value;
  }
}
