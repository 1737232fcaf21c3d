package org.sojourn.engine;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A plan's chains, moved together a round at a time. */
public final class Sampling {
  public final Plan plan;
  public final List<Chain> chains;
  private final Workers workers;
  public long burned;
  public long steps;

  public Sampling(Plan plan, Workers workers) {
    this.plan = plan;
    this.workers = workers;
    chains =
        Phases.during(
            "start",
            plan,
            0,
            () -> workers.map(plan.settings().chains(), index -> plan.engine().start(plan, index)));
  }

  public void burn() {
    long round = Math.min(plan.schedule().roundSteps(), plan.schedule().burnIn() - burned);
    onEveryChain("burn-in", round, chain -> chain.burn(round));
    burned += round;
  }

  public void sample() {
    long round = Math.min(plan.schedule().roundSteps(), plan.schedule().steps() - steps);
    onEveryChain("sampling", round, chain -> chain.sample(round));
    steps += round;
    for (int index = 0; index < chains.size(); index++) {
      chains
          .get(index)
          .endRound(index % 2 == 0 && index + 1 < chains.size() ? chains.get(index + 1) : null);
    }
  }

  public Stream<int[]> lowest() {
    return plan.engine().lowest(chains);
  }

  /** Runs a plan of fixed length to its end. */
  public Sampling finish() {
    while (burned < plan.schedule().burnIn()) {
      burn();
    }
    while (steps < plan.schedule().steps()) {
      sample();
    }
    return this;
  }

  private void onEveryChain(String phase, long round, Consumer<Chain> action) {
    workers.map(
        chains.size(),
        index ->
            Phases.during(
                phase,
                plan,
                round,
                () -> {
                  action.accept(chains.get(index));
                  return index;
                }));
  }
}
