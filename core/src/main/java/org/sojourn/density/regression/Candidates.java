package org.sojourn.density.regression;

import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.residuals.Residuals.CLOSED;
import static org.sojourn.kernel.residuals.Residuals.DEPENDENT;

import org.sojourn.density.Subset;
import org.sojourn.kernel.residuals.ResidualKernel;
import org.sojourn.kernel.residuals.Residuals;
import org.sojourn.kernel.residuals.Step;

/**
 * The ratio for adding each predictor to one model. Strong signals give ratios that no double can
 * hold, so they are then all divided by one number. One thread owns it.
 */
final class Candidates {
  /** Past this total the ratios are scaled. */
  static final double LARGEST_TOTAL = 1e100;

  /** R² may pass 1 by this much before z-scores are refused. */
  private static final double SLACK = 1e-3;

  final Residuals residuals;

  private final RegressionDensity model;
  private final ResidualKernel kernel;
  private final Step step;
  private double logScale;
  private double logFactor;
  private double misfit;
  private double leastVariance;

  /** The times for which no probabilities, and no arrivals, have been added yet. */
  private double owed;

  private double raced;

  Candidates(RegressionDensity model, ResidualKernel kernel, Step step) {
    this.model = model;
    this.kernel = kernel;
    this.step = step;
    residuals = new Residuals(model.variables());
  }

  /** Makes these the residuals of no predictors at all, without ratios. */
  void clear() {
    for (int j = 0; j < model.variables(); j++) {
      residuals.variances[FIRST + j] = model.isFree(j) ? 1 : CLOSED;
    }
    double[] covariances = model.data.withResponse();
    System.arraycopy(covariances, 0, residuals.covariances, 0, covariances.length);
  }

  /** Follows the step from the model before, and finds the ratios for the fit that it led to. */
  void follow(Candidates before, LeastSquares fit) {
    logScale = 0;
    logFactor = model.logStep(fit.size());
    misfit = model.misfit(fit);
    // A predictor with this much variance left cannot take too much of any member's.
    leastVariance =
        logFactor == Double.NEGATIVE_INFINITY
            ? Double.POSITIVE_INFINITY
            : DEPENDENT * fit.largestInflation();
    step.misfit = misfit;
    step.leastVariance = leastVariance;
    step.shrink = 1;
    step.factor = model.step(fit.size());
    step.before = before.residuals;
    step.after = residuals;
    update(fit);
    if (!model.data.isTable() && largestGain(fit) > fit.unexplained() + SLACK) {
      throw model.contradiction(fit, strongest(fit));
    }
    if (!(residuals.selector.total() < LARGEST_TOTAL)) {
      step.shrink = Math.max(misfit - largestGain(fit), step.leastMisfit) / misfit;
      step.factor = 1;
      logScale = logFactor - model.exponent * Math.log(step.shrink);
      update(fit);
    }
  }

  private void update(LeastSquares fit) {
    step.take(kernel);
    if (hasBorderline()) {
      admitBorderline(fit);
    }
  }

  private boolean hasBorderline() {
    return step.shutOut && step.factor > 0;
  }

  private double largestGain(LeastSquares fit) {
    int strongest = hasBorderline() ? strongest(fit) : -1;
    if (strongest >= 0) {
      return gain(strongest);
    }
    ResidualKernel.run(kernel.findLargestGain(), step);
    return step.largestGain;
  }

  private int strongest(LeastSquares fit) {
    int strongest = -1;
    for (int j = 0; j < model.variables(); j++) {
      if (isOpen(j, fit) && (strongest < 0 || gain(j) > gain(strongest))) {
        strongest = j;
      }
    }
    return strongest;
  }

  private void admitBorderline(LeastSquares fit) {
    double[] ratios = residuals.ratios;
    for (int j = 0; j < model.variables(); j++) {
      if (isBorderline(j, fit)) {
        ratios[FIRST + j] = Math.exp(logRatio(j, fit) - logScale);
      }
    }
    residuals.selector.fill(ratios);
  }

  /** Whether a predictor may be added, though the pass could not tell. */
  private boolean isBorderline(int predictor, LeastSquares fit) {
    double variance = residuals.variances[FIRST + predictor];
    return variance < leastVariance && variance >= DEPENDENT && fit.admits(predictor);
  }

  private boolean isOpen(int predictor, LeastSquares fit) {
    return residuals.variances[FIRST + predictor] >= leastVariance || isBorderline(predictor, fit);
  }

  private double gain(int predictor) {
    double covariance = residuals.covariances[FIRST + predictor];
    return covariance * covariance / residuals.variances[FIRST + predictor];
  }

  double logRatio(int predictor, LeastSquares fit) {
    if (logFactor == Double.NEGATIVE_INFINITY || !isOpen(predictor, fit)) {
      return Double.NEGATIVE_INFINITY;
    }
    double left = Math.max(misfit - gain(predictor), step.leastMisfit);
    return logFactor + model.logWeights[predictor] + model.exponent * Math.log(misfit / left);
  }

  boolean isScaled() {
    return logScale != 0;
  }

  /** The sum of the ratios, or {@link #LARGEST_TOTAL} if that is less. */
  double total() {
    return isScaled() ? LARGEST_TOTAL : residuals.selector.total();
  }

  /** What turns the stored ratios into rates with that total. */
  double rateScale() {
    return isScaled() ? LARGEST_TOTAL / residuals.selector.total() : 1;
  }

  /** Scaled ratios give no probabilities, so these come from the fit, while it is this model's. */
  void dwell(double time, Subset.Listener listener, LeastSquares fit) {
    if (!isScaled()) {
      owed += time;
      return;
    }
    for (int j = 0; j < model.variables(); j++) {
      listener.probabilitySums()[FIRST + j] += time / (1 + Math.exp(-logRatio(j, fit)));
    }
  }

  void race(double time) {
    raced += time * rateScale();
  }

  /** Adds the probabilities and the arrivals that are owed. */
  void pay(Subset.Listener listener) {
    if (owed > 0 || raced > 0) {
      step.after = residuals;
      step.probabilities = listener.probabilitySums();
      step.time = owed;
      step.arrivals = listener.arrivalSums();
      step.racingTime = raced;
      ResidualKernel.run(kernel.addProbabilities(), step);
      owed = 0;
      raced = 0;
    }
  }
}
