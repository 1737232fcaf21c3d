package org.sojourn.density.regression;

import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.residuals.Residuals.CLOSED;

import org.jspecify.annotations.Nullable;
import org.sojourn.density.State;
import org.sojourn.density.Subset;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.residuals.ResidualKernel;
import org.sojourn.kernel.residuals.Step;

/**
 * One model of a regression, with the ratios of all predictors. It keeps the ratios of the model
 * before too, so a change that undoes the last one costs no pass. That is how a strong predictor's
 * point is replaced.
 */
final class RegressionState extends State implements Subset {
  /**
   * A change rounds by about 1e-16 times its wear, which is the largest inflation to the power 3/2.
   * So much wear may build up.
   */
  private static final double MOST_WEAR = 1e6;

  /** However large the inflation stays, this many changes pass between refreshes. */
  private static final double FEWEST_CHANGES = 100;

  /** A state that lasts for this share of the time so far adds nothing to a sum. */
  private static final double INSTANT = 1e-20;

  private final RegressionDensity model;
  private final ResidualKernel kernel;
  private final LeastSquares fit;
  private final Step step;
  private Candidates now;
  private Candidates before;

  /** The predictor in which the two differ, or −1. */
  private int lastChanged;

  private double wear;
  private double dwelt;
  private double work;
  private Subset.@Nullable Listener listener;

  RegressionState(RegressionDensity model, Kernel kernel, int[] counts) {
    super(counts);
    this.model = model;
    this.kernel = ResidualKernel.of(kernel);
    fit = new LeastSquares(model.data);
    step = model.newStep();
    now = new Candidates(model, this.kernel, step);
    before = new Candidates(model, this.kernel, step);
  }

  @Override
  public Subset subset() {
    return this;
  }

  Candidates candidates() {
    return now;
  }

  @Override
  public double logRatio(int component, int count) {
    int predictor = model.free[component];
    if (count > 0) {
      return Double.NEGATIVE_INFINITY;
    }
    if (counts[component] == 0) {
      return now.logRatio(predictor, fit);
    }
    return model.logStep(fit.size() - 1)
        + model.logWeights[predictor]
        + model.exponent * Math.log1p(fit.gain(fit.slotOf(predictor)) / model.misfit(fit));
  }

  @Override
  public double ratio(int component, int count) {
    return count + counts[component] > 0 || now.isScaled()
        ? super.ratio(component, count)
        : now.residuals.ratios[FIRST + model.free[component]];
  }

  @Override
  public void change(int component, int delta) {
    int predictor = model.free[component];
    counts[component] += delta;
    if (delta > 0) {
      model.requireRoom(fit.size());
      fit.add(predictor);
    } else {
      fit.remove(predictor);
    }
    work += RegressionDensity.fitCost(fit.size());
    double inflation = fit.largestInflation();
    double ownWear = inflation * Math.sqrt(inflation);
    wear += ownWear;
    if (wear > MOST_WEAR + FEWEST_CHANGES * ownWear) {
      refresh();
    } else if (predictor == lastChanged) {
      turn();
    } else {
      pass(predictor, delta);
      lastChanged = predictor;
    }
  }

  private void turn() {
    Candidates next = before;
    before = now;
    now = next;
  }

  private void pass(int predictor, int delta) {
    pay(before);
    fit.describeChange(kernel, step);
    // A member is closed. One that leaves starts from its true residual variance, which is none.
    double[] variances = now.residuals.variances;
    double own = variances[FIRST + predictor];
    variances[FIRST + predictor] = delta > 0 ? CLOSED : 0;
    before.follow(now, fit);
    variances[FIRST + predictor] = own;
    turn();
    work += model.passCost(fit.size());
  }

  @Override
  public void refresh() {
    flush();
    fit.clear();
    before.clear();
    step.toVariance = 0;
    step.toCovariance = 0;
    now.follow(before, fit);
    for (int predictor : model.held) {
      fit.add(predictor);
      pass(predictor, 1);
    }
    for (int component = 0; component < counts.length; component++) {
      if (counts[component] > 0) {
        fit.add(model.free[component]);
        pass(model.free[component], 1);
      }
    }
    lastChanged = -1;
    wear = 0;
    dwelt = 0;
  }

  @Override
  public double energy() {
    return -model.logF(fit);
  }

  @Override
  public int size() {
    return fit.size();
  }

  @Override
  public int member(int slot) {
    return fit.member(slot);
  }

  @Override
  public double probability(int slot) {
    int predictor = fit.member(slot);
    if (!model.isFree(predictor)) {
      return 1;
    }
    double ratio =
        step.raised(1 + fit.gain(slot) / model.misfit(fit))
            * (step.weights[FIRST + predictor] * model.step(fit.size() - 1));
    return 1 / (1 + 1 / ratio);
  }

  @Override
  public double coefficient(int slot) {
    return model.shrinkage * fit.coefficient(slot);
  }

  /** The coefficients have a t distribution with n − 1 degrees of freedom. */
  @Override
  public double coefficientVariance(int slot) {
    double noise = model.shrinkage * model.misfit(fit) / (model.data.rows() - 3);
    return model.shrinkage * noise * fit.inflation(slot);
  }

  @Override
  public void tell(Subset.Listener newListener) {
    listener = newListener;
  }

  @Override
  public void dwell(double time) {
    if (listener == null || time <= INSTANT * dwelt) {
      return;
    }
    dwelt += time;
    listener.held(this, time);
    now.dwell(time, listener, fit);
  }

  @Override
  public void race(double time) {
    if (listener != null) {
      now.race(time);
    }
  }

  private void pay(Candidates candidates) {
    if (listener != null) {
      candidates.pay(listener);
    }
  }

  @Override
  public void flush() {
    pay(before);
    pay(now);
  }

  @Override
  public double work() {
    return work;
  }
}
