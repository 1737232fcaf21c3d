package org.sojourn.sampler.sweep;

import org.sojourn.density.State;
import org.sojourn.density.graph.FactorState;
import org.sojourn.kernel.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;

/** Gibbs or Metropolis sweeps over a factor graph. Metropolis proposes any other state evenly. */
public final class SiteSweep extends FactorSweep {
  private final boolean metropolis;

  private SiteSweep(State state, Randomness random, boolean metropolis) {
    super((FactorState) state, random);
    this.metropolis = metropolis;
  }

  public static Sampler gibbs(State state, Randomness random) {
    return new SiteSweep(state, random, false);
  }

  public static Sampler metropolis(State state, Randomness random) {
    return new SiteSweep(state, random, true);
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
