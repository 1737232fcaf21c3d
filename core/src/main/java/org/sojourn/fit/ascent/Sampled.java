package org.sojourn.fit.ascent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.density.Density;
import org.sojourn.engine.Recorder;
import org.sojourn.engine.Workers;
import org.sojourn.fit.ClampedRow;
import org.sojourn.fit.FitSettings;
import org.sojourn.fit.Form;
import org.sojourn.fit.Pattern;
import org.sojourn.fit.Patterns;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.run.Options;
import org.sojourn.run.Run;
import org.sojourn.sampler.lanes.Bundle;
import org.sojourn.target.Target;

/**
 * The paper's gradient, estimated twice by independent {@link Chains}. Its curvature is the
 * covariance of the statistics over the data's rows and the network's states together: either alone
 * would not foresee what the other has more of, such as bursts.
 */
public final class Sampled implements Source {
  private static final int FIRST_STATES = 4000;

  /** Successive sweeps of a walker are too alike to be worth reading each. */
  private static final int SWEEPS_APART = 2;

  /**
   * In rough nanoseconds: the most for one reading, and for the whole fit. Two cores then end
   * within ten minutes.
   */
  private static final double LONGEST_READING = 1e10;

  private static final double CHEAP_READING = 1.5e8;
  private static final double MOST_WORK = 2.5e11;
  private static final int MOST_LONG_READINGS = 20;

  /**
   * Rough nanoseconds for a pass over the states of a curvature, of which there are at least so
   * many.
   */
  private static final double PASS_WORK = 8e6;

  private static final int FEWEST_PATTERNS = 12_000;

  private static final int FRESH_CHAINS = 4;
  private static final int FEWEST_FRESH_STATES = 50_000;
  private static final double LARGEST_RHAT = 1.1;

  private final Form form;
  private final int rows;
  private final FitSettings settings;
  private final Workers workers;
  private final List<Chains> chains;
  private final Runaway runaway;
  private final double[] completeMoments;
  private final List<Pattern> dataPatterns;
  private final double dataStates;
  private final boolean hasGaps;

  /** How many states of the network a curvature takes. */
  private final double keptStates;

  private final double stateCost;
  private final double mostStates;
  private double states = FIRST_STATES;
  private double work;
  private int longReadings;

  public Sampled(Form form, int[][] data, FitSettings settings, Workers workers) {
    this.form = form;
    this.settings = settings;
    this.workers = workers;
    rows = data.length;
    chains = workers.map(2, half -> new Chains(form, data, settings.gradientStream(half)));
    runaway = new Runaway(form, data, settings.runawayStream());
    Patterns complete = new Patterns(form.units());
    Arrays.stream(data)
        .filter(row -> ClampedRow.latentCount(row, form.hidden()) == 0)
        .forEach(complete::add);
    List<Pattern> all = complete.thinned(1);
    completeMoments =
        Curvature.moments(form, all, n -> all.get(n).share() * complete.total() / rows);
    hasGaps = complete.total() < rows;
    boolean mostlyComplete = 2 * complete.total() > rows;
    double each =
        mostlyComplete
            ? complete.cost() / complete.total()
            : Pattern.cost(form.units(), form.units());
    double patterns =
        Math.max(FEWEST_PATTERNS, Math.min(50.0 * form.size() + 4.0 * rows, PASS_WORK / each));
    dataStates = mostlyComplete ? Math.min(complete.total(), patterns / 2) : 0;
    dataPatterns = mostlyComplete ? complete.thinned(complete.total() / dataStates) : List.of();
    keptStates = patterns - dataStates;
    stateCost =
        form.units() * (form.isBinary() ? 25 : 80) + 4 * Pattern.cost(form.units(), form.units());
    mostStates =
        Math.min(LONGEST_READING / stateCost, Math.max(100.0 * rows, 2e7 / (form.units() + 20)));
  }

  /**
   * The data's own sampling error costs parameters/(2·rows) nats a row. A step is allowed a fifth
   * of that, which averaging then cuts to under a tenth. Hidden units and missing cells need
   * momentum, since the covariance overstates their curvature.
   */
  @Override
  public Gait gait() {
    double tolerance = form.size() * Math.min(0.1 / rows, 1e-5);
    return form.hidden() > 0
        ? new Gait(tolerance, 24, 6, 0.7, 0.8)
        : hasGaps ? new Gait(tolerance, 12, 6, 0.7, 0.5) : new Gait(tolerance, 6, 6, 0.7, 0);
  }

