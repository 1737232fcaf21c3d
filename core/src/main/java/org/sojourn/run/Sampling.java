package org.sojourn.run;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Consumer;

/** A plan's chains, moved together a round at a time. */
final class Sampling {
  final Plan plan;
  final List<Chain> chains;
  private final Workers workers;
  long burned;
  long steps;

  /** Takes each chain's states from the tuning of a ladder, unless that list is empty. */
  Sampling(Plan plan, Workers workers, List<int[][]> tuned) {
    this.plan = plan;
    this.workers = workers;
    chains =
        PhaseEvent.during(
            "start",
            plan,
            0,
            () ->
                workers.map(
                    plan.options.chains,
                    index ->
                        plan.walkers() > 1
                            ? new BundleChain(
                                plan, index, requireNonNull(plan.request.lanes().model()))
                            : new PathChain(
                                plan, index, tuned.isEmpty() ? null : tuned.get(index))));
  }

  void burn() {
    long round = Math.min(plan.roundSteps, plan.burnIn - burned);
    onEveryChain("burn-in", round, chain -> chain.burn(round));
    burned += round;
  }

  void sample() {
    long round = Math.min(plan.roundSteps, plan.steps - steps);
    onEveryChain("sampling", round, chain -> chain.sample(round));
    steps += round;
  }

  /** Runs a plan of fixed length to its end. */
  Summary finish() {
    while (burned < plan.burnIn) {
      burn();
    }
    while (steps < plan.steps) {
      sample();
    }
    return new Summary(this);
  }

  private void onEveryChain(String phase, long round, Consumer<Chain> action) {
    workers.map(
        chains.size(),
        index ->
            PhaseEvent.during(
                phase,
                plan,
                round,
                () -> {
                  action.accept(chains.get(index));
                  return index;
                }));
  }
}
