package org.sojourn.run;

import java.util.function.Supplier;
import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;

/** A JFR event for each stretch of a run: start, burn-in, sampling or summary. */
@Name("org.sojourn.Phase")
@Label("Sampling Phase")
@Category("Sojourn")
final class PhaseEvent extends Event {
  @Label("Phase")
  String phase = "";

  @Label("Sampler")
  String sampler = "";

  @Label("Steps")
  long steps;

  /** Does the work, as an event if anything is recording. */
  static <T> T during(String phase, Plan plan, long steps, Supplier<T> work) {
    if (!FlightRecorder.isInitialized()) {
      return work.get();
    }
    PhaseEvent event = new PhaseEvent();
    event.phase = phase;
    event.sampler = plan.dynamics.kind().label();
    event.steps = steps;
    event.begin();
    T result = work.get();
    event.commit();
    return result;
  }
}
