package org.sojourn.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.InputException;
import org.sojourn.Internal;
import org.sojourn.density.Checks;
import org.sojourn.engine.Recorder;
import org.sojourn.engine.Workers;
import org.sojourn.engine.kinds.Forms;
import org.sojourn.ladder.Tuning;
import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.ServiceTime;
import org.sojourn.sampler.jump.InitialPoints;
import org.sojourn.stats.observe.Observables;

/**
 * How to run. Every setting has a default, and each method returns this object. A run takes a copy,
 * so later changes do not reach it. Steps are for each chain: jumps, or sweeps for a sampler that
 * {@linkplain SamplerKind#sweeps sweeps}.
 */
public final class Options implements Cloneable {
  private static final int MAX_CHAINS = 1024;
  private static final long MAX_STEPS = 1_000_000_000_000_000L;

  SamplerKind sampler = SamplerKind.AUTO;
  String kernel = "auto";
  OptionalLong steps = OptionalLong.empty();
  OptionalLong burnIn = OptionalLong.empty();
  OptionalLong batch = OptionalLong.empty();
  int chains = 4;
  int threads = Runtime.getRuntime().availableProcessors();
  long seed = 1;
  OptionalDouble seconds = OptionalDouble.empty();
  OptionalDouble minEss = OptionalDouble.empty();
  OptionalInt walkers = OptionalInt.empty();
  OptionalInt rungs = OptionalInt.empty();
  boolean logZ;
  @Nullable Observables observables;
  boolean covariance;
  OptionalInt reads = OptionalInt.empty();
  OptionalLong memory = OptionalLong.empty();
  @Nullable Temper temper;
  double window = 1;
  double redraw = Double.POSITIVE_INFINITY;
  OptionalDouble drawSpacing = OptionalDouble.empty();
  int drawCount = 1000;
  @Nullable BaseIntensity intensity;
  @Nullable ServiceTime service;
  @Nullable InitialPoints initialPoints;
  @Nullable DrawListener draws;
  @Nullable PointListener points;
  Map<String, ToDoubleFunction<int[]>> functions = Map.of();

  double functionCost;
  List<String> doubts = List.of();
  BooleanSupplier stopped = () -> false;

  /** The sampler; AUTO by default. */
  public Options sampler(SamplerKind value) {
    sampler = value;
    return this;
  }

  /**
   * The walkers in each chain: 1, 16 in the vector lanes, or 64 with a bit for each. A named
   * sampler has 1, and AUTO chooses.
   */
  public Options walkers(int value) {
    if (!Forms.hasWalkers(value)) {
      throw new InputException("walkers must be 1, 16 or 64, but is %d", value);
    }
    walkers = OptionalInt.of(value);
    return this;
  }

  /** Whether to use the ladder: AUTO under the AUTO sampler, and OFF under a named one. */
  public Options temper(Temper value) {
    temper = value;
    return this;
  }

  /** Asks for a ladder with this many rungs. Their places are still tuned. */
  public Options rungs(int value) {
    rungs = OptionalInt.of((int) Checks.whole("rungs", value, 2, Tuning.MOST_RUNGS));
    return this;
  }

  /** The bytes that elimination may use; by default, half the heap. */
  public Options memory(long bytes) {
    memory = OptionalLong.of(Checks.whole("memory", bytes, 1, Long.MAX_VALUE));
    return this;
  }

  /** Asks for the log of the normaliser, exactly or by the ladder. */
  public Options logZ(boolean value) {
    logZ = value;
    return this;
  }

  /** "vector", "scalar" or "auto". It changes the speed and never the result. */
  public Options kernel(String value) {
    kernel = value;
    return this;
  }

  /**
   * The steps kept after burn-in. By default a run takes a second or so, or longer if it is large.
   */
  public Options steps(long value) {
    steps = OptionalLong.of(Checks.whole("steps", value, 1, MAX_STEPS));
    return this;
  }

  /** The steps discarded first; by default, a tenth of the steps or of the seconds. */
  public Options burnIn(long value) {
    burnIn = OptionalLong.of(Checks.whole("burn-in", value, 0, MAX_STEPS));
    return this;
  }

  /** The steps in a batch of the multivariate ESS. By default it follows the autocorrelation. */
  public Options batch(long value) {
    batch = OptionalLong.of(Checks.whole("batch", value, 1, MAX_STEPS));
    return this;
  }

  /** The number of chains; 4 by default. The first starts at zero, and the others dispersed. */
  public Options chains(int value) {
    chains = (int) Checks.whole("chains", value, 1, MAX_CHAINS);
    return this;
  }

  /** The most threads to use. It changes the speed and never the result. */
  public Options threads(int value) {
    threads = Workers.allowed(value);
    return this;
  }

