package org.sojourn.choice;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.InputException;
import org.sojourn.density.Density;
import org.sojourn.density.Walks;
import org.sojourn.engine.Engine;
import org.sojourn.engine.Method;
import org.sojourn.engine.Workers;
import org.sojourn.engine.kinds.Engines;
import org.sojourn.engine.kinds.Forms;
import org.sojourn.engine.kinds.LadderEngine;
import org.sojourn.exact.BlockPool;
import org.sojourn.exact.Elimination;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Length;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.sweep.WideGibbs;

/**
 * Chooses a run's engine, in the order of the list in docs/samplers.md. Whatever it tries is
 * measured in counted work, as in {@link Budgets}, so a seed still fixes the result.
 */
public final class Choice {
  /**
   * Past this many components, a ladder needs so many rungs that it is used only when asked for.
   */
  private static final int LARGEST_AUTOMATIC_LADDER = 5000;

  /** Elimination comes first if it is about as quick as a default run. */
  private static final double QUICK_ELIMINATION = 4e8;

  /** A factor graph's sweeps are slow, so more elimination is worth it there. */
  private static final double QUICK_GRAPH_ELIMINATION = 6 * QUICK_ELIMINATION;

  /** Where the alternative is a ladder, which may run for as long. */
  private static final double LONG_ELIMINATION = 1e10;

  /** With a time limit, the first try at elimination may use a quarter of it. */
  private static final double QUICK_ELIMINATION_EACH_SECOND = 2.5e8;

  /** The second try may use two fifths, since the ladder then need not run. */
  private static final double LONG_ELIMINATION_EACH_SECOND = 4e8;

  /** A block that holds more of the variables than this gains too little on single moves. */
  private static final double MOST_HELD = 0.5;

  /** Placing the rungs costs about as much as a default run. */
  private static final double TUNING = 4e8;

  /** A run for reads may itself be short, and rough rungs cost it less than fine tuning would. */
  private static final double TUNING_FOR_READS = TUNING / 16;

  /** Swap rates from this many steps are known to about a hundredth. */
  private static final long LONGEST_TUNING_ROUND = 4096;

  /** Under a time limit, each part of the choice ends this many seconds after its share. */
  private static final double GRACE = 0.25;

  private final Settings settings;
  private final Forms forms;
  private final Workers workers;
  private final WalkerChoice walkers;
  private final List<String> notes = new ArrayList<>();
  private final List<String> doubts = new ArrayList<>();
  private final List<int[]> met = new ArrayList<>();

  public Choice(Settings settings, Forms forms, Workers workers) {
    this.settings = settings;
    this.forms = forms;
    this.workers = workers;
    walkers = new WalkerChoice(settings, forms);
  }

  /** The sampler that moves by local steps, where the user names none. */
  public static SamplerKind localSampler(Density density, boolean needsPointSampler) {
    Walks walks = needsPointSampler ? null : density.walks();
    if (walks != null) {
      return walks.suitsPoints() ? SamplerKind.SCAN : WalkerChoice.ruleOf(walks);
    }
    return needsPointSampler
        ? SamplerKind.POINT
        : density.sites() != null || WideGibbs.suits(density)
            ? SamplerKind.GIBBS
            : SamplerKind.SCAN;
  }

  /**
   * Elimination by name has nothing to fall back on, so it may use all that a time limit allows.
   */
  public static Deadline lastChance(Settings settings) {
    return settings.deadline().share(1.15, 0.7);
  }

  public static InputException noLogZ() {
    return new InputException("log Z needs elimination or the ladder, which temper turns off");
  }

  /** May solve an elimination, run a pilot and tune a ladder, which can take some seconds. */
  public Engine choose() {
    double quick =
        settings.target().layout().isCategorical() ? QUICK_GRAPH_ELIMINATION : QUICK_ELIMINATION;
    if (settings.asked() == SamplerKind.ELIMINATION) {
      if (!solves(forms.requireElimination(lastChance(settings)), lastChance(settings))) {
        throw forms.cannotEliminate();
      }
      return exact();
    }
    if (canEliminate(QUICK_ELIMINATION_EACH_SECOND, quick, until(0.6))) {
      return exact();
    }
    boolean mustTemper = settings.ladder() == Settings.LadderUse.ALWAYS || settings.logZ();
    if (settings.density().subsets() != null && !mustTemper && settings.maySweep()) {
      Method winner = new SubsetChoice(settings, forms, workers, until(0.3)).method();
      if (winner != null) {
        return Engines.build(forms, explained(winner, 1));
      }
      return ladder(walkers.method(true), "a short run of point missed likely models");
    }
    ClusterChoice clusters = ClusterChoice.of(settings, forms);
    Method plain = method(clusters, false);
    boolean sure = mustTemper || (clusters.wins(false) && clusters.alwaysMixes());
    Pilot.Trouble trouble = sure ? null : pilot(plain);
    if ((mustTemper || trouble != null)
        && canEliminate(LONG_ELIMINATION_EACH_SECOND, LONG_ELIMINATION, until(0.8))) {
      return exact();
    }
    if (settings.logZ() && settings.ladder() == Settings.LadderUse.NEVER) {
      throw noLogZ();
    }
    if (mustTemper) {
      LadderEngine ladder = ladder(method(clusters, true), null);
      BlockPool pool = blocksInsteadOf(ladder);
      return pool == null || !pool.hasTiedSets()
          ? ladder
          : ladder(Engines.LADDER.method(SamplerKind.BLOCK, 1, true), null);
    }
    if (trouble != null
        && trouble.needsLadder()
        && settings.ladder() == Settings.LadderUse.IF_NEEDED) {
      LadderEngine ladder = ladder(method(clusters, true), trouble.reason());
      return blocksInsteadOf(ladder) == null ? ladder : blocks(ladder);
    }
    if (trouble != null && trouble.isHidden()) {
      doubts.add(
          "The target has a mode that this run may not weigh, because "
              + trouble.reason()
              + ". Use the ladder (--temper on).");
    }
    if (!clusters.wins(false)) {
      walkers.note(false).ifPresent(notes::add);
    }
    return Engines.build(forms, explained(plain, plain.walkers()));
  }

