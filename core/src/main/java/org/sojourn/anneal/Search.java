package org.sojourn.anneal;

/** One way to look for a low state. The {@link Scheduler} says when and for how long. */
interface Search {
  /** Says how far a search has come, from 0 to 1, after so many steps. */
  interface Clock {
    double done(long steps);
  }

  /** Makes the search with this number, and returns its lowest state. */
  int[] run(long number, Clock clock);

  /** The steps of its first search under a time limit. */
  double firstSteps();

  /** How much longer the next one is, if the last two reached the best energy this recently. */
  default double growth(int agreement) {
    return 1.2;
  }

  /** The most seconds that a step can take once compiled, or 0 if it never needs all the time. */
  default double slowestStep() {
    return 0;
  }

  /** Roughly the seconds that it needs after its clock says 1. */
  default double closingSeconds(long steps) {
    return 0;
  }
}
