package org.sojourn.density.regression;

import static org.sojourn.kernel.arrays.Padded.FIRST;

import org.sojourn.density.Rates;
import org.sojourn.density.Rule;
import org.sojourn.density.Subset;
import org.sojourn.kernel.arrays.Padded;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.kernel.select.Selector;

/**
 * A regression's jump rates. Arrivals are picked from the sums that the state's own pass left, and
 * departures from the few members. A total past {@link Candidates#LARGEST_TOTAL} counts as that,
 * which no clock can tell from the truth.
 */
final class RegressionRates implements Rates {
  private final RegressionDensity model;
  private final RegressionState state;
  private final Rule rule;

  /** For Zanella's rules, whose rates are not the ratios. */
  private final Selector balanced;

  private final double[] balancedRates;

  RegressionRates(RegressionDensity model, RegressionState state, Rule rule) {
    this.model = model;
    this.state = state;
    this.rule = rule;
    balanced = new Selector(rule.isZanella() ? model.variables() : 0);
    balancedRates = Padded.filled(rule.isZanella() ? model.variables() : 0, 0);
    balance();
  }

  @Override
  public int[] counts() {
    return state.counts();
  }

  private int departures() {
    return rule == Rule.BIRTH_DEATH ? state.size() - model.held.length : 0;
  }

  @Override
  public double total() {
    return rule.isZanella()
        ? Math.min(balanced.total(), Candidates.LARGEST_TOTAL)
        : state.candidates().total() + departures();
  }

  @Override
  public double rate(int component) {
    Candidates candidates = state.candidates();
    if (counts()[component] > 0) {
      return rule.down(state.ratio(component, 0), 1);
    }
    return rule.isZanella()
        ? rule.up(state.ratio(component, 0), 0)
        : candidates.residuals.ratios[FIRST + model.free[component]] * candidates.rateScale();
  }

  @Override
  public int select(double uniform) {
    if (rule.isZanella()) {
      return model.componentOf[balanced.select(uniform)];
    }
    Candidates candidates = state.candidates();
    int departures = departures();
    double place = uniform * total();
    if (place < departures) {
      // Those that are always in came first, and never change slots.
      return model.componentOf[state.member(model.held.length + (int) place)];
    }
    double share = Math.min(Math.nextDown(1.0), (place - departures) / candidates.total());
    return model.componentOf[candidates.residuals.selector.select(share)];
  }

  @Override
  public int direction(int component, Randomness random) {
    return 1 - 2 * counts()[component];
  }

  @Override
  public void dwell(double atMost) {
    double total = total();
    double mean = total == 0 ? atMost : -Math.expm1(-total * atMost) / total;
    state.dwell(mean);
    if (!rule.isZanella()) {
      state.race(mean);
    }
  }

  @Override
  public Subset subset() {
    return state;
  }

  @Override
  public void jump(int component, int delta) {
    state.change(component, delta);
    balance();
  }

  private void balance() {
    if (!rule.isZanella()) {
      return;
    }
    Candidates candidates = state.candidates();
    double[] ratios = candidates.residuals.ratios;
    for (int i = FIRST; i < ratios.length; i++) {
      balancedRates[i] = rule.up(ratios[i], 0);
    }
    for (int c = 0; candidates.isScaled() && c < model.dimension(); c++) {
      balancedRates[FIRST + model.free[c]] = rate(c);
    }
    for (int slot = model.held.length; slot < state.size(); slot++) {
      balancedRates[FIRST + state.member(slot)] = rate(model.componentOf[state.member(slot)]);
    }
    balanced.fill(balancedRates);
  }

  @Override
  public double energy() {
    return state.energy();
  }

  @Override
  public void refresh() {
    state.refresh();
    balance();
  }
}
