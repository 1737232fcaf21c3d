package org.sojourn.sampler.sweep;

import java.util.Arrays;
import org.sojourn.density.graph.FactorState;
import org.sojourn.kernel.Randomness;
import org.sojourn.sampler.Trajectory;

/** Sweeps over a factor graph's variables, which move between states without passing the origin. */
abstract class FactorSweep extends Sweep {
  final FactorState graph;
  final int[] states;
  final double[] logs;
  private final double[] cumulative;

  FactorSweep(FactorState graph, Randomness random) {
    super(graph, random);
    this.graph = graph;
    states = graph.layout().states();
    logs = new double[Arrays.stream(states).max().orElse(0)];
    cumulative = new double[logs.length];
  }

  /** A state of the variable, in proportion to exp of {@link #logs}. */
  final int draw(int variable) {
    System.arraycopy(logs, 0, cumulative, 0, states[variable]);
    return random.byLogWeight(cumulative, states[variable]);
  }

  /** Moves a variable to a state, where log f is higher by {@code gain}. */
  final void move(int variable, int to, double gain, Trajectory trajectory) {
    int from = graph.values()[variable];
    if (to == from) {
      return;
    }
    if (graph.component(variable, from) >= 0) {
      trajectory.record(0, 0, graph.component(variable, from), -1);
    }
    if (graph.component(variable, to) >= 0) {
      trajectory.record(0, 0, graph.component(variable, to), 1);
    }
    graph.set(variable, to, gain);
  }
}
