package org.sojourn.sampler.sweep;

import org.sojourn.density.State;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Trajectory;

/**
 * A Gibbs sampler whose caller picks the sites: a factor graph's variables, or else the components.
 */
public interface GibbsVisits {
  /** Draws one site afresh, given the others. */
  void visit(int site, Trajectory trajectory);

  /** The plain Gibbs sampler on this state. */
  static GibbsVisits of(State state, boolean binary, Randomness random) {
    return state.categorical() != null
        ? SiteSweep.gibbs(state, random)
        : binary ? new BinaryGibbs(state, random) : new CountGibbs(state, random);
  }
}
