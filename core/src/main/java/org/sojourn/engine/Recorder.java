package org.sojourn.engine;

import static java.util.Objects.requireNonNull;

import org.sojourn.archive.Archive;
import org.sojourn.density.Layout;
import org.sojourn.plan.Outputs;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.sweep.Slotted;
import org.sojourn.sampler.walkers.Walkers;

/** Turns one chain's path into draws on a time grid, and into points, for the user's listeners. */
public final class Recorder {
  /** The most draws that a chain sends, since one long wait could otherwise fill a disk. */
  public static final long MAX_DRAWS = 10_000_000;

  private final Plan plan;
  private final Outputs outputs;
  private final Layout layout;
  private final int chain;
  private final long most;
  private double spacing;
  private final int[] values;
  private final int[] walker;
  private double untilDraw;
  private long draws;
  private double clock;

  public Recorder(Plan plan, int chain, int[] counts, double spacing) {
    this.plan = plan;
    outputs = plan.settings().outputs();
    this.chain = chain;
    walker = counts;
    most = Math.min(MAX_DRAWS, plan.settings().readsInChain());
    layout = plan.target().layout();
    values = new int[layout.size()];
    layout.read(counts, values);
    space(spacing);
  }

  /** Starts the grid of draws afresh, this many windows apart. */
  public void space(double windows) {
    spacing = windows;
    // Half a step short, so that no grid time falls between two sweeps.
    untilDraw = plan.engine().sweeps() ? spacing - Math.min(1, spacing) / 2 : spacing;
  }

  public void read(Trajectory path) {
    Outputs.Draws drawListener = outputs.draws();
    Outputs.Points pointListener = plan.engine().sweeps() ? null : outputs.points();
    for (int k = 0; k < path.size(); k++) {
      clock += path.holds[k];
      untilDraw -= path.holds[k];
      for (; drawListener != null && untilDraw < 0 && !isFull(); untilDraw += spacing) {
        drawListener.draw(chain, values, plan.target().energyOf(path.energies[k]));
        draws++;
      }
      int variable = layout.variableOf(path.components[k]);
      values[variable] += path.deltas[k] * layout.step()[path.components[k]];
      if (pointListener != null && path.deltas[k] > 0) {
        pointListener.point(chain, clock * outputs.window(), variable);
      }
    }
  }

  /** Takes a sweep of a bundle, whose walkers give the draws in turn. */
  public void read(Walkers bundle) {
    Outputs.Draws listener = requireNonNull(outputs.draws());
    for (untilDraw -= 1; untilDraw < 0 && !isFull(); untilDraw += spacing) {
      int next = (int) (draws++ % bundle.count());
      bundle.read(next, walker);
      layout.read(walker, values);
      listener.draw(chain, values, plan.target().energyOf(bundle.energy(next)));
    }
  }

  public boolean isFull() {
    return draws == most;
  }

  public boolean isWaiting() {
    return Double.isInfinite(spacing);
  }

  /** The sampler, made to list a scan's points after each sweep if they are wanted. */
  public Sampler watching(Sampler sampler) {
    Outputs.Points listener = outputs.points();
    if (listener == null || !(sampler instanceof Slotted slotted)) {
      return sampler;
    }
    int slots = plan.target().density().dimension();
    Slotted.PointReader reader =
        (component, position) ->
            listener.point(
                chain,
                (clock - 1 + (component + position) / slots) * outputs.window(),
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

  public void transfer(Archive archive) {
    untilDraw = archive.value(untilDraw);
    draws = archive.value(draws);
    clock = archive.value(clock);
    archive.section("draw spacing", () -> spacing = archive.value(spacing));
  }
}
