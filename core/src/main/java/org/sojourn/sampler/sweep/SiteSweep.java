package org.sojourn.sampler.sweep;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.sojourn.density.Categorical;
import org.sojourn.density.State;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;

/** Sweeps over sites that have several states, such as a factor graph's variables. */
public final class SiteSweep extends Sweep implements GibbsVisits {
  private final Categorical graph;
  private final SiteRule rule;
  private final int[] states;
  private final double[] logs;
  private final double[] weights;

  private SiteSweep(State state, Randomness random, SiteRule rule) {
    super(state, random);
    this.rule = rule;
    graph = requireNonNull(state.categorical());
    states = graph.states();
    logs = new double[Arrays.stream(states).max().orElse(0)];
    weights = logs.clone();
  }

  public static SiteSweep gibbs(State state, Randomness random) {
    return new SiteSweep(state, random, SiteRule.GIBBS);
  }

  public static Sampler metropolis(State state, Randomness random) {
    return new SiteSweep(state, random, SiteRule.OTHER_STATE);
  }

  @Override
  void sweep(Trajectory trajectory) {
    for (int variable = 0; variable < states.length; variable++) {
      visit(variable, trajectory);
    }
  }

  @Override
  public void visit(int variable, Trajectory trajectory) {
    if (states[variable] > 1) {
      graph.conditional(variable, logs);
      System.arraycopy(logs, 0, weights, 0, states[variable]);
      int from = state.valueAt(variable);
      int to = rule.choose(weights, states[variable], from, random);
      if (to != from) {
        move(variable, from, to, trajectory);
      }
    }
  }

  private void move(int variable, int from, int to, Trajectory trajectory) {
    if (graph.component(variable, from) >= 0) {
      trajectory.record(0, 0, graph.component(variable, from), -1);
    }
    if (graph.component(variable, to) >= 0) {
      trajectory.record(0, 0, graph.component(variable, to), 1);
    }
    graph.set(variable, to, logs[to] - logs[from]);
  }
}
