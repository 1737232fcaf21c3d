package org.sojourn.crosscheck;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.engine.kinds.Forms;
import org.sojourn.run.Options;
import org.sojourn.run.Temper;
import org.sojourn.sampler.SamplerKind;

/**
 * One way of answering a model.
 *
 * @param mayRefuse whether some sound models do not suit it
 */
record Way(String name, boolean mayRefuse, Check check) {
  /** Answers the oracle's model, and compares. */
  interface Check {
    void run(Oracle oracle, long seed, Outcome outcome);
  }

  /** Enough that a mild model gets no warning: its marginals need an ESS of 10,000. */
  private static final int SWEEPS = 5000;

  private static final int JUMPS = 30_000;

  /** A new sampler or number of walkers gets its rows by itself. */
  static final List<Way> ALL = all();

  private static List<Way> all() {
    List<Way> ways = new ArrayList<>();
    for (SamplerKind sampler : SamplerKind.values()) {
      boolean auto = sampler == SamplerKind.AUTO;
      boolean mayRefuse =
          !auto && sampler != SamplerKind.GIBBS && sampler != SamplerKind.METROPOLIS;
      UnaryOperator<Options> named =
          options -> options.sampler(sampler).steps(sampler.sweeps() || auto ? SWEEPS : JUMPS);
      ways.add(sampling(sampler.label(), mayRefuse, named));
      ways.add(
          sampling(
              sampler.label() + " for log Z",
              mayRefuse,
              options -> named.apply(options).steps(SWEEPS).chains(3).logZ(true)));
    }
    for (int walkers : walkerCounts()) {
      for (SamplerKind sampler :
          List.of(SamplerKind.SCAN, SamplerKind.GIBBS, SamplerKind.METROPOLIS)) {
        for (Temper temper : walkers == 1 ? List.of(Temper.ON) : List.of(Temper.OFF, Temper.ON)) {
          ways.add(
              sampling(
                  "%s with %d walkers and temper %s".formatted(sampler.label(), walkers, temper),
                  true,
                  options ->
                      options
                          .sampler(sampler)
                          .walkers(walkers)
                          .temper(temper)
                          .chains(3)
                          .steps(temper == Temper.ON ? SWEEPS : SWEEPS / 2)));
        }
      }
    }
    ways.add(
        sampling(
            "auto with no room to eliminate", false, options -> options.walkers(1).steps(SWEEPS)));
    ways.add(
        sampling(
            "elimination with too little memory",
            true,
            options -> options.sampler(SamplerKind.ELIMINATION).memory(100).steps(25_000)));
    Arrays.stream(new int[] {1, 4, 150})
        .forEach(
            keep ->
                ways.add(
                    new Way("minimize and keep " + keep, false, new MinimumCheck(keep, false))));
    ways.add(new Way("minimize from a start", false, new MinimumCheck(1, true)));
    ways.add(new Way("anneal at one temperature", false, MinimumCheck::annealAtOneTemperature));
    return List.copyOf(ways);
  }

  static int[] walkerCounts() {
    return IntStream.rangeClosed(1, 4096).filter(Forms::hasWalkers).toArray();
  }

  static Way sampling(String name, boolean mayRefuse, UnaryOperator<Options> options) {
    return new Way(
        name,
        mayRefuse,
        (oracle, seed, outcome) ->
            SampleCheck.run(
                oracle,
                oracle.model.target(),
                options.apply(new Options().seed(seed).threads(1)),
                seed,
                outcome));
  }

  Outcome answer(Oracle oracle, long seed) {
    Outcome outcome = new Outcome();
    try {
      check.run(oracle, seed, outcome);
    } catch (InputException refusal) {
      outcome.require(
          isFair(refusal.getMessage(), oracle), "it was refused: %s", refusal.getMessage());
    } catch (RuntimeException crash) {
      outcome.require(
          false,
          "it crashed: %s at %s",
          crash,
          Arrays.stream(crash.getStackTrace()).limit(6).toList());
    }
    return outcome;
  }

  private boolean isFair(String refusal, Oracle oracle) {
    if (oracle.states.isEmpty()) {
      return true;
    }
    if (oracle.model.kind().isOwn() && !oracle.isDownwardClosed()) {
      return true;
    }
    if (refusal.contains("single state")) {
      return oracle.states.size() == 1 && !(check instanceof MinimumCheck);
    }
    return mayRefuse && refusal.matches(".*(needs? |cannot run|use the gibbs or scan sampler).*");
  }
}