  /** Blocks are slow, so they take over only from a ladder that zeros keep from its round trips. */
  private @Nullable BlockPool blocksInsteadOf(LadderEngine ladder) {
    Density density = settings.density();
    BlockPool pool =
        settings.isAuto()
                && density.sites() != null
                && density.splitSupport() != null
                && ladder.isHopeless()
            ? until(0.9).attempt(() -> forms.blocks(until(0.9)))
            : null;
    return pool == null || pool.heldShare() > MOST_HELD ? null : pool;
  }

  private Engine blocks(LadderEngine ladder) {
    met.clear();
    met.addAll(ladder.method().met());
    Method method = Engines.ONE_WALKER.method(SamplerKind.BLOCK, 1, true);
    return Engines.build(
        forms,
        explained(method, 1)
            .noting(
                "The run moves whole blocks, because the tables have zeros and the ladder would be"
                    + " too slow."));
  }

  private Method method(ClusterChoice clusters, boolean forLadder) {
    return clusters.wins(forLadder)
        ? (forLadder ? Engines.LADDER : Engines.ONE_WALKER).method(SamplerKind.CLUSTER, 1, true)
        : walkers.method(forLadder);
  }

  private Pilot.@Nullable Trouble pilot(Method plain) {
    boolean wanted =
        settings.ladder() == Settings.LadderUse.IF_NEEDED
            || (settings.isAuto() && plain.sampler().sweeps());
    if (!wanted || settings.density().dimension() > LARGEST_AUTOMATIC_LADDER) {
      return null;
    }
    Pilot pilot =
        new Pilot(
            settings,
            workers,
            Engines.build(forms, plain),
            () -> LadderEngine.of(forms, walkers.method(true)),
            met,
            until(0.7));
    try {
      return pilot.run();
    } catch (Deadline.Passed passed) {
      settings.deadline().withoutLimit().check();
      notes.add("There was no time for a pilot run to look for other modes.");
      return null;
    }
  }

  private Deadline until(double share) {
    return settings.deadline().share(share, GRACE);
  }

  private boolean canEliminate(double eachSecond, double byDefault, Deadline deadline) {
    return settings.maySweep()
        && settings.walkers().isEmpty()
        && settings.ladder() != Settings.LadderUse.ALWAYS
        && solves(
            forms.elimination(settings.length().work(eachSecond, byDefault), deadline), deadline);
  }

  private boolean solves(@Nullable Elimination plan, Deadline deadline) {
    return plan != null
        && deadline.attempt(() -> plan.solve(settings.seeds().seed(), deadline)) != null;
  }

  private Engine exact() {
    Elimination elimination = forms.requireElimination(until(1));

    if (elimination.conditioned() > 0) {
      notes.add(
          String.format(
              Locale.ROOT,
              "To fit in memory, elimination ran for each value of %d variable(s), so the draws are"
                  + " picked from a pool of %,d.",
              elimination.conditioned(),
              elimination.poolSize()));
    }
    return Engines.build(
        forms, explained(Engines.EXACT.method(SamplerKind.ELIMINATION, 1, settings.isAuto()), 1));
  }

  /** The reason is null where the user asked for it. */
  private LadderEngine ladder(Method method, @Nullable String reason) {
    Length length = settings.length();
    // With a time limit, tuning takes a tenth of a short run and a twenty-fifth of a long one.
    double work = Math.max(Math.min(TUNING, length.work(1e8, TUNING)), length.work(4e7, 0));
    if (length.reads().isPresent()) {
      work = TUNING_FOR_READS;
    }
    long longestRound =
        Math.min(LONGEST_TUNING_ROUND, Math.max(256, length.steps().orElse(Long.MAX_VALUE) / 4));
    Method noted = explained(method, 1);
    if (reason != null) {
      noted = noted.noting("The run moved to the ladder, because " + reason + ".");
    }
    return LadderEngine.of(forms, walkers.note(true).map(noted::noting).orElse(noted))
        .tune(workers, settings.chains(), work, longestRound, until(0.85));
  }

  private Method explained(Method method, int drawing) {
    List<String> all = new ArrayList<>(notes);
    if (settings.isAuto()) {
      all.add(
          0,
          "auto picked the "
              + method.sampler().label()
              + " sampler"
              + (drawing > 1 ? ", with " + drawing + " walkers in each chain." : "."));
    }
    return method.saying(all, doubts).having(met);
  }
}
