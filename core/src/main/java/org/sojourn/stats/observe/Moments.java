package org.sojourn.stats.observe;

import org.sojourn.archive.Archive;
import org.sojourn.stats.StepSeries;

/**
 * One chain's integrals of the powers that observables are made of. Nothing allocates; one thread
 * owns it.
 */
public final class Moments {
  // A sum x has four series, in this order.
  static final int PLAIN = 0;
  static final int ABSOLUTE = 1;
  static final int SQUARE = 2;
  static final int FOURTH = 3;
  static final int POWERS = 4;

  /** The series of −log f and of its square. */
  final StepSeries energy;

  /** Four series for each sum. */
  final StepSeries sums;

  /** The four series of the overlap. */
  final StepSeries overlap;

  private double energyOrigin = Double.NaN;

  Moments(int forms, long expectedSteps) {
    energy = new StepSeries(2, expectedSteps);
    sums = new StepSeries(Math.max(1, POWERS * forms), expectedSteps);
    overlap = new StepSeries(POWERS, 1);
  }

  /**
   * Adds the first values, each held for its time. Energies are taken from the first one, so that
   * their variance keeps its digits.
   */
  void addEnergies(double[] values, double[] times, int count) {
    for (int k = 0; Double.isNaN(energyOrigin) && k < count; k++) {
      if (times[k] > 0) {
        energyOrigin = values[k];
        energy.setOrigin(0, energyOrigin);
        energy.setOrigin(1, energyOrigin * energyOrigin);
      }
    }
    double first = 0;
    double second = 0;
    double square = 0;
    double squared = 0;
    double time = 0;
    for (int k = 0; k < count; k++) {
      if (times[k] > 0) {
        double gap = values[k] - energyOrigin;
        double rise = gap * (values[k] + energyOrigin);
        first += times[k] * gap;
        second += times[k] * gap * gap;
        square += times[k] * rise;
        squared += times[k] * rise * rise;
        time += times[k];
      }
    }
    energy.addSums(0, first, second);
    energy.addSums(1, square, squared);
    energy.addTime(time);
  }

  /** Adds the powers of the first values to four series. Returns the time that they cover. */
  static double addPowers(
      StepSeries series, int firstSeries, double[] values, double[] times, int count) {
    double plain = 0;
    double absolute = 0;
    double square = 0;
    double fourth = 0;
    double eighth = 0;
    double time = 0;
    for (int k = 0; k < count; k++) {
      double weighted = times[k] * values[k];
      double two = values[k] * values[k];
      double four = weighted * values[k] * two;
      plain += weighted;
      absolute += Math.abs(weighted);
      square += weighted * values[k];
      fourth += four;
      eighth += four * two * two;
      time += times[k];
    }
    series.addSums(firstSeries + PLAIN, plain, square);
    series.addSums(firstSeries + ABSOLUTE, absolute, square);
    series.addSums(firstSeries + SQUARE, square, fourth);
    series.addSums(firstSeries + FOURTH, fourth, eighth);
    return time;
  }

  public void transfer(Archive archive) {
    energy.transfer(archive);
    sums.transfer(archive);
    overlap.transfer(archive);
    energyOrigin = archive.value(energyOrigin);
  }
}
