package org.sojourn.crosscheck;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.sojourn.minimize.MinimizeOptions;
import org.sojourn.minimize.Minimizer;
import org.sojourn.minimize.Minimum;
import org.sojourn.run.BestState;

/** Compares the lowest states that were found with the oracle's. */
record MinimumCheck(int keep, boolean fromStart) implements Way.Check {
  private static final int READS = 2000;

  @Override
  public void run(Oracle oracle, long seed, Outcome outcome) {
    Model model = oracle.model;
    boolean binary =
        model.kind() != Kind.LOSS_NETWORK
            && Arrays.stream(model.sizes()).allMatch(size -> size == 2);
    if (!(binary || model.kind() == Kind.FACTOR_GRAPH)
        || model.beta() == 0
        || oracle.states.isEmpty()) {
      return;
    }
    MinimizeOptions options = new MinimizeOptions().steps(30).keep(keep).seed(seed).threads(1);
    Oracle.Row start =
        oracle.states.get(
            RandomSource.SPLIT_MIX_64.create(seed).nextInt(Math.min(3, oracle.states.size())));
    Minimum found =
        Minimizer.minimize(model.target(), fromStart ? options.start(start.values()) : options);
    outcome.answered = true;
    outcome.warned = !found.exact();
    List<BestState> states = found.states();
    double weights =
        model.terms().stream()
                .filter(term -> term.numbers().length == 1)
                .mapToDouble(term -> Math.abs(term.weight()))
                .sum()
            + oracle.totalWeight
            + oracle.smallestWeight % 1e300;
    outcome.require(
        states.stream().map(state -> Arrays.toString(state.state())).distinct().count()
            == states.size(),
        "a state is listed twice");
    outcome.require(
        !found.exact() || states.size() == Math.min(keep, oracle.states.size()),
        "the exact list has %d states",
        states.size());
    for (int rank = 0; rank < states.size() && outcome.faults.isEmpty(); rank++) {
      BestState state = states.get(rank);
      double excess = oracle.excessOf(state.state());
      double rounding =
          1e-13 * (oracle.weightOf(state.state()) + (Double.isNaN(weights) ? 0 : weights));
      // A proof must hold for the smallest weight, however large the others are.
      double tie = Math.min(rounding, 0.1 * oracle.smallestWeight);
      double truth = oracle.energyUnit() * (oracle.lowest.doubleValue() + excess);
      outcome.require(
          Math.abs(state.energy() - truth) <= oracle.energyUnit() * rounding,
          "%s has the energy %s, not %s",
          Arrays.toString(state.state()),
          truth,
          state.energy());
      outcome.require(
          rank == 0 || state.energy() >= states.get(rank - 1).energy(),
          "the states are out of order");
      // These models are small, so the lowest state must be found even where it is not proved.
      double allowed = found.exact() ? tie : rank == 0 ? rounding : Double.POSITIVE_INFINITY;
      outcome.require(
          excess <= oracle.states.get(rank).excess() + allowed,
          "state %d, %s, is too high by %s, and exact is %s",
          rank,
          Arrays.toString(state.state()),
          excess - oracle.states.get(rank).excess(),
          found.exact());
      outcome.require(
          !fromStart || excess <= start.excess() + rounding, "the result is worse than its start");
    }
    outcome.covered.add("minimum");
  }

  /**
   * A schedule that stays at one β draws from the model at that β, if its couplings are weak there.
   */
  static void annealAtOneTemperature(Oracle oracle, long seed, Outcome outcome) {
    Model model = oracle.model;
    if ((model.kind() != Kind.ISING && model.kind() != Kind.QUBO)
        || oracle.states.size() < 2
        || model.beta()
                * model.terms().stream()
                    .filter(term -> term.variables().length == 2)
                    .mapToDouble(term -> Math.abs(term.weight()))
                    .sum()
            > 4) {
      return;
    }
    List<BestState> reads =
        Minimizer.minimize(
                model.at(1).target(),
                new MinimizeOptions()
                    .reads(READS)
                    .steps(200)
                    .schedule(new double[] {model.beta()})
                    .seed(seed)
                    .threads(1))
            .states();
    outcome.answered = true;
    IntStream.range(0, model.size())
        .forEach(
            v -> {
              Truth truth = oracle.mean(row -> row.values()[v]);
              double mean =
                  reads.stream().mapToInt(read -> read.state()[v]).average().orElseThrow();
              outcome.require(
                  Math.abs(mean - truth.value())
                      <= 6 * Math.sqrt(truth.variance() / READS) + 10.0 / READS,
                  "the reads' mean of %d is %s, not %s",
                  v,
                  mean,
                  truth.value());
            });
  }
}
