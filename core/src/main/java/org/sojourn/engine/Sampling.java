package org.sojourn.engine;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sojourn.Deadline;
import org.sojourn.plan.Budgets;

/** A plan's chains, moved together a round at a time. */
public final class Sampling {
  private static final int GROWTH = 8;

  public final Plan plan;
  public final List<Chain> chains;
  private final Workers workers;
  public long burned;
  public long steps;
  private double secondsInStep = Double.MIN_NORMAL;

  public Sampling(Plan plan, Workers workers) {
    this.plan = plan;
    this.workers = workers;
    chains =
        Phases.during("start", plan, 0, () -> workers.map(plan.settings().chains(), this::start));
  }

  private Chain start(int index) {
    plan.settings().deadline().withoutLimit().check();
    return plan.engine().start(plan, index);
  }

  /**
   * The steps of the next round, which should end by this time. Under a time limit the first rounds
   * are short, since a user's function may cost far more than was counted.
   */
  private long round(long stepsLeft, double until) {
    double steps =
        Math.min(
            plan.schedule().roundSteps(),
            Budgets.LONGEST_ROUND / plan.schedule().stepCost() / chains.size());
    if (Double.isFinite(until)) {
      double fitting = (until - plan.settings().deadline().elapsed()) / secondsInStep;
      steps = Math.min(steps, Math.min(fitting, GROWTH * (double) (burned + this.steps)));
    }
    return Math.min(stepsLeft, Math.max(1, (long) steps));
  }

  public void burn(double until) {
    long round = round(plan.schedule().burnIn() - burned, until);
    onEveryChain("burn-in", round, chain -> chain.burn(round));
    burned += round;
  }

  public void sample(double until) {
    long round = round(plan.schedule().steps() - steps, until);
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

  /** Runs a plan of fixed length to its end, unless its deadline passes. */
  public Sampling finish() {
    Deadline deadline = plan.settings().deadline();
    while (steps < plan.schedule().steps()) {
      deadline.check();
      if (burned < plan.schedule().burnIn()) {
        burn(deadline.seconds());
      } else {
        sample(deadline.seconds());
      }
    }
    return this;
  }

  private void onEveryChain(String phase, long round, Consumer<Chain> action) {
    long before = System.nanoTime();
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
    secondsInStep = (1 + System.nanoTime() - before) * 1e-9 / (double) round;
  }
}
