package org.sojourn.run;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Density;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Randomness;
import org.sojourn.ladder.Tempering;
import org.sojourn.ladder.Tuning;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.walkers.Bundle;
import org.sojourn.target.Target;

/** A run's options with every default settled. Nothing here depends on the clock or the threads. */
final class Plan {
  // Budgets in the rough nanoseconds of Density's costs.
  private static final double DEFAULT_WORK = 3e8;
  private static final double DRAWING_WORK = 3e7;

  /** Less, to pay for compiling the lanes. The errors are still smaller than one walker's. */
  private static final double BUNDLE_WORK = 2e8;

  private static final double ROUND_WORK = 1e7;

  private static final int FEWEST_SWEEPS = 1000;

  private static final int FEWEST_BUNDLE_SWEEPS = 500;

  final Request request;
  final Method method;
  final Target target;
  final Options options;
  final Dynamics dynamics;
  final Kernel kernel;
  final @Nullable Tempering tempering;
  final long defaultSteps;

  /** Roughly the nanoseconds that a step of one chain takes. */
  final double stepCost;

  /** The steps between looks at the clock. Each round starts from freshly computed rates. */
  final long roundSteps;

  final long steps;
  final long burnIn;
  private double drawSpacing = Double.NaN;

  /** The options are the request's, or a pilot's. */
  Plan(Request request, Options options, Method method) {
    this.request = request;
    this.options = options;
    this.method = method;
    target = request.target;
    kernel = request.kernel;
    dynamics = request.dynamicsFor(method);
    tempering = method.tempers() ? request.tempering(method) : null;
    long size = request.density.dimension();
    stepCost = stepCost(size);
    defaultSteps =
        roundFigure(
            Math.max(
                (isExact() ? DRAWING_WORK : walkers() > 1 ? BUNDLE_WORK : DEFAULT_WORK) / stepCost,
                walkers() > 1 ? FEWEST_BUNDLE_SWEEPS : sweeps() ? FEWEST_SWEEPS : 100.0 * size));
    // A refresh costs about one sweep or d jumps, which a round should dwarf. Lanes need none.
    roundSteps =
        (long)
            Math.max(
                ROUND_WORK / stepCost,
                method.inLanes()
                    ? 1
                    : sweeps()
                        ? 16
                        : stepCost > 1e4
                            ? 256
                            : (double) Math.min(16 * size, Math.max(size, 1 << 18)));
    steps = options.steps > 0 ? options.steps : isOpenEnded() ? Long.MAX_VALUE : defaultSteps;
    long tenth =
        options.steps > 0 ? steps / 10 : Math.max(defaultSteps, sweeps() ? FEWEST_SWEEPS : 0) / 10;
    burnIn =
        options.burnIn >= 0
            ? options.burnIn
            : isExact() ? 0 : burnsInByTime() ? Long.MAX_VALUE : tenth;
  }

  private double stepCost(long size) {
    if (tempering != null) {
      return Tuning.stepCost(tempering, method.rungs().length, (int) size);
    }
    if (method.inLanes()) {
      return requireNonNull(request.lanes().model()).sweepCost();
    }
    return sweeps()
        ? 30 + size * dynamics.visitCost(request.density)
        : request.density.jumpCost() + extraJumpCost(size);
  }

  long stepsInDefaultWork() {
    return (long) (DEFAULT_WORK / stepCost);
  }

  /** Whether each step ends at a draw. A ladder's step is a sweep of every rung. */
  boolean sweeps() {
    return method.tempers() || method.kind().sweeps();
  }

  int walkers() {
    return method.inLanes() && !method.tempers() ? Bundle.WALKERS : 1;
  }

  /**
   * Whether the estimates are computed. The run then draws only for what is not, such as
   * covariances.
   */
  boolean isExact() {
    return method.kind() == SamplerKind.ELIMINATION && !method.firstFormat();
  }

  /**
   * Where no rule of size can tell a default run's length, it goes on until its verdict is clean.
   */
  boolean runsUntilTrusted() {
    boolean hard =
        method.tempers()
            || (dynamics.automatic()
                && target.layout().isCategorical()
                && request.density.isDownwardClosed()
                && !isExact());
    return hard && options.steps == 0 && options.seconds == 0 && options.minEss == 0;
  }

  private boolean isOpenEnded() {
    return (options.seconds > 0 && !isExact()) || options.minEss > 0 || runsUntilTrusted();
  }

  private double extraJumpCost(long size) {
    return (options.intensity == null ? 0 : 30.0 * size) + 5 / options.redraw;
  }

  boolean burnsInByTime() {
    return options.burnIn < 0 && options.steps == 0 && options.seconds > 0 && !isExact();
  }

  /** The steps that the estimators' blocks are sized for. Guessing low only costs some merges. */
  long expectedSteps() {
    return isOpenEnded() ? Math.min(steps, roundSteps) : steps;
  }

  private static long roundFigure(double value) {
    double unit = Math.pow(10, Math.floor(Math.log10(value)));
    return (long) (Math.round(value / unit) * unit);
  }

  /** The windows between draws, or 0 if none are wanted. */
  synchronized double drawSpacing() {
    if (Double.isNaN(drawSpacing)) {
      drawSpacing = options.draws == null ? 0 : findDrawSpacing();
    }
    return drawSpacing;
  }

  private double findDrawSpacing() {
    boolean sweeps = sweeps();
    double spacing = options.drawSpacing / options.window;
    if (spacing == 0) {
      spacing =
          (double) (options.steps > 0 ? steps : defaultSteps)
              / options.drawCount
              * (sweeps ? 1 : pilotHold());
      if (walkers() > 1) {
        return Math.max(1.0 / walkers(), spacing);
      }
    }
    return sweeps ? Math.max(1, Math.floor(spacing + 1e-9)) : spacing;
  }

  /** The mean time between jumps, from a chain of its own, so that the grid depends on no draw. */
  private double pilotHold() {
    Density density = target.density();
    Randomness random = new Randomness(options.seed, options.chains);
    Sampler pilot =
        dynamics.start(density, kernel, density.disperse(random, false), random, false, null);
    long jumps = Math.max(roundSteps, 4L * density.dimension());
    pilot.advance(jumps, Trajectory.discarded());
    double[] time = {0};
    Trajectory timed =
        new Trajectory(path -> time[0] += Arrays.stream(path.holds, 0, path.size()).sum());
    pilot.advance(jumps, timed);
    timed.flush();
    return time[0] / jumps;
  }

  /** What must match for a saved run to go on under this plan. */
  String identity() {
    return List.of(
            dynamics.kind(),
            target.density().dimension(),
            options.chains,
            options.seed,
            steps,
            burnIn,
            options.batch,
            roundSteps,
            options.redraw,
            options.window,
            options.functions.keySet(),
            options.service != null,
            options.intensity != null,
            options.draws != null,
            options.points != null)
        .toString();
  }
}
