package org.sojourn.verdict;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.sojourn.Deadline;
import org.sojourn.engine.Engine;
import org.sojourn.engine.Plan;

/**
 * What a run can say of the values that it never saw.
 *
 * @param stuck whether components that never moved mean that the chains are stuck
 * @param bound with 95% confidence, the most probability that any one such value has
 */
record UnseenValues(Probe probe, boolean stuck, double bound) {
  /** A run in which most components never moved must bound their other values by this. */
  private static final double NEGLIGIBLE = 0.01;

  /**
   * An event that did not happen in n tries has a probability below 3/n. This may sample, to force
   * such components.
   */
  static UnseenValues investigate(Summary summary) {
    Plan plan = summary.sampling.plan;

    int[] constants = summary.constants.toIntArray();
    boolean mostly =
        constants.length > 0 && 2 * constants.length >= plan.settings().density().dimension();

    if (plan.engine().computes()) {
      return new UnseenValues(
          Probe.NOT_NEEDED,
          false,
          Math.min(1, 3 / summary.pool.timePerChain() / plan.settings().chains()));
    }
    boolean alone = plan.settings().chains() * plan.engine().walkers() == 1;
    Probe probe = Probe.NOT_NEEDED;
    try {
      if (constants.length > 0 && (!alone || plan.engine().motion() == Engine.Motion.TEMPERED)) {
        probe =
            Probe.of(
                plan.settings(),
                summary.sampling.chains.get(0).counts(),
                constants,
                summary.deadline);
      }
    } catch (Deadline.Passed passed) {
      return new UnseenValues(probe, true, 1);
    }
    if (plan.engine().motion() == Engine.Motion.TEMPERED) {
      // A ladder crosses barriers that the probe cannot, so a mode that it found is only evidence.
      double bound = Math.min(1, 3.0 / summary.ladder.roundTrips());
      return new UnseenValues(
          new Probe(-1, 0, 1, probe.met()), mostly && bound > NEGLIGIBLE, bound);
    }
    double bound = Math.min(1, 3 * probe.longest() / summary.pool.timePerChain());
    return new UnseenValues(
        probe,
        constants.length > 0
            && (alone
                || probe.escaped() >= 0
                || (mostly && (bound > NEGLIGIBLE || probe.tried() == 0))),
        bound);
  }

  /** Upward, to one digit. */
  double roundedBound() {
    return new BigDecimal(bound, new MathContext(1, RoundingMode.UP)).doubleValue();
  }
}
