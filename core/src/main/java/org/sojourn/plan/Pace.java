package org.sojourn.plan;

/**
 * What an engine knows of its own steps.
 *
 * @param stepCost roughly the nanoseconds that a step of one chain takes
 * @param roundSteps the steps between looks at the clock; each round starts from fresh rates
 * @param defaultBurnIn the steps to discard where the user gave no length; none for independent
 *     draws
 */
public record Pace(
    double stepCost, long defaultSteps, long roundSteps, long defaultBurnIn, Ending ending) {
  /** Fewer sweeps than this leave too few to estimate an autocorrelation from. */
  public static final int FEWEST_SWEEPS = 1000;

  /** What ends a run whose length the user left open. */
  public enum Ending {
    /** Its default steps, even under a time limit, because more would not improve the answer. */
    COMPUTED,
    /** Its default steps. */
    BY_SIZE,
    /** A clean verdict, because no rule of size can tell how long it needs. */
    WHEN_TRUSTED,
    /**
     * The same, and an ESS that the user asked for proves little until the verdict is clean too.
     */
    ONLY_WHEN_TRUSTED
  }

  /** Fills this much work, and takes at least so many steps in all and in a round. */
  public static Pace of(
      double stepCost,
      double work,
      double fewestSteps,
      double shortestRound,
      boolean sweeps,
      Ending ending) {
    double wanted = Math.max(work / stepCost, fewestSteps);
    double unit = Math.pow(10, Math.floor(Math.log10(wanted)));
    long steps = (long) (Math.round(wanted / unit) * unit);
    return new Pace(
        stepCost,
        steps,
        (long) Math.max(Budgets.ROUND / stepCost, shortestRound),
        ending == Ending.COMPUTED ? 0 : Math.max(steps, sweeps ? FEWEST_SWEEPS : 0) / 10,
        ending);
  }

  /** The same where each step costs this much more. */
  public Pace slowedBy(double cost) {
    double share = stepCost / (stepCost + cost);
    return new Pace(
        stepCost + cost,
        (long)
            Math.max(
                share * (double) defaultSteps, (double) Math.min(defaultSteps, 4 * FEWEST_SWEEPS)),
        (long) Math.max(1, share * (double) roundSteps),
        defaultBurnIn,
        ending);
  }
}
