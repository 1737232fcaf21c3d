package org.sojourn.engine;

import java.util.function.Supplier;
import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;

/** A JFR event for each stretch of a run: start, burn-in, sampling or summary. */
@Name("org.sojourn.Phase")
@Label("Sampling Phase")
@Category("Sojourn")
public final class PhaseEvent extends Event {
  @Label("Phase")
  public String phase = "";

  @Label("Sampler")
  public String sampler = "";

  @Label("Steps")
  public long steps;

  /** Does the work, as an event. */
  public static <T> T during(String phase, Plan plan, long steps, Supplier<T> work) {
    PhaseEvent event = new PhaseEvent();
    event.phase = phase;
    event.sampler = plan.engine().method().sampler().label();
    event.steps = steps;
    event.begin();
    T result = work.get();
    event.commit();
    return result;
  }
}
