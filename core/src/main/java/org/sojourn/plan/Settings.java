package org.sojourn.plan;

import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.density.Density;
import org.sojourn.kernel.Kernel;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.jump.InitialPoints;
import org.sojourn.target.Target;

/**
 * A target and its options, once they are known to make sense together. What was left to Sojourn is
 * empty.
 *
 * @param kernelWasAsked whether the user named the kernel
 * @param asked the sampler as the user named it, which may be AUTO
 * @param local the sampler that moves by local steps, with AUTO settled
 * @param initialPoints by component, with their times in windows
 * @param memory the bytes that elimination may use
 */
public record Settings(
    Target target,
    Kernel kernel,
    boolean kernelWasAsked,
    SamplerKind asked,
    Dynamics local,
    @Nullable InitialPoints initialPoints,
    OptionalInt walkers,
    LadderUse ladder,
    OptionalInt rungs,
    boolean logZ,
    double memory,
    int chains,
    int threads,
    Seeds seeds,
    Length length,
    Deadline deadline,
    Outputs outputs) {
  /** Whether the ladder of temperatures runs. */
  public enum LadderUse {
    IF_NEEDED,
    ALWAYS,
    NEVER
  }

  public Density density() {
    return target.density();
  }

  public boolean isAuto() {
    return asked == SamplerKind.AUTO;
  }

  /** Whether auto is free to choose, with no points wanted. */
  public boolean maySweep() {
    return isAuto() && local.kind().sweeps();
  }

  /** Whether the run reads or supplies the points themselves. */
  public boolean needsPoints() {
    return outputs.points() != null || initialPoints != null;
  }

  /** The draws that each chain may send. */
  public long readsInChain() {
    return length.reads().isPresent()
        ? (length.reads().getAsInt() + chains - 1L) / chains
        : Long.MAX_VALUE;
  }

  /** The same for a short run that nobody sees, on streams of its own. */
  public Settings forTrial(int trialChains, long steps, Deadline end) {
    return with(
        target, trialChains, seeds.forTrials(), Length.fixed(steps, steps / 8), end, Outputs.NONE);
  }

  /**
   * The same on the target's {@link Target#levelled} form, unless points or an intensity name its
   * components.
   */
  public Settings levelled() {
    return needsPoints() || local.isGeneral() ? this : on(target.levelled());
  }

  /** The same on a form of the target that keeps its own energy, if observables will need that. */
  public Settings keepingOwnEnergy() {
    return outputs.observables() == null || initialPoints != null
        ? this
        : on(target.keepingOwnEnergy());
  }

  private Settings on(Target form) {
    return with(form, chains, seeds, length, deadline, outputs);
  }

  private Settings with(
      Target form, int count, Seeds streams, Length lasting, Deadline end, Outputs wanted) {
    return new Settings(
        form,
        kernel,
        kernelWasAsked,
        asked,
        local,
        initialPoints,
        walkers,
        ladder,
        rungs,
        logZ,
        memory,
        count,
        threads,
        streams,
        lasting,
        end,
        wanted);
  }

  /** What must match for a saved run to go on under these settings. */
  public String identity() {
    return List.of(
            asked,
            target.size(),
            walkers,
            ladder,
            rungs,
            logZ,
            chains,
            seeds.seed(),
            length.steps(),
            length.burnIn(),
            length.isOpen(),
            length.reads(),
            outputs.batch(),
            local.redraw(),
            outputs.window(),
            outputs.functions().keySet(),
            outputs.observables() == null ? "" : outputs.observables().identity(),
            local.service() != null,
            local.intensity() != null,
            outputs.draws() != null,
            outputs.points() != null)
        .toString();
  }
}