  /** The seed of every chain's stream; 1 by default. */
  public Options seed(long value) {
    seed = value;
    return this;
  }

  /** Stops after this much wall time, which includes choosing the method and burn-in. */
  public Options seconds(double value) {
    seconds = OptionalDouble.of(Checks.positive("seconds", value));
    return this;
  }

  /**
   * Stops once every component has this ESS, and still has when the run is half as long again, or
   * once the chains are plainly stuck.
   */
  public Options minEss(double value) {
    minEss = OptionalDouble.of(Checks.positive("min-ess", value));
    return this;
  }

  /**
   * The window's length (the paper's m). It scales initial points, point times and draw spacing.
   */
  public Options window(double value) {
    window = Checks.positive("window", value);
    return this;
  }

  /** The paper's g, for the point sampler or its birth-death limit. */
  public Options intensity(BaseIntensity value) {
    intensity = value;
    return this;
  }

  /** Random service times for the point sampler, in place of the fixed window. */
  public Options service(ServiceTime value) {
    service = value;
    return this;
  }

  /** Redraws the point sampler's service times every so many windows (Proposition 2's ε). */
  public Options redraw(double windows) {
    if (!(Checks.positive("redraw", windows) >= 1e-4)) {
      throw new InputException(
          "redraw must be at least 1e-4 windows; the limit as it falls is the birth-death sampler");
    }
    redraw = windows;
    return this;
  }

  /** Starts the first chain with a point of each of these variables, at times in (0, window). */
  public Options initialPoints(double[] times, int[] variables) {
    if (times.length != variables.length) {
      throw new InputException(
          "there are %d initial times for %d variables", times.length, variables.length);
    }
    initialPoints = new InitialPoints(times.clone(), variables.clone());
    return this;
  }

  /** Averages a function of the variables' values. Several threads call it at once. */
  public Options average(String name, ToDoubleFunction<int[]> function) {
    functions = new LinkedHashMap<>(functions);
    functions.put(name, function);
    return this;
  }

  /**
   * Says that the averaged functions take about so many nanoseconds together, which shortens a
   * default run.
   */
  @Internal
  public Options averagesCost(double nanoseconds) {
    functionCost = nanoseconds;
    return this;
  }

  /**
   * Measures observables, which {@link Result#observables} then holds: "magnetisation", "overlap",
   * or "energy" for the energy and the specific heat alone. Those two always come.
   */
  public Options observe(String... names) {
    observables = Objects.requireNonNullElse(observables, Observables.ENERGY_ALONE);
    for (String name : names) {
      observables = observables.with(name);
    }
    return this;
  }

  /**
   * Measures the sum of each variable's value times its weight, with its absolute value, its square
   * and its Binder cumulant.
   */
  public Options observe(String name, double[] weights) {
    observables =
        Objects.requireNonNullElse(observables, Observables.ENERGY_ALONE).with(name, weights);
    return this;
  }

  /** Sends draws on a time grid, about a thousand to a chain. Jump times would give biased ones. */
  public Options draws(DrawListener listener) {
    draws = listener;
    return this;
  }

  /** About how many draws a chain sends over its steps, unless their spacing is given. */
  public Options drawCount(int value) {
    drawCount = (int) Checks.whole("the draw count", value, 1, Recorder.MAX_DRAWS);
    return this;
  }

  /**
   * Asks for this many nearly independent draws in all, rounded up to a multiple of the chains. The
   * run goes on until its verdict is clean, then draws them, and does no more. It takes the place
   * of steps, seconds and a minimum ESS.
   */
  public Options reads(int value) {
    reads = OptionalInt.of((int) Checks.whole("reads", value, 1, Recorder.MAX_DRAWS));
    return this;
  }

  /**
   * Says that the covariance will be used. A computed answer then makes enough draws to estimate it
   * closely.
   */
  public Options covariance(boolean value) {
    covariance = value;
    return this;
  }

  /** The time between draws. A sweep lasts one window, and its draws are whole sweeps apart. */
  public Options drawSpacing(double time) {
    drawSpacing = OptionalDouble.of(Checks.positive("the draw spacing", time));
    return this;
  }

  /** Sends every point that arrives after burn-in. */
  public Options points(PointListener listener) {
    points = listener;
    return this;
  }

  /** Warnings about the model itself, which the result passes on. */
  @Internal
  public Options doubts(List<String> value) {
    doubts = List.copyOf(value);
    return this;
  }

  /**
   * Once this says true, {@link Run#advance} throws {@link Deadline.Passed} if the run has yet to
   * begin.
   */
  @Internal
  public Options stopWhen(BooleanSupplier condition) {
    stopped = condition;
    return this;
  }
}
