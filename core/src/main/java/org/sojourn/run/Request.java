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
import org.sojourn.ladder.Tempering;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.jump.InitialPoints;
import org.sojourn.sampler.walkers.LaneModel;
import org.sojourn.target.Target;

/** A target and its options, once they are known to make sense together. */
final class Request {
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
    return new Dynamics(
        method.kind(), local.intensity(), local.service(), local.redraw(), local.elimination());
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

  /** What the first release chose. */
  Method firstFormatMethod() {
    return new Method(
        local.kind(),
        false,
        new double[0],
        true,
        isAuto() ? List.of("auto picked the " + local.kind().label() + " sampler.") : List.of(),
        List.of());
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
