package org.sojourn.density;

import it.unimi.dsi.fastutil.HashCommon;

/** A state of a density with {@link Subsets}. Its members are in no order. */
public interface Subset {
  /** Is told for how long each state lasts. */
  interface Listener {
    void held(Subset subset, double time);

    /**
     * Where the subset adds each outsider's conditional probability times that time, in a padded
     * row. It may do so as late as {@link #flush}.
     */
    double[] probabilitySums();

    /** The same for each outsider's ratio, over the times of {@link #race}. */
    double[] arrivalSums();
  }

  int size();

  /** The variable in a slot. */
  int member(int slot);

  /** A number that tells it from other subsets, but for a chance of one in 2^64. */
  default long key() {
    long key = 1;
    for (int slot = 0; slot < size(); slot++) {
      key += HashCommon.murmurHash3(member(slot) + 1L);
    }
    return key;
  }

  /** That member's probability of being in, given the other variables. */
  double probability(int slot);

  /** The mean of its coefficient in this subset, before {@link Subsets#unit} scales it. */
  double coefficient(int slot);

  double coefficientVariance(int slot);

  /** −log f. */
  double energy();

  void tell(Listener listener);

  /** Says that this state lasts for so long. */
  void dwell(double time);

  /** Says also that outsiders arrive at their ratios for so long, as points do. */
  void race(double time);

  void flush();

  /** Roughly the nanoseconds that its changes have taken. They are counted, never timed. */
  double work();
}
