package org.sojourn.sampler.catalogue;

import org.jspecify.annotations.Nullable;
import org.sojourn.density.Density;
import org.sojourn.density.Rates;
import org.sojourn.density.Rule;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.jump.InitialPoints;

/** What a loop is built from. It goes on to change the counts in place. */
record Start(
    Dynamics dynamics,
    Density density,
    Kernel kernel,
    int[] counts,
    Randomness random,
    boolean tracksEnergy,
    @Nullable InitialPoints points) {
  State state() {
    return density.newState(kernel, counts);
  }

  Rates rates(Rule rule) {
    return density.newRates(kernel, counts, rule, tracksEnergy);
  }
}
