package org.sojourn.engine;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.sojourn.plan.Outputs;
import org.sojourn.plan.Schedule;
import org.sojourn.plan.Settings;
import org.sojourn.target.Target;

/**
 * A run with everything settled. Nothing here depends on the clock or the threads.
 *
 * @param drawSpacing the windows between draws
 */
public record Plan(Settings settings, Engine engine, Schedule schedule, double drawSpacing) {
  public static Plan of(Settings settings, Engine engine) {
    return of(
        settings,
        engine,
        Schedule.of(engine.pace().slowedBy(settings.outputs().functionCost()), settings.length()));
  }

  public static Plan of(Settings settings, Engine engine, Schedule schedule) {
    Outputs outputs = settings.outputs();
    if (outputs.draws() == null) {
      return new Plan(settings, engine, schedule, Double.POSITIVE_INFINITY);
    }
    if (settings.length().reads().isPresent()) {
      // Draws that are not independent wait until the run knows how far apart they must be.
      return new Plan(
          settings, engine, schedule, schedule.untilTrusted() ? Double.POSITIVE_INFINITY : 1);
    }
    double spacing;
    if (outputs.drawSpacing().isPresent()) {
      spacing = outputs.drawSpacing().getAsDouble() / outputs.window();
    } else {
      long steps =
          schedule.steps() == Schedule.UNLIMITED ? schedule.defaultSteps() : schedule.steps();
      spacing = (double) steps / outputs.drawCount() * engine.windowsInStep();
      if (engine.walkers() > 1) {
        return new Plan(settings, engine, schedule, Math.max(1.0 / engine.walkers(), spacing));
      }
    }
    return new Plan(
        settings,
        engine,
        schedule,
        engine.sweeps() ? Math.max(1, Math.floor(spacing + 1e-9)) : spacing);
  }

  public Target target() {
    return settings.target();
  }

  public List<ToDoubleFunction<int[]>> functions() {
    return List.copyOf(settings.outputs().functions().values());
  }
}
