package org.sojourn.sampler;

import org.sojourn.kernel.Randomness;
import org.sojourn.target.FactorState;

/** Gibbs or Metropolis sweeps over a factor graph. Metropolis proposes any other state evenly. */
final class SiteSweep extends FactorSweep {
  private final boolean metropolis;

  SiteSweep(FactorState graph, Randomness random, boolean metropolis) {
    super(graph, random);
    this.metropolis = metropolis;
  }

  @Override
  void sweep(Trajectory trajectory) {
    for (int variable = 0; variable < states.length; variable++) {
      if (states[variable] > 1) {
        graph.conditional(variable, logs);
        int from = graph.values()[variable];
        int to = metropolis ? propose(variable, from) : draw(variable);
        move(variable, to, logs[to] - logs[from], trajectory);
      }
    }
  }

  private int propose(int variable, int from) {
    int to = (from + 1 + random.below(states[variable] - 1)) % states[variable];
    double ratio = Math.exp(logs[to] - logs[from]);
    double uniform = random.uniform();
    return uniform < ratio && !BinaryMetropolis.losesTie(ratio, uniform) ? to : from;
  }
}
