package org.sojourn.anneal;

import java.util.List;
import org.sojourn.kernel.random.Randomness;

/**
 * A short anneal of a few plain replicas. Strong spins freeze before the others, so some begin much
 * hotter.
 */
record PlainSearch(Setting setting) implements Search {
  private static final double WIDEST_HEATING = 10;

  @Override
  public int[] run(long number, Clock clock) {
    Randomness random = setting.stream(number);
    Cooling own =
        Cooling.between(
            setting.cooling().at(0) / Math.pow(WIDEST_HEATING, random.uniform()),
            setting.cooling().at(1));
    Anneal anneal = new Anneal(setting.landscape().plain(), List.of(), random, setting.deadline());
    anneal.cool(own, clock, false, state -> {});
    anneal.quench(own);
    anneal.mergePairs();
    return anneal.mergeAll();
  }

  /** It then takes about as long as a tabu search. */
  @Override
  public double firstSteps() {
    return setting.landscape().density().dimension() / 1.5;
  }
}
