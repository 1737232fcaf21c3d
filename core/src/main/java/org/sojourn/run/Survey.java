package org.sojourn.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.sojourn.exact.Elimination;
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

  // Work is in rough nanoseconds, for each chain where there are chains.
  private static final double QUICK_ELIMINATION = 4e8;
  private static final double LONG_ELIMINATION = 1e10;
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
    if (request.local.kind() == SamplerKind.ELIMINATION || canEliminate(firstTry())) {
      return exact();
    }
    Method plain = method(false);
    boolean mustTemper = request.temper == Temper.ON || options.logZ;
    boolean tries =
        (request.temper == Temper.AUTO || (request.isAuto() && plain.kind().sweeps()))
            && request.density.dimension() <= LARGEST_AUTOMATIC_LADDER;
    Pilot.Finding finding =
        tries && !mustTemper ? new Pilot(request, workers, plain, method(true)).run() : null;
    if ((mustTemper || finding != null)
        && canEliminate(options.seconds > 0 ? options.seconds * 4e8 : LONG_ELIMINATION)) {
      return exact();
    }
    if (options.logZ && request.temper == Temper.OFF) {
      throw Request.noLogZ();
    }
    if (mustTemper) {
      return ladder();
    }
    if (finding != null && finding.needsLadder() && request.temper == Temper.AUTO) {
      notes.add("The run moved to the ladder, because " + finding.reason() + ".");
      return ladder();
    }
    if (finding != null && finding.isHidden()) {
      doubts.add(
          "The target has a mode that this run may not weigh, because "
              + finding.reason()
              + ". Use the ladder (--temper on).");
    }
    return chosen(plain, List.of());
  }

  /** A factor graph's sweeps are slow, so more elimination is worth it there. */
  private double firstTry() {
    return options.seconds > 0
        ? options.seconds * 2.5e8
        : request.target.layout().isCategorical() ? 6 * QUICK_ELIMINATION : QUICK_ELIMINATION;
  }

  private boolean canEliminate(double work) {
    return request.mayEliminate() && request.elimination(work) != null;
  }

  private Choice exact() {
    Elimination elimination =
        requireNonNull(
            request.dynamicsFor(Method.plain(SamplerKind.ELIMINATION, false)).elimination());
    notes.add(
        "The means, the energy, log Z and the best state are exact. Independent draws give the"
            + " rest, such as covariances and ESS.");
    if (elimination.conditioned() > 0) {
      notes.add(
          String.format(
              Locale.ROOT,
              "To fit in memory, elimination ran for each value of %d variable(s), so the draws are"
                  + " picked from a pool of %,d.",
              elimination.conditioned(),
              elimination.poolSize()));
    }
    return chosen(Method.plain(SamplerKind.ELIMINATION, false), List.of());
  }

  private Method method(boolean forLadder) {
    return Method.plain(
        request.local.kind(), request.wantsLanes(forLadder) && request.lanes().model() != null);
  }

  private Choice chosen(Method method, List<int[][]> tuned) {
    if (method.kind() != SamplerKind.ELIMINATION
        && request.wantsLanes(method.tempers())
        && request.lanes().isNear()) {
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

  private Choice ladder() {
    Method method = method(true);
    double work =
        options.seconds == 0
            ? TUNING_WORK
            : Math.max(Math.min(TUNING_WORK, options.seconds * 1e8), options.seconds * 4e7);
    Tuning tuning =
        tune(
            request,
            workers,
            method,
            options.chains,
            work,
            options.steps > 0
                ? Math.min(LONGEST_TUNING_ROUND, Math.max(256, options.steps / 4))
                : LONGEST_TUNING_ROUND);
    return chosen(method.withRungs(tuning.rungs()), tuning.snapshots());
  }

  static Tuning tune(
      Request request, Workers workers, Method method, int chains, double work, long longestRound) {
    Options options = request.options;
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