  @Override
  public Reading read(double[] parameters, Deadline deadline) {
    Density network = form.target(parameters).density();
    Runaway.Mode high = runaway.modeOf(network);
    if (high.weight() > Runaway.HEAVY) {
      chains.forEach(half -> half.plant(high.state()));
    }
    work += states * stateCost;
    return reading(
        network,
        high.weight(),
        workers.map(
            2,
            half -> {
              FreeMoments free = new FreeMoments(form, parameters, keptStates / 2 / states);
              chains.get(half).runFree(network, (long) states, SWEEPS_APART, free::add, deadline);
              return free;
            }),
        deadline);
  }

  /**
   * The fit's own chains stay near the data, so this is a fresh run, which looks for missed modes.
   */
  @Override
  public @Nullable Reading confirm(double[] parameters, Deadline deadline) {
    // The errors come from these states, which must show what the data hold less than once.
    double forErrors =
        Math.max(FEWEST_FRESH_STATES, Math.min(200.0 * rows, CHEAP_READING / stateCost));
    double each =
        Math.min(Recorder.MAX_DRAWS / 2.0, Math.max(2 * states, forErrors) / FRESH_CHAINS);
    double keptShare = Math.max(keptStates, forErrors) / each / FRESH_CHAINS;
    List<FreeMoments> free =
        Stream.generate(() -> new FreeMoments(form, parameters, keptShare))
            .limit(FRESH_CHAINS)
            .toList();
    Target target = form.target(parameters);
    Options options =
        new Options()
            .walkers(Bundle.WALKERS)
            .chains(FRESH_CHAINS)
            .threads(settings.threads())
            .seed(settings.seed())
            .steps((long) Math.max(4000, each * SWEEPS_APART / Bundle.WALKERS))
            .drawCount((int) each)
            .draws((chain, values, energy) -> free.get(chain).add(values))
            .stopWhen(deadline::hasPassed);
    try (Run run = new Run(target, options)) {
      while (!run.isDone()) {
        deadline.check();
        run.advance();
      }
      return Objects.requireNonNullElse(run.result().rhatMax(), 1.0) < LARGEST_RHAT
          ? reading(target.density(), 0, free, deadline)
          : null;
    }
  }

  private Reading reading(
      Density network, double runawayWeight, List<FreeMoments> free, Deadline deadline) {
    long sweeps = (long) (SWEEPS_APART * states);
    List<double[]> clamped =
        workers.map(2, half -> chains.get(half).runClamped(network, sweeps, deadline));
    List<double[]> parts = free.stream().map(FreeMoments::moments).toList();
    List<double[]> gaps = new ArrayList<>();
    for (int half = 0; half < 2; half++) {
      Dense.addScaled(clamped.get(half), 1, completeMoments);
      gaps.add(clamped.get(half).clone());
      Dense.addScaled(
          gaps.get(half),
          -1,
          Ascent.mean(parts.subList(half * parts.size() / 2, (half + 1) * parts.size() / 2)));
    }
    Patterns draws = free.stream().map(part -> part.kept).reduce(Patterns::plus).orElseThrow();
    double kept = Math.min(draws.total(), keptStates);
    // The data's share falls with their rows, so that a few rows do not pass for many states.
    double dataShare = Math.min(0.5, dataStates / kept);
    List<Pattern> patterns =
        Stream.concat(
                dataPatterns.stream().map(pattern -> pattern.times(dataShare)),
                draws.thinned(draws.total() / kept).stream()
                    .map(pattern -> pattern.times(1 - dataShare)))
            .toList();
    double worth =
        1 / (dataShare * dataShare / Math.max(1, dataStates) + Math.pow(1 - dataShare, 2) / kept);
    double[] data = Ascent.mean(clamped);
    double[] model = Ascent.mean(parts);
    Curvature curvature =
        new Curvature(
            form,
            Ascent.mean(List.of(data, model)),
            Curvature.covariance(form, patterns),
            patterns,
            worth,
            settings.l2() / rows);
    return new Reading(gaps, data, model, curvature, Double.NaN, sweeps, draws, runawayWeight);
  }

  @Override
  public void retreat() {
    chains.forEach(Chains::restart);
  }

  @Override
  public boolean sharpen(double factor, boolean nearTheTop) {
    longReadings += states == mostStates && factor > 2 ? 1 : 0;
    // A rare burst makes no noise until it comes, so near the top a cheap run is also a long one.
    double least = nearTheTop ? Math.min(10.0 * rows, CHEAP_READING / stateCost) : 0;
    states =
        Math.min(mostStates, Math.max(least, states * (factor > 1.3 ? Math.min(4, factor) : 1)));
    return work < MOST_WORK && longReadings < MOST_LONG_READINGS;
  }
}
