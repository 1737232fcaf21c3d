package org.sojourn.engine;

import java.util.function.Supplier;

/**
 * Marks the stretches of a run for JFR. Loading an event's class starts much of JFR, so that waits
 * until something records.
 */
public final class Phases {
  private Phases() {}

  public static <T> T during(String phase, Plan plan, long steps, Supplier<T> work) {
    return jdk.jfr.FlightRecorder.isInitialized()
        ? PhaseEvent.during(phase, plan, steps, work)
        : work.get();
  }
}
