package org.sojourn.plan;

/**
 * How much work each part of a run may take. Work is in the rough nanoseconds of a density's costs,
 * for each chain where there are chains. It is counted and never timed, so that a seed fixes the
 * result.
 */
public final class Budgets {
  /** A default run of four chains then takes about a second. */
  public static final double DEFAULT_RUN = 3e8;

  /**
   * A bundle gets less, because Java needs about a second to compile its loop. Its errors are still
   * smaller than one walker's.
   */
  public static final double DEFAULT_BUNDLE_RUN = 2e8;

  /** A run over subsets goes on until its errors are small, so this is only its least. */
  public static final double DEFAULT_SUBSET_RUN = 1e8;

  /**
   * An exact answer draws this much only where a covariance or an average of the user's is wanted.
   */
  public static final double EXACT_DRAWS = 3e7;

  /** A round is short enough that Ctrl-C and a time limit act at once. */
  public static final double ROUND = 1e7;

  /** However large the model, or many the chains, a round of them all takes no more than this. */
  public static final double LONGEST_ROUND = 5e8;

  /** A run that waits for a clean verdict gives up after this, which is under a minute. */
  public static final double WAIT_FOR_TRUST = 6e9;

  /** Finding a mode to start from should not be noticed. */
  public static final double SETTLING = 3e7;

  /** Forcing the components that never moved may add a third to a default run. */
  public static final double PROBE = 1e8;

  /** Holding a run's answer against the states that were met may add a tenth. */
  public static final double EVIDENCE = 3e7;

  /** Elimination by name is refused past about half a minute. */
  public static final double NAMED_ELIMINATION = 3e10;

  private Budgets() {}
}
