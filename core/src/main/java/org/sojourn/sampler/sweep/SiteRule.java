package org.sojourn.sampler.sweep;

import org.sojourn.kernel.random.Randomness;

/** How a visit picks the next state of a site that has several. */
public enum SiteRule {
  GIBBS,
  /** Metropolis, which proposes any other state evenly. */
  OTHER_STATE,
  /** Metropolis, which may propose the present state too, so that a hot rung is not periodic. */
  ANY_STATE;

  /** From the states' log weights, which it may overwrite. */
  public int choose(double[] logs, int states, int from, Randomness random) {
    if (this == GIBBS) {
      return random.byLogWeight(logs, states);
    }
    if (this == ANY_STATE) {
      int to = random.below(states);
      return logs[from] - logs[to] < random.exponential() ? to : from;
    }
    int to = (from + 1 + random.below(states - 1)) % states;
    double gain = logs[to] - logs[from];
    double uniform = random.uniform();
    return uniform < Math.exp(gain) && !BinaryMetropolis.losesTie(1 + Math.abs(gain), uniform)
        ? to
        : from;
  }
}
