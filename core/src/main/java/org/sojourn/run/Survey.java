package org.sojourn.run;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.kernel.Randomness;
import org.sojourn.ladder.Tuning;
import org.sojourn.sampler.SamplerKind;

/**
 * Chooses a run's method. Whatever it tries is measured in counted work, never in time, so a seed
 * still fixes the result.
 */
final class Survey {
  /** A method, and for a ladder, each chain's states at the end of its tuning. */
  record Choice(Method method, List<int[][]> tuned) {}

  /** Past this, a ladder needs so many rungs that it is used only when asked for. */
  private static final int LARGEST_AUTOMATIC_LADDER = 5000;

  private static final int PILOT_SHARE = 12;
  private static final int FEWEST_PILOT_STEPS = 200;
  private static final double PILOT_RHAT = 1.1;
  private static final double PILOT_ESS = 100;
  private static final double TUNING_WORK = 4e8;
  private static final long LONGEST_TUNING_ROUND = 4096;

  private final Request request;
  private final Options options;
  private final Workers workers;
  private final List<String> notes = new ArrayList<>();
  private final List<String> doubts = new ArrayList<>();

  Survey(Request request, Workers workers) {
    this.request = request;
    this.workers = workers;
    options = request.options;
  }

  Choice choose() {
    if (request.temper == Temper.ON || (request.temper == Temper.AUTO && options.logZ)) {
      return ladder();
    }
    Method plain = method(false);
    String trouble =
        request.temper == Temper.AUTO
                && plain.kind() != SamplerKind.ELIMINATION
                && request.density.dimension() <= LARGEST_AUTOMATIC_LADDER
            ? pilot(plain)
            : null;
    if (trouble == null) {
      return chosen(plain, List.of());
    }
    notes.add("The run moved to the ladder, because " + trouble + ".");
    return ladder();
  }

  private Method method(boolean forLadder) {
    SamplerKind kind =
        forLadder && request.local.kind() == SamplerKind.ELIMINATION
            ? SamplerKind.GIBBS
            : request.local.kind();
    return Method.plain(kind, request.wantsLanes(forLadder) && request.lanes().model() != null);
  }

  private Choice chosen(Method method, List<int[][]> tuned) {
    if (request.wantsLanes(method.tempers()) && request.lanes().isNear()) {
      notes.add("One walker ran, in doubles, because " + request.lanes().obstacle() + ".");
    }
    if (request.isAuto()) {
      notes.add(
          0,
          "auto picked the "
              + method.kind().label()
              + " sampler"
              + (method.inLanes() && !method.tempers() ? ", with 16 walkers in each chain." : "."));
    }
    return new Choice(method.saying(notes, doubts), tuned);
  }

  /** Options for a short run that nobody sees, on streams of its own. */
  private Options trial(long steps, long burnIn) {
    return new Options().sampler(options.sampler).seed(~options.seed).steps(steps).burnIn(burnIn);
  }

  /** What is wrong with a short run, if anything. */
  private @Nullable String pilot(Method plain) {
    long steps =
        Math.max(FEWEST_PILOT_STEPS, new Plan(request, options, plain).defaultSteps / PILOT_SHARE);
    Summary pilot =
        new Sampling(new Plan(request, trial(steps, steps / 8), plain), workers, List.of())
            .finish();
    Double rhat = pilot.rhatMax();
    if (rhat != null && rhat > PILOT_RHAT) {
      return "the chains of a pilot run disagreed";
    }
    return pilot.essMin() < PILOT_ESS ? "a pilot run mixed too slowly" : null;
  }

  private Choice ladder() {
    Method method = method(true);
    double work =
        options.seconds == 0
            ? TUNING_WORK
            : Math.max(Math.min(TUNING_WORK, options.seconds * 1e8), options.seconds * 4e7);
    Tuning tuning =
        tune(
            method,
            options.chains,
            work,
            options.steps > 0
                ? Math.min(LONGEST_TUNING_ROUND, Math.max(256, options.steps / 4))
                : LONGEST_TUNING_ROUND);
    return chosen(method.withRungs(tuning.rungs()), tuning.snapshots());
  }

  private Tuning tune(Method method, int chains, double work, long longestRound) {
    List<Randomness> streams =
        IntStream.range(0, chains)
            .mapToObj(chain -> new Randomness(options.seed ^ Long.MIN_VALUE, chain))
            .toList();
    Tuning tuning =
        new Tuning(
            request.tempering(method),
            options.rungs,
            workers.map(chains, chain -> Dispersal.start(request, chain, streams.get(chain))),
            streams);
    while (tuning.wantsRound(work, longestRound)) {
      workers.map(
          chains,
          chain -> {
            tuning.run(chain);
            return chain;
          });
      tuning.adapt();
    }
    return tuning;
  }
}
