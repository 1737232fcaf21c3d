package org.sojourn.sampler;

import org.sojourn.kernel.Randomness;
import org.sojourn.target.Elimination;
import org.sojourn.target.FactorState;

/** Independent draws from a factor graph, by {@link Elimination}. */
final class EliminationSweep extends FactorSweep {
  private final Elimination elimination;
  private final int[] order;

  EliminationSweep(FactorState graph, Randomness random, Elimination elimination) {
    super(graph, random);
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
