package org.sojourn.run;

import static java.util.Objects.requireNonNull;

import org.sojourn.density.Layout;
import org.sojourn.kernel.Archive;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.sweep.Slotted;
import org.sojourn.sampler.walkers.Bundle;

/** Turns one chain's path into draws on a time grid, and into points, for the user's listeners. */
final class Recorder {
  /** The most draws that a chain sends, since one long wait could otherwise fill a disk. */
  static final long MAX_DRAWS = 10_000_000;

  private final Plan plan;
  private final Layout layout;
  private final int chain;
  private final double spacing;
  private final int[] values;
  private final int[] walker;
  private double untilDraw;
  private long draws;
  private double clock;

  Recorder(Plan plan, int chain, int[] counts, double spacing) {
    this.plan = plan;
    this.chain = chain;
    walker = counts;
    this.spacing = spacing;
    layout = plan.target.layout();
    values = new int[layout.size()];
    layout.read(counts, values);
    // Half a step short, so that no grid time falls between two sweeps.
    untilDraw = plan.sweeps() ? spacing - Math.min(1, spacing) / 2 : spacing;
  }

  void read(Trajectory path) {
    DrawListener drawListener = plan.options.draws;
    PointListener pointListener = plan.sweeps() ? null : plan.options.points;
    for (int k = 0; k < path.size(); k++) {
      clock += path.holds[k];
      untilDraw -= path.holds[k];
      for (; drawListener != null && untilDraw < 0 && !isFull(); untilDraw += spacing) {
        drawListener.draw(chain, values, path.energies[k] * plan.target.energyScale());
        draws++;
      }
      int variable = layout.variableOf(path.components[k]);
      values[variable] += path.deltas[k] * layout.step()[path.components[k]];
      if (pointListener != null && path.deltas[k] > 0) {
        pointListener.point(chain, clock * plan.options.window, variable);
      }
    }
  }

  /** Takes a sweep of a bundle, whose walkers give the draws in turn. */
  void read(Bundle bundle) {
    DrawListener listener = requireNonNull(plan.options.draws);
    for (untilDraw -= 1; untilDraw < 0 && !isFull(); untilDraw += spacing) {
      int next = (int) (draws++ % Bundle.WALKERS);
      bundle.read(next, walker);
      layout.read(walker, values);
      listener.draw(chain, values, bundle.energy(next) * plan.target.energyScale());
    }
  }

  boolean isFull() {
    return draws == MAX_DRAWS;
  }

  /** The sampler, made to list a scan's points after each sweep if they are wanted. */
  Sampler watching(Sampler sampler) {
    PointListener listener = plan.options.points;
    if (listener == null || !(sampler instanceof Slotted slotted)) {
      return sampler;
    }
    int slots = plan.target.density().dimension();
    Slotted.PointReader reader =
        (component, position) ->
            listener.point(
                chain,
                (clock - 1 + (component + position) / slots) * plan.options.window,
                layout.variableOf(component));
    return new Sampler() {
      @Override
      public void advance(long steps, Trajectory trajectory) {
        for (long step = 0; step < steps; step++) {
          sampler.advance(1, trajectory);
          trajectory.flush();
          slotted.forEachPoint(reader);
        }
      }

      @Override
      public void refresh() {
        sampler.refresh();
      }
    };
  }

  void transfer(Archive archive) {
    untilDraw = archive.value(untilDraw);
    draws = archive.value(draws);
    clock = archive.value(clock);
  }
}
