package org.sojourn.sampler.sweep;

import java.util.Arrays;
import org.sojourn.density.State;
import org.sojourn.density.graph.FactorState;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;

/**
 * Gibbs or Metropolis sweeps over a factor graph's variables. Metropolis proposes any other state
 * evenly.
 */
public final class SiteSweep extends Sweep implements GibbsVisits {
  private final FactorState graph;
  private final boolean metropolis;
  private final int[] states;
  private final double[] logs;
  private final double[] weights;

  private SiteSweep(State state, Randomness random, boolean metropolis) {
    super(state, random);
    this.metropolis = metropolis;
    graph = (FactorState) state;
    states = graph.layout().states();
    logs = new double[Arrays.stream(states).max().orElse(0)];
    weights = logs.clone();
  }

  public static SiteSweep gibbs(State state, Randomness random) {
    return new SiteSweep(state, random, false);
  }

  public static Sampler metropolis(State state, Randomness random) {
    return new SiteSweep(state, random, true);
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
      int from = graph.values()[variable];
      int to = metropolis ? propose(variable, from) : random.byLogWeight(weights, states[variable]);
      if (to != from) {
        move(variable, from, to, trajectory);
      }
    }
  }

  private int propose(int variable, int from) {
    int to = (from + 1 + random.below(states[variable] - 1)) % states[variable];
    double gain = logs[to] - logs[from];
    double uniform = random.uniform();
    return uniform < Math.exp(gain) && !BinaryMetropolis.losesTie(1 + Math.abs(gain), uniform)
        ? to
        : from;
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
