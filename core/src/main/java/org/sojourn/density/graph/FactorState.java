package org.sojourn.density.graph;

import java.util.Arrays;
import org.sojourn.density.Categorical;
import org.sojourn.density.Factor;
import org.sojourn.density.Layout;
import org.sojourn.density.State;

/** A factor graph's state, by components for the paper's samplers and by variables for the rest. */
final class FactorState extends State implements Categorical {
  private final Factors factors;
  private final Layout layout;
  private final int[] values;
  private final int[] variableOf;
  private final boolean[] listed;

  /** For each variable and state: its component, or one of the two marks below. */
  private final int[][] componentOf;

  private static final int ORIGIN = -1;
  private static final int RULED_OUT = -2;

  FactorState(FactorDensity density, int[] counts) {
    super(counts);
    factors = density.factors;
    layout = density.layout;
    values = new int[layout.size()];
    listed = new boolean[layout.size()];
    variableOf = new int[counts.length];
    componentOf = new int[layout.size()][];
    for (int v = 0; v < values.length; v++) {
      componentOf[v] = new int[factors.states[v]];
      Arrays.fill(componentOf[v], RULED_OUT);
      componentOf[v][layout.base()[v]] = ORIGIN;
      for (int c = layout.starts()[v]; c < layout.starts()[v + 1]; c++) {
        variableOf[c] = v;
        componentOf[v][layout.base()[v] + layout.step()[c]] = c;
      }
    }
  }

  @Override
  public Categorical categorical() {
    return this;
  }

  @Override
  public int[] states() {
    return factors.states;
  }

  @Override
  public int siteOf(int component) {
    return variableOf[component];
  }

  @Override
  public int component(int variable, int state) {
    return componentOf[variable][state];
  }

  @Override
  public void conditional(int variable, double[] logs) {
    int states = factors.states[variable];
    Factors.conditional(factors.around[variable], variable, states, values, logs);
    for (int state = 0; state < states; state++) {
      if (componentOf[variable][state] == RULED_OUT) {
        logs[state] = Double.NEGATIVE_INFINITY;
      }
    }
  }

  @Override
  public void set(int variable, int state, double gain) {
    int from = componentOf[variable][values[variable]];
    int to = componentOf[variable][state];
    if (from >= 0) {
      counts[from] = 0;
    }
    if (to >= 0) {
      counts[to] = 1;
    }
    values[variable] = state;
    energy -= gain;
  }

  @Override
  public int sites() {
    return values.length;
  }

  @Override
  public int valueAt(int site) {
    return values[site];
  }

  @Override
  public double[] weigh(int site) {
    double[] logs = new double[factors.states[site]];
    conditional(site, logs);
    return logs;
  }

  @Override
  public void moveTo(int site, int value) {
    double[] logs = weigh(site);
    set(site, value, logs[value] - logs[values[site]]);
  }

  @Override
  public double logRatio(int component, int count) {
    int variable = variableOf[component];
    int origin = layout.base()[variable];
    if (count > 0 || (values[variable] != origin && counts[component] == 0)) {
      return Double.NEGATIVE_INFINITY;
    }
    double gain = 0;
    for (Factor factor : factors.around[variable]) {
      int stride = factor.strideOf(variable);
      int atOrigin = factor.entry(values) + stride * (origin - values[variable]);
      gain += factor.logs()[atOrigin + stride * layout.step()[component]] - factor.logs()[atOrigin];
    }
    return gain;
  }

  @Override
  protected void changed(int component, int delta) {
    values[variableOf[component]] += delta * layout.step()[component];
  }

  @Override
  public int touched(int component, int[] list) {
    int count = append(variableOf[component], list, 0);
    for (Factor factor : factors.around[variableOf[component]]) {
      for (int variable : factor.scope()) {
        count = append(variable, list, count);
      }
    }
    for (int k = 0; k < count; k++) {
      listed[variableOf[list[k]]] = false;
    }
    return count;
  }

  private int append(int variable, int[] list, int from) {
    int count = from;
    if (!listed[variable]) {
      listed[variable] = true;
      for (int c = layout.starts()[variable]; c < layout.starts()[variable + 1]; c++) {
        list[count++] = c;
      }
    }
    return count;
  }

  @Override
  public void refresh() {
    layout.read(counts, values);
    energy = -factors.logF(values);
  }
}
