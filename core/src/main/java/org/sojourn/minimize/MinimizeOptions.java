package org.sojourn.minimize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import org.sojourn.InputException;
import org.sojourn.Internal;
import org.sojourn.anneal.PlainRead;
import org.sojourn.anneal.Reads;
import org.sojourn.density.Checks;
import org.sojourn.engine.Workers;

/**
 * How to search for the lowest energy. Every setting has a default, and each method returns this
 * object. With no limit, a search takes up to five seconds, and ends sooner once many independent
 * searches agree.
 */
public final class MinimizeOptions {
  private static final int MOST_STATES = 1_000_000;

  OptionalDouble seconds = OptionalDouble.empty();
  OptionalLong steps = OptionalLong.empty();
  OptionalDouble target = OptionalDouble.empty();
  OptionalInt reads = OptionalInt.empty();
  List<int[]> starts = List.of();
  double[] schedule = new double[0];
  int firstRead;
  PlainRead rule = new PlainRead(false, false);
  int keep = 1;
  int threads = Runtime.getRuntime().availableProcessors();
  long seed = 1;
  BooleanSupplier stopped = () -> false;
  DoubleConsumer progress = energy -> {};

  /** Searches for this much wall time. */
  public MinimizeOptions seconds(double value) {
    seconds = OptionalDouble.of(Checks.positive("seconds", value));
    return this;
  }

  /**
   * Makes four searches of this many sweeps each. The seed then fixes the result, for any number of
   * threads.
   */
  public MinimizeOptions steps(long value) {
    steps = OptionalLong.of(Checks.whole("steps", value, 1, Long.MAX_VALUE / 2));
    return this;
  }

  /**
   * Stops at a state with this energy or a lower one. With no other limit, it searches until it
   * finds one.
   */
  public MinimizeOptions target(double energy) {
    Checks.finite("the target", energy);
    target = OptionalDouble.of(energy);
    return this;
  }

  /**
   * Adds a state to start from, as each variable's value. The result is never worse. Only {@link
   * #reads} use more than the first as starts.
   */
  public MinimizeOptions start(int[] values) {
    starts = starts.isEmpty() ? new ArrayList<>() : starts;
    starts.add(values.clone());
    return this;
  }

  /** How many distinct states to return, lowest first; 1 by default. */
  public MinimizeOptions keep(int value) {
    keep = (int) Checks.whole("keep", value, 1, MOST_STATES);
    return this;
  }

  /** The most threads to use; all by default. */
  public MinimizeOptions threads(int value) {
    threads = Workers.allowed(value);
    return this;
  }

  /** The seed; 1 by default. */
  public MinimizeOptions seed(long value) {
    seed = value;
    return this;
  }

  /**
   * Is asked often, from several threads. Once it says true, the search returns the best state so
   * far.
   */
  public MinimizeOptions stopWhen(BooleanSupplier condition) {
    stopped = condition;
    return this;
  }

  /** Is told the lowest energy so far, some times a second, from any thread. */
  public MinimizeOptions progress(DoubleConsumer listener) {
    progress = listener;
    return this;
  }

  /**
   * As a plain annealer does: the states are the ends of this many independent anneals of so many
   * steps, and may repeat.
   */
  @Internal
  public MinimizeOptions reads(int value) {
    reads = OptionalInt.of((int) Checks.whole("reads", value, 1, MOST_STATES));
    return this;
  }

  /** Leaves out so many reads, which an earlier call has made, and sets their rule. */
  @Internal
  public MinimizeOptions reading(int first, boolean gibbs, boolean randomOrder) {
    if (first < 0 || first % Reads.GROUP != 0) {
      throw new InputException("the first read must be a multiple of %d", Reads.GROUP);
    }
    firstRead = first;
    rule = new PlainRead(gibbs, randomOrder);
    return this;
  }

  /** The values of β to take in turn, in place of the schedule that is found. */
  @Internal
  public MinimizeOptions schedule(double[] betas) {
    Arrays.stream(betas)
        .filter(beta -> beta != Double.POSITIVE_INFINITY)
        .forEach(beta -> Checks.rate("a beta of the schedule", beta));
    schedule = betas.clone();
    return this;
  }
}
