package org.sojourn.anneal;

import org.sojourn.density.State;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;

/**
 * An anneal of one state, a visit at a time and in doubles. It serves the rules that a population
 * does not follow, and an infinite β, at which only steps downhill are taken.
 *
 * @param gibbs whether a visit redraws its variable, where Metropolis's rule proposes to flip it
 * @param randomOrder whether each visit picks its variable at random, so that a sweep misses some
 */
public record PlainRead(boolean gibbs, boolean randomOrder) {
  /** Takes a state through the cooling, in place. */
  void anneal(
      Landscape landscape, Cooling cooling, Search.Clock clock, int[] counts, Randomness random) {
    State state = landscape.density().newState(Kernels.scalar(), counts);
    long sweeps = 0;
    for (double done = clock.done(0); done < 1; done = clock.done(++sweeps)) {
      double power = cooling.at(done) / landscape.powerOf(1);
      for (int visit = 0; visit < counts.length; visit++) {
        int site = randomOrder ? random.below(counts.length) : visit;
        int change = 1 - 2 * counts[site];
        if (random.uniform() < chance(change * state.logRatio(site, 0), power)) {
          state.change(site, change);
        }
      }
    }
  }

  /** Of a flip that raises log f by this much. Half of the ties are taken, as in a population. */
  private double chance(double gain, double power) {
    if (Double.isInfinite(gain)) {
      return gain > 0 ? 1 : 0;
    }
    if (gain == 0 || power == 0) {
      return 0.5;
    }
    return gibbs ? 1 / (1 + Math.exp(-power * gain)) : Math.exp(power * gain);
  }
}
