package org.sojourn.learn.start;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sojourn.engine.Workers;
import org.sojourn.kernel.arrays.Dense;

/**
 * Each unit's logistic regression on the others (Besag, 1975). It needs no sampling, and lies close
 * to the maximum of the likelihood. A unit's own place holds its bias.
 */
public record Pseudolikelihood(Patterns data, double l2) {
  private static final int STEPS = 6;

  /**
   * The start is only a guess, and this keeps the weight of two units that never fire together
   * finite.
   */
  private static final double LEAST_PENALTY = 1;

  /** The parameters, with each weight the mean of its two units' estimates. */
  public double[] estimate(double[] biases, Workers workers, BooleanSupplier stopped) {
    int units = data.units;
    List<double[]> rows = workers.map(units, unit -> regress(unit, biases[unit], stopped));
    double[] parameters = new double[Patterns.statistics(units)];
    for (int i = 0; i < units; i++) {
      parameters[i] = rows.get(i)[i];
      for (int j = 0; j < i; j++) {
        parameters[Patterns.place(units, i, j)] = (rows.get(i)[j] + rows.get(j)[i]) / 2;
      }
    }
    return parameters;
  }

  private double[] regress(int unit, double bias, BooleanSupplier stopped) {
    int units = data.units;
    double penalty = Math.max(l2, LEAST_PENALTY);
    double[] own = new double[units];
    own[unit] = bias;
    for (int step = 0; step < STEPS && !stopped.getAsBoolean(); step++) {
      double[] gradient = new double[units];
      DMatrixRMaj information = information(unit, own, gradient);
      for (int j = 0; j < units; j++) {
        information.add(j, j, j == unit ? 1e-9 : penalty);
        gradient[j] -= j == unit ? 0 : penalty * own[j];
      }
      DMatrixRMaj move = new DMatrixRMaj(units, 1);
      if (!CommonOps_DDRM.solveSPD(information, DMatrixRMaj.wrap(units, 1, gradient), move)) {
        break;
      }
      Dense.addScaled(own, Math.min(1, 2 / CommonOps_DDRM.elementMaxAbs(move)), move.getData());
    }
    return own;
  }

  /**
   * The information in a unit's conditional distribution, over all rows. It also adds up the
   * gradient.
   */
  public DMatrixRMaj information(int unit, double[] own, double[] gradient) {
    int units = data.units;
    double[] sums = new double[units * units];
    int[] inputs = new int[units];
    data.forEach(
        (row, times) -> {
          int count = 1;
          int fires = 0;
          double field = own[unit];
          inputs[0] = unit;
          for (int other : row) {
            if (other == unit) {
              fires = 1;
            } else {
              inputs[count++] = other;
              field += own[other];
            }
          }
          double chance = 1 / (1 + Math.exp(-field));
          double weight = times * chance * (1 - chance);
          for (int a = 0; a < count; a++) {
            gradient[inputs[a]] += times * (fires - chance);
            for (int b = 0; b <= a; b++) {
              sums[inputs[a] * units + inputs[b]] += weight;
            }
          }
        });
    for (int i = 0; i < units; i++) {
      for (int j = 0; j < i; j++) {
        sums[i * units + j] += sums[j * units + i];
        sums[j * units + i] = sums[i * units + j];
      }
    }
    return DMatrixRMaj.wrap(units, units, sums);
  }
}
