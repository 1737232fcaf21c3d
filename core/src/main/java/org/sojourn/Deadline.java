package org.sojourn;

import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * When a run, or one phase of it, must end: so many seconds on the run's clock, or as soon as the
 * run is cancelled. Every long loop asks it. Threads may share it.
 */
@Internal
public final class Deadline {
  /** Ends a phase that has nothing to show for the time that it had. */
  @Internal
  public static final class Passed extends IllegalStateException {
    private static final long serialVersionUID = 1;

    public Passed() {
      super("the run was interrupted");
    }
  }

  private final AtomicLong origin;
  private final double seconds;
  private final BooleanSupplier cancelled;

  private Deadline(AtomicLong origin, double seconds, BooleanSupplier cancelled) {
    this.origin = origin;
    this.seconds = seconds;
    this.cancelled = cancelled;
  }

  /** Starts a run's clock. Interrupting the calling thread cancels the run too. */
  public static Deadline start(OptionalDouble seconds, BooleanSupplier cancelled) {
    Thread caller = Thread.currentThread();
    return new Deadline(
        new AtomicLong(System.nanoTime()),
        seconds.orElse(Double.POSITIVE_INFINITY),
        () ->
            cancelled.getAsBoolean()
                || caller.isInterrupted()
                || Thread.currentThread().isInterrupted());
  }

  public static Deadline none() {
    return start(OptionalDouble.empty(), () -> false);
  }

  /** Its time on the run's clock, which is infinite where there is no limit. */
  public double seconds() {
    return seconds;
  }

  public double elapsed() {
    return (System.nanoTime() - origin.get()) * 1e-9;
  }

  /** Sets the run's clock, which leaves out a pause or counts what a saved run had used. */
  public void resume(double elapsed) {
    origin.set(System.nanoTime() - (long) (1e9 * elapsed));
  }

  /** Another deadline of the same run. */
  public Deadline at(double time) {
    return new Deadline(origin, time, cancelled);
  }

  /** One that only a cancellation of the run ends. */
  public Deadline withoutLimit() {
    return at(Double.POSITIVE_INFINITY);
  }

  /** One at a share of this one's time. The grace allows for Java's slow first steps. */
  public Deadline share(double share, double grace) {
    return at(share * seconds + grace);
  }

  /** The same, counted from now. */
  public Deadline fromNow(double share, double grace) {
    return share(share, elapsed() + grace);
  }

  /** This with one more reason to end at once. */
  public Deadline or(BooleanSupplier reason) {
    return new Deadline(origin, seconds, () -> cancelled.getAsBoolean() || reason.getAsBoolean());
  }

  public boolean isCancelled() {
    return cancelled.getAsBoolean();
  }

  public boolean hasPassed() {
    return (seconds < Double.POSITIVE_INFINITY && elapsed() > seconds) || isCancelled();
  }

  /** Throws {@link Passed} if it has. */
  public void check() {
    if (hasPassed()) {
      throw new Passed();
    }
  }

  /** What a phase gives, or null if its time ran out. A cancelled run ends altogether. */
  public <T> @Nullable T attempt(Supplier<@Nullable T> phase) {
    try {
      return phase.get();
    } catch (Passed passed) {
      if (isCancelled()) {
        throw passed;
      }
      return null;
    }
  }
}
