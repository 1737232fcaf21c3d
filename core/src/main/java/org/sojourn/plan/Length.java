package org.sojourn.plan;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * How long the user wants a run to be. Steps are for each chain.
 *
 * @param reads the nearly independent draws that are wanted from all chains together, and nothing
 *     more
 */
public record Length(
    OptionalLong steps,
    OptionalLong burnIn,
    OptionalDouble seconds,
    OptionalDouble minEss,
    OptionalInt reads) {
  private static final int FEW_READS = 1000;

  public static Length fixed(long steps, long burnIn) {
    return new Length(
        OptionalLong.of(steps),
        OptionalLong.of(burnIn),
        OptionalDouble.empty(),
        OptionalDouble.empty(),
        OptionalInt.empty());
  }

  /** Whether the time or an ESS may end the run. */
  public boolean isOpen() {
    return seconds.isPresent() || minEss.isPresent();
  }

  /** Whether the run's end is left to Sojourn. */
  public boolean isDefault() {
    return steps.isEmpty() && !isOpen();
  }

  /**
   * Whether only a few reads are wanted. They could not show a small error, so the run's
   * preparations may be shorter too.
   */
  public boolean isShortJob() {
    return reads.orElse(Integer.MAX_VALUE) <= FEW_READS;
  }

  /** So much work for each second that the run may take, or the default if it has no time limit. */
  public double work(double eachSecond, double byDefault) {
    return seconds.isPresent() ? seconds.getAsDouble() * eachSecond : byDefault;
  }
}
