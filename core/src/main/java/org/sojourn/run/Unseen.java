package org.sojourn.run;

import org.sojourn.sampler.SamplerKind;
import org.sojourn.stats.Pool;

/**
 * What a run can say of the values that it never saw.
 *
 * @param stuck whether components that never moved mean that the chains are stuck
 * @param bound with 95% confidence, the most probability that any one such value has
 */
record Unseen(Probe probe, boolean stuck, double bound) {
  /** A run in which most components never moved must bound their other values by this. */
  private static final double NEGLIGIBLE = 0.01;

  /** An event that did not happen in n tries has a probability below 3/n. */
  static Unseen of(Sampling sampling, Pool pool, Climb climb, int[] constants) {
    Plan plan = sampling.plan;
    if (plan.method.kind() == SamplerKind.ELIMINATION) {
      return new Unseen(
          Probe.NOT_NEEDED, false, Math.min(1, 3 / pool.timePerChain() / plan.options.chains));
    }
    boolean alone = plan.options.chains * plan.walkers() == 1 && !plan.method.tempers();
    Probe probe =
        constants.length == 0 || alone || plan.method.tempers()
            ? Probe.NOT_NEEDED
            : Probe.of(plan.request, sampling.chains.get(0).counts(), constants);
    double bound =
        Math.min(
            1,
            plan.method.tempers()
                ? 3.0 / climb.roundTrips()
                : 3 * probe.longest() / pool.timePerChain());
    boolean mostly = 2 * constants.length >= plan.request.density.dimension();
    boolean untried = probe.tried() == 0 && !plan.method.tempers();
    return new Unseen(
        probe,
        constants.length > 0
            && (alone || probe.escaped() >= 0 || (mostly && (bound > NEGLIGIBLE || untried))),
        bound);
  }
}
