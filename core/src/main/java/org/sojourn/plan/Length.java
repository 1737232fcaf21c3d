package org.sojourn.plan;

import java.util.OptionalDouble;
import java.util.OptionalLong;

/** How long the user wants a run to be. Steps are for each chain. */
public record Length(
    OptionalLong steps, OptionalLong burnIn, OptionalDouble seconds, OptionalDouble minEss) {
  public static Length fixed(long steps, long burnIn) {
    return new Length(
        OptionalLong.of(steps),
        OptionalLong.of(burnIn),
        OptionalDouble.empty(),
        OptionalDouble.empty());
  }

  /** Whether the time or an ESS may end the run. */
  public boolean isOpen() {
    return seconds.isPresent() || minEss.isPresent();
  }

  /** Whether the run's end is left to Sojourn. */
  public boolean isDefault() {
    return steps.isEmpty() && !isOpen();
  }

  /** So much work for each second that the run may take, or the default if it has no time limit. */
  public double work(double eachSecond, double byDefault) {
    return seconds.isPresent() ? seconds.getAsDouble() * eachSecond : byDefault;
  }
}
