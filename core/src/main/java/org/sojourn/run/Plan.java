package org.sojourn.run;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.density.Checks;
import org.sojourn.density.Density;
import org.sojourn.density.Starts;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.jump.InitialPoints;
import org.sojourn.target.Target;

/** A run's options with every default settled. Nothing here depends on the clock or the threads. */
final class Plan {
  // Budgets in the rough nanoseconds of Density's costs.
  private static final double DEFAULT_WORK = 3e8;
  private static final double ROUND_WORK = 1e7;

  private static final int FEWEST_SWEEPS = 1000;

  final Target target;
  final Options options;
  final Dynamics dynamics;
  final Kernel kernel;
  final long defaultSteps;

  /** The steps between looks at the clock. Each round starts from freshly computed rates. */
  final long roundSteps;

  final long steps;
  final long burnIn;
  final @Nullable InitialPoints initialPoints;

  Plan(Target target, Options options) {
    this.target = target;
    this.options = options;
    Density density = target.density();
    if (!Starts.canLeaveZero(density)) {
      throw Checks.singleState();
    }
    kernel = Kernels.named(options.kernel);
    initialPoints = options.initialPoints == null ? null : inWindows(options.initialPoints);
    dynamics =
        new Dynamics(options.sampler, options.intensity, options.service, options.redraw)
            .resolve(density, options.points != null || initialPoints != null);
    if (initialPoints != null && dynamics.kind() != SamplerKind.POINT) {
      throw new InputException(
          "initial points need the point sampler, not %s", dynamics.kind().label());
    }
    long size = density.dimension();
    boolean sweeps = dynamics.kind().sweeps();
    double stepCost =
        sweeps ? 30 + size * density.visitCost() : density.jumpCost() + extraJumpCost(size);
    defaultSteps =
        roundFigure(Math.max(DEFAULT_WORK / stepCost, sweeps ? FEWEST_SWEEPS : 100.0 * size));
    // A refresh costs about one sweep or d jumps, which a round should dwarf.
    roundSteps =
        (long)
            Math.max(
                ROUND_WORK / stepCost,
                sweeps
                    ? 16
                    : stepCost > 1e4 ? 256 : (double) Math.min(16 * size, Math.max(size, 1 << 18)));
    boolean openEnded = options.seconds > 0 || options.minEss > 0;
    steps = options.steps > 0 ? options.steps : openEnded ? Long.MAX_VALUE : defaultSteps;
    burnIn =
        options.burnIn >= 0
            ? options.burnIn
            : burnsInByTime() ? Long.MAX_VALUE : (options.steps > 0 ? steps : defaultSteps) / 10;
  }

  private double extraJumpCost(long size) {
    return (options.intensity == null ? 0 : 30.0 * size) + 5 / options.redraw;
  }

  boolean burnsInByTime() {
    return options.burnIn < 0 && options.steps == 0 && options.seconds > 0;
  }

  /** The steps that the estimators' blocks are sized for. Guessing low only costs some merges. */
  long expectedSteps() {
    return options.seconds > 0 || options.minEss > 0 ? Math.min(steps, roundSteps) : steps;
  }

  private static long roundFigure(double value) {
    double unit = Math.pow(10, Math.floor(Math.log10(value)));
    return (long) (Math.round(value / unit) * unit);
  }

  /** The windows between draws, or 0 if none are wanted. */
  double drawSpacing() {
    if (options.draws == null) {
      return 0;
    }
    boolean sweeps = dynamics.kind().sweeps();
    double spacing = options.drawSpacing / options.window;
    if (spacing == 0) {
      spacing =
          (double) (options.steps > 0 ? steps : defaultSteps)
              / options.drawCount
              * (sweeps ? 1 : pilotHold());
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

  int[] initialCounts() {
    return countsOf(initialPoints == null ? new int[0] : initialPoints.components());
  }

  private int[] countsOf(int[] components) {
    int[] counts = new int[target.density().dimension()];
    Arrays.stream(components).forEach(component -> counts[component]++);
    return counts;
  }

  private InitialPoints inWindows(InitialPoints given) {
    int[] starts = target.layout().starts();
    for (int k = 0; k < given.times().length; k++) {
      int variable = given.components()[k];
      if (!(given.times()[k] > 0 && given.times()[k] < options.window)) {
        throw new InputException(
            "initial point %d is at %s, outside the window (0, %s)",
            k, given.times()[k], options.window);
      }
      if (variable < 0
          || variable >= target.size()
          || starts[variable + 1] - starts[variable] != 1) {
        throw new InputException(
            "initial point %d is of variable %d, which is not a free count", k, variable);
      }
    }
    int[] order =
        IntStream.range(0, given.times().length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> given.times()[k]))
            .mapToInt(k -> k)
            .toArray();
    int[] components = Arrays.stream(order).map(k -> starts[given.components()[k]]).toArray();
    if (!Starts.isFeasible(target.density(), countsOf(components))) {
      throw new InputException("the initial points give a state with probability zero");
    }
    return new InitialPoints(
        Arrays.stream(order).mapToDouble(k -> given.times()[k] / options.window).toArray(),
        components);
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
