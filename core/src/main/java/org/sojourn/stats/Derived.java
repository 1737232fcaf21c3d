package org.sojourn.stats;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Checks;
import org.sojourn.density.Layout;
import org.sojourn.kernel.Kernel;
import org.sojourn.own.Box;
import org.sojourn.sampler.Trajectory;
import org.sojourn.target.Target;

/** The series that need the whole state, which is replayed here: users' functions, and blocking. */
final class Derived {
  private final Layout layout;
  private final List<ToDoubleFunction<int[]>> functions;
  private final BlockSeries series;
  private final int[] values;
  private final @Nullable Blocking blocking;
  private final int firstFunction;

  Derived(
      Target target,
      Kernel kernel,
      int[] counts,
      boolean sweeps,
      List<ToDoubleFunction<int[]>> functions,
      BlockSeries series) {
    this.functions = functions;
    this.series = series;
    layout = target.layout();
    values = new int[layout.size()];
    layout.read(counts, values);
    firstFunction = counts.length + 1;

    for (int f = 0; f < functions.size(); f++) {
      series.origins[firstFunction + f] = evaluate(f);
    }
    blocking =
        target.density().reportsBlocking()
            ? new Blocking(
                target.density(), kernel, counts, sweeps, series, firstFunction + functions.size())
            : null;
  }

  /** Reads entries that the series' clock has yet to pass. */
  void read(Trajectory path) {
    double time = series.clock;
    for (int k = 0; k < path.size(); k++) {
      double hold = path.holds[k];
      time += hold;
      for (int f = 0; hold > 0 && f < functions.size(); f++) {
        double value = evaluate(f) - series.origins[firstFunction + f];
        series.accumulate(firstFunction + f, value * hold, value * value * hold);
      }
      int component = path.components[k];
      values[layout.variableOf(component)] += path.deltas[k] * layout.step()[component];
      if (blocking != null) {
        blocking.read(hold, time, component, path.deltas[k]);
      }
    }
  }

  private double evaluate(int function) {
    double value = functions.get(function).applyAsDouble(values);
    if (!Checks.isUsable(value)) {
      Checks.finite(
          "at the state " + Box.shown(values) + ", the value of an averaged function", value);
    }
    return value;
  }
}
