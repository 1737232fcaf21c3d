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
import org.sojourn.exact.Budget;
import org.sojourn.exact.Elimination;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;
import org.sojourn.ladder.Tempering;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.jump.InitialPoints;
import org.sojourn.sampler.walkers.LaneModel;
import org.sojourn.target.Target;

/** A target and its options, once they are known to make sense together. */
final class Request {
  private static final double ELIMINATION_WORK = 3e10;

  final Target target;
  final Density density;
  final Options options;
  final Kernel kernel;
  final @Nullable InitialPoints initialPoints;

  /** The sampler that moves by local steps, with AUTO settled. */
  final Dynamics local;

  final Temper temper;
  private LaneModel.@Nullable Fit lanes;
  private @Nullable Tempering tempering;
  private @Nullable Elimination elimination;

  Request(Target target, Options options) {
    this.target = target;
    this.options = options;
    density = target.density();
    if (!Starts.canLeaveZero(density)) {
      throw Checks.singleState();
    }
    kernel = Kernels.named(options.kernel);
    initialPoints = options.initialPoints == null ? null : inWindows(options.initialPoints);
    local =
        new Dynamics(options.sampler, options.intensity, options.service, options.redraw)
            .resolve(density, needsPoints());
    if (initialPoints != null && local.kind() != SamplerKind.POINT) {
      throw new InputException(
          "initial points need the point sampler, not %s", local.kind().label());
    }
    temper = settleTemper();
    if (options.walkers > 1) {
      requireLanes();
    }
    if (local.kind() == SamplerKind.ELIMINATION) {
      requireElimination();
    }
  }

  private boolean needsPoints() {
    return options.points != null || initialPoints != null;
  }

  boolean isAuto() {
    return options.sampler == SamplerKind.AUTO;
  }

  private Temper settleTemper() {
    Temper asked =
        options.temper != null
            ? options.temper
            : options.rungs > 0 ? Temper.ON : isAuto() || options.logZ ? Temper.AUTO : Temper.OFF;
    if (asked == Temper.OFF && options.rungs > 0) {
      throw new InputException("rungs need the ladder, which temper turns off");
    }
    boolean eliminates = options.sampler == SamplerKind.ELIMINATION;
    if (eliminates && asked == Temper.ON) {
      throw new InputException("elimination needs no ladder; leave out temper and rungs");
    }
    boolean ownClock = needsPoints() || local.isGeneral();
    if (ownClock && (asked == Temper.ON || options.logZ)) {
      throw new InputException(
          "the ladder, which log Z also needs, trades whole states, so it cannot list points or"
              + " take an intensity, service time or redraw");
    }
    if (asked == Temper.OFF && options.logZ && !isAuto() && !eliminates) {
      throw noLogZ();
    }
    return ownClock || eliminates ? Temper.OFF : asked;
  }

  static InputException noLogZ() {
    return new InputException("log Z needs elimination or the ladder, which temper turns off");
  }

  private void requireLanes() {
    if (!hasLaneRule()) {
      throw new InputException(
          "16 walkers need the scan, gibbs or metropolis sampler, and cannot list points");
    }
    if (lanes().model() == null && !lanes().isNear()) {
      throw new InputException("16 walkers cannot run: %s", lanes().obstacle());
    }
  }

  private boolean hasLaneRule() {
    return local.kind().sweeps() && local.kind() != SamplerKind.ELIMINATION && !needsPoints();
  }

  /**
   * Whether walkers were asked for, or are left to us. A ladder's rungs take lanes under any
   * sampler.
   */
  boolean wantsLanes(boolean forLadder) {
    // A user's function of each walker would cost more than the lanes save.
    return hasLaneRule()
        && (options.walkers > 1
            || (options.walkers == 0 && (forLadder || (isAuto() && options.functions.isEmpty()))));
  }

  synchronized LaneModel.Fit lanes() {
    if (lanes == null) {
      lanes = LaneModel.fit(density);
    }
    return lanes;
  }

  Dynamics dynamicsFor(Method method) {
    Elimination solved = null;
    if (method.kind() == SamplerKind.ELIMINATION) {
      solved = requireElimination();
      solved.solve(options.seed);
    }
    return new Dynamics(
        method.kind(),
        local.intensity(),
        local.service(),
        local.redraw(),
        solved,
        local.automatic() && !method.firstFormat());
  }

  /**
   * A plan that takes at most this work, in rough nanoseconds, or null. The first that is found
   * stays.
   */
  synchronized @Nullable Elimination elimination(double work) {
    if (elimination == null) {
      elimination =
          Elimination.plan(density, new Budget(memory(), work, options.functions.isEmpty()));
    }
    return elimination;
  }

  private double memory() {
    return options.memory > 0
        ? Math.min((double) options.memory, 0.8 * Runtime.getRuntime().maxMemory())
        : 0.5 * Runtime.getRuntime().maxMemory();
  }

  private Elimination requireElimination() {
    // A small budget first, since the search takes a share of it.
    Elimination found = elimination(ELIMINATION_WORK / 100);
    found = found != null ? found : elimination(Math.max(ELIMINATION_WORK, options.seconds * 1e9));
    if (found == null) {
      throw new InputException(
          "elimination needs a factor graph or a quadratic model that it can sum in %,.0f MB and"
              + " about half a minute; give it more memory or seconds, or use auto",
          memory() / 1e6);
    }
    return found;
  }

  /** Whether AUTO may answer by elimination. */
  boolean mayEliminate() {
    return isAuto() && local.kind().sweeps() && options.walkers == 0 && temper != Temper.ON;
  }

  synchronized Tempering tempering(Method method) {
    if (tempering == null) {
      tempering =
          Tempering.of(
              density, dynamicsFor(method), kernel, method.inLanes() ? lanes().model() : null);
    }
    return tempering;
  }

  /** What must match, beside the plan, for a saved run to go on. */
  String identity() {
    return List.of(
            options.sampler,
            density.dimension(),
            options.walkers,
            temper,
            options.rungs,
            options.logZ)
        .toString();
  }

  boolean suitsFirstFormat() {
    return options.walkers <= 1 && temper != Temper.ON && !options.logZ;
  }

  /** The method of a run that the first release saved, whose identity begins with its sampler. */
  @Nullable Method firstFormatMethod(String identity) {
    return Arrays.stream(SamplerKind.values())
        .filter(
            kind ->
                kind != SamplerKind.AUTO
                    && identity.startsWith("[" + kind + ",")
                    && (isAuto() || kind == local.kind()))
        .findFirst()
        .map(
            kind ->
                new Method(
                    kind,
                    false,
                    new double[0],
                    true,
                    isAuto() ? List.of("auto picked the " + kind.label() + " sampler.") : List.of(),
                    List.of()))
        .orElse(null);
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
}
