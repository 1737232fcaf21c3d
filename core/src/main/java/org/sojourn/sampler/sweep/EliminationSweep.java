package org.sojourn.sampler.sweep;

import org.sojourn.density.State;
import org.sojourn.density.graph.FactorState;
import org.sojourn.exact.Elimination;
import org.sojourn.kernel.Randomness;
import org.sojourn.sampler.Trajectory;

/** Independent draws from a factor graph, by {@link Elimination}. */
public final class EliminationSweep extends FactorSweep {
  private final Elimination elimination;
  private final int[] order;

  public EliminationSweep(State state, Randomness random, Elimination elimination) {
    super((FactorState) state, random);
    this.elimination = elimination;
    order = elimination.prepare();
  }

  @Override
  void sweep(Trajectory trajectory) {
    for (int place = order.length - 1; place >= 0; place--) {
      elimination.conditional(order[place], graph.values(), logs);
      move(order[place], draw(order[place]), 0, trajectory);
    }
    // States part of the way through may be infeasible, so the energy cannot be followed.
    graph.refresh();
  }
}
