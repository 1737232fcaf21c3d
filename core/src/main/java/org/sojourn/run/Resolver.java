package org.sojourn.run;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.Code;
import org.sojourn.Deadline;
import org.sojourn.InputException;
import org.sojourn.choice.Choice;
import org.sojourn.density.Checks;
import org.sojourn.density.Density;
import org.sojourn.density.Holes;
import org.sojourn.density.Starts;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;
import org.sojourn.plan.Length;
import org.sojourn.plan.Outputs;
import org.sojourn.plan.Seeds;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.jump.InitialPoints;
import org.sojourn.target.Target;

/**
 * Turns options into settings, and refuses those that make no sense together. Nothing else reads
 * the options.
 */
record Resolver(Target target, Options options) {
  Settings settings() {
    Deadline deadline = Deadline.start(options.seconds, options.stopped);
    return new Resolver(target.simplest(wanted(), deadline.share(0.3, 0.25)), options)
        .settings(deadline);
  }

  private Target.Wanted wanted() {
    if (options.sampler == SamplerKind.ELIMINATION
        || options.sampler == SamplerKind.CLUSTER
        || options.sampler == SamplerKind.BLOCK) {
      return Target.Wanted.TABLES;
    }
    if (options.sampler != SamplerKind.AUTO || hasOwnClock()) {
      return Target.Wanted.COUNTS;
    }
    return options.temper == Temper.ON || options.rungs.isPresent() || options.walkers.isPresent()
        ? Target.Wanted.SAMPLED
        : Target.Wanted.ANY;
  }

  private boolean hasOwnClock() {
    return options.points != null
        || options.initialPoints != null
        || options.intensity != null
        || options.service != null
        || Double.isFinite(options.redraw);
  }

  private Settings settings(Deadline deadline) {
    Density density = target.density();
    Optional<String> hole = Holes.doubt(density, deadline.share(0.2, 0.2));
    if (!Starts.canLeaveZero(density)) {
      throw hole.map(text -> new InputException("%s", text)).orElseGet(Checks::singleState);
    }
    Kernel kernel = Kernels.named(options.kernel);
    InitialPoints initial = options.initialPoints == null ? null : inWindows(options.initialPoints);
    boolean needsPoints = options.points != null || initial != null;
    boolean ownClock = hasOwnClock();
    boolean auto = options.sampler == SamplerKind.AUTO;
    Dynamics local =
        new Dynamics(
                auto ? Choice.localSampler(density, ownClock) : options.sampler,
                options.intensity,
                options.service,
                options.redraw,
                null,
                null,
                null,
                auto)
            .checked(density, needsPoints);
    if (initial != null && local.kind() != SamplerKind.POINT) {
      throw new InputException(
          "initial points need the point sampler, not %s", local.kind().label());
    }
    if (options.reads.isPresent()
        && (options.steps.isPresent()
            || options.seconds.isPresent()
            || options.minEss.isPresent()
            || options.drawSpacing.isPresent())) {
      throw new InputException(
          "reads set a run's length and its draws, so leave out steps, seconds and min-ess");
    }
    if (options.observables != null) {
      options.observables.check(target);
      if (options.observables.overlap() && options.chains == 1) {
        throw new InputException(
            "the overlap is of two independent walkers, so it needs at least 2 chains");
      }
    }
    double heap = (double) Runtime.getRuntime().maxMemory();
    DrawListener draws = options.draws;
    PointListener points = options.points;
    return new Settings(
        target,
        kernel,
        !options.kernel.equals("auto"),
        options.sampler,
        local,
        initial,
        options.walkers,
        ladderUse(ownClock),
        options.rungs,
        options.logZ,
        options.memory.isPresent()
            ? Math.min((double) options.memory.getAsLong(), 0.8 * heap)
            : 0.5 * heap,
        options.chains,
        Math.min(options.threads, options.chains),
        new Seeds(options.seed, options.chains),
        new Length(options.steps, options.burnIn, options.seconds, options.minEss, options.reads),
        deadline,
        new Outputs(
            options.functions,
            options.functionCost,
            options.observables,
            options.covariance,
            options.batch,
            options.window,
            options.drawSpacing,
            options.drawCount,
            draws == null ? null : draws::draw,
            points == null ? null : points::point,
            Stream.of(
                    Code.DOUBTFUL_INPUT.ofEach(options.doubts).stream(),
                    hole.map(Code.SUPPORT_HOLE::of).stream(),
                    density.findings().stream())
                .flatMap(findings -> findings)
                .toList()));
  }

  private Settings.LadderUse ladderUse(boolean ownClock) {
    boolean auto = options.sampler == SamplerKind.AUTO;
    Temper asked =
        options.temper != null
            ? options.temper
            : options.rungs.isPresent()
                ? Temper.ON
                : auto || options.logZ ? Temper.AUTO : Temper.OFF;
    if (asked == Temper.OFF && options.rungs.isPresent()) {
      throw new InputException("rungs need the ladder, which temper turns off");
    }
    boolean eliminates = options.sampler == SamplerKind.ELIMINATION;
    if (eliminates && asked == Temper.ON) {
      throw new InputException("elimination needs no ladder; leave out temper and rungs");
    }
    if (ownClock && (asked == Temper.ON || options.logZ)) {
      throw new InputException(
          "the ladder, which log Z also needs, trades whole states, so it cannot list points or"
              + " take an intensity, service time or redraw");
    }
    if (asked == Temper.OFF && options.logZ && !auto && !eliminates) {
      throw Choice.noLogZ();
    }
    return ownClock || eliminates || asked == Temper.OFF
        ? Settings.LadderUse.NEVER
        : asked == Temper.ON ? Settings.LadderUse.ALWAYS : Settings.LadderUse.IF_NEEDED;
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
    InitialPoints points =
        new InitialPoints(
            Arrays.stream(order).mapToDouble(k -> given.times()[k] / options.window).toArray(),
            components);
    if (!target.density().allows(points.counts(target.density().dimension()))) {
      throw new InputException("the initial points give a state with probability zero");
    }
    return points;
  }
}
