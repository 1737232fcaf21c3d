package org.sojourn.choice;

import java.util.Optional;
import java.util.Set;
import org.sojourn.InputException;
import org.sojourn.density.Walks;
import org.sojourn.engine.Method;
import org.sojourn.engine.kinds.Engines;
import org.sojourn.engine.kinds.Forms;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.lanes.Bundle;
import org.sojourn.sampler.packed.PackedModel;
import org.sojourn.sampler.walkers.Suitability;
import org.sojourn.sampler.walkers.WalkerModel;
import org.sojourn.verdict.Summary;

/** How many walkers, or rungs of a ladder, sweep together. */
public record WalkerChoice(Settings settings, Forms forms) {
  /**
   * On a smaller model, sixteen lanes are quick enough, and sixty-four rungs' swaps would cost more
   * than their sweep.
   */
  private static final int SMALLEST_PACKED = 200;

  /**
   * Sixty-four walkers are taken if a sweep of them costs at most this many of sixteen. Scan gains
   * more from each sweep than Metropolis, and a ladder may not need so many rungs.
   */
  private static final double DEAREST_PACKED_SWEEP = 1.5;

  /** Refuses walkers that were asked for and cannot run. */
  public void check() {
    int asked = settings.walkers().orElse(1);
    if (asked == 1) {
      return;
    }
    if (asked == PackedModel.WALKERS && !mayPack()) {
      throw new InputException("64 walkers need the metropolis sampler, and cannot list points");
    }
    if (!hasRule()) {
      throw new InputException(
          "16 walkers need the scan, gibbs or metropolis sampler, and cannot list points");
    }
    Suitability layout = forms.forWalkers(asked);
    if (!layout.suits() && !layout.onlyWeightsObstruct()) {
      throw new InputException("%d walkers cannot run: %s", asked, layout.obstacle());
    }
  }

  private boolean mayPack() {
    return hasRule() && (settings.isAuto() || settings.asked() == SamplerKind.METROPOLIS);
  }

  /** A named sampler keeps its sixteen lanes, so that a seed keeps its result. */
  private boolean packingWins() {
    if (!settings.isAuto() || !mayPack() || settings.density().dimension() < SMALLEST_PACKED) {
      return false;
    }
    WalkerModel packed = forms.forWalkers(PackedModel.WALKERS).model();
    // About what a sweep of sixteen lanes costs, which saves laying them out.
    return packed != null && packed.sweepCost() <= DEAREST_PACKED_SWEEP * 40 * packed.size();
  }

  private boolean hasRule() {
    return Set.of(SamplerKind.SCAN, SamplerKind.GIBBS, SamplerKind.METROPOLIS)
            .contains(settings.local().kind())
        && !settings.needsPoints();
  }

  /**
   * A ladder's rungs sweep together under any sampler. A user's function of each walker would cost
   * more than many walkers save.
   */
  private int wanted(boolean forLadder) {
    // Laying out and starting many walkers takes about as long as summing them up.
    boolean affordable =
        2 * Summary.seconds(settings, PackedModel.WALKERS) < settings.deadline().seconds() + 1;
    boolean many =
        forLadder || (settings.isAuto() && settings.outputs().functions().isEmpty() && affordable);
    return hasRule()
        ? settings
            .walkers()
            .orElseGet(() -> !many ? 1 : packingWins() ? PackedModel.WALKERS : Bundle.WALKERS)
        : 1;
  }

  /** The method that moves by local steps, alone or on a ladder. */
  Method method(boolean forLadder) {
    int wanted = wanted(forLadder);
    int walkers = wanted > 1 && forms.forWalkers(wanted).suits() ? wanted : 1;
    Engines engine = forLadder ? Engines.LADDER : walkers > 1 ? Engines.BUNDLE : Engines.ONE_WALKER;
    // A ladder of points would have to start from the empty window, which is a long way.
    Walks walks = forLadder && settings.isAuto() ? settings.density().walks() : null;
    return engine.method(
        walks != null
            ? ruleOf(walks)
            : walkers == PackedModel.WALKERS ? SamplerKind.METROPOLIS : settings.local().kind(),
        walkers,
        settings.isAuto());
  }

  static SamplerKind ruleOf(Walks walks) {
    return walks.prefersGibbs() ? SamplerKind.GIBBS : SamplerKind.METROPOLIS;
  }

  /** Why one walker runs where more were wanted, if only the weights are to blame. */
  Optional<String> note(boolean forLadder) {
    return Optional.of(wanted(forLadder))
        .filter(wanted -> wanted > 1)
        .map(forms::forWalkers)
        .filter(Suitability::onlyWeightsObstruct)
        .map(layout -> "One walker ran, in doubles, because " + layout.obstacle() + ".");
  }
}
