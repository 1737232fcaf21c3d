package org.sojourn.learn;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.InputException;
import org.sojourn.Internal;
import org.sojourn.density.Checks;
import org.sojourn.engine.Workers;
import org.sojourn.fit.FitSettings;

/** How to fit. Every setting has a default, and each method returns this object. */
public final class FitOptions {
  @Internal public static final double DEFAULT_L2 = 0.1;

  @Nullable Family family;
  int hidden;
  double l2 = DEFAULT_L2;
  OptionalDouble a1 = OptionalDouble.empty();
  long seed = 1;
  int threads = Runtime.getRuntime().availableProcessors();
  OptionalDouble seconds = OptionalDouble.empty();
  BooleanSupplier stopped = () -> false;
  List<String> doubts = List.of();
  Consumer<Fit.Step> progress = step -> {};

  /** The family. By default it is binary if no value passes 1, and counts otherwise. */
  public FitOptions family(Family value) {
    family = value;
    return this;
  }

  /** The number of hidden units; none by default. */
  public FitOptions hidden(int value) {
    if (value < 0) {
      throw new InputException("hidden must not be negative, but is %d", value);
    }
    hidden = value;
    return this;
  }

  /**
   * Takes l2/2 times the sum of squared weights from the whole data's log likelihood; 0.1 by
   * default.
   */
  public FitOptions l2(double value) {
    if (!(value >= 0 && value <= 1e12)) {
      throw new InputException("l2 must lie in 0..1e12, but is %s", value);
    }
    l2 = value;
    return this;
  }

  /**
   * The refractory coefficient a₁. By default it is 1 and a₀ is 0, unless the counts' histograms
   * call for others.
   */
  public FitOptions a1(double value) {
    if (!(value >= 1e-3 && value <= 10)) {
      throw new InputException("a1 must lie in 0.001..10, but is %s", value);
    }
    a1 = OptionalDouble.of(value);
    return this;
  }

  /** The seed, which fixes the result; 1 by default. */
  public FitOptions seed(long value) {
    seed = value;
    return this;
  }

  /** The most threads to use; all by default. It changes the speed and never the result. */
  public FitOptions threads(int value) {
    threads = Workers.allowed(value);
    return this;
  }

  /**
   * Ends the climb after this much wall time. The fit is then the best network so far, and has not
   * converged.
   */
  public FitOptions seconds(double value) {
    seconds = OptionalDouble.of(Checks.positive("seconds", value));
    return this;
  }

  /** Ends the climb in the same way once this says true. */
  public FitOptions stopWhen(BooleanSupplier condition) {
    stopped = condition;
    return this;
  }

  /** Is told of each step. */
  public FitOptions progress(Consumer<Fit.Step> listener) {
    progress = listener;
    return this;
  }

  /** Warnings about the data themselves, which the fit passes on. */
  @Internal
  public FitOptions doubts(List<String> value) {
    doubts = List.copyOf(value);
    return this;
  }

  FitSettings settings() {
    return new FitSettings(l2, seed, threads, Deadline.start(seconds, stopped));
  }
}
