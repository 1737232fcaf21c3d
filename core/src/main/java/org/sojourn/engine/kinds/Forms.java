package org.sojourn.engine.kinds;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.InputException;
import org.sojourn.density.Density;
import org.sojourn.engine.Method;
import org.sojourn.exact.BlockPool;
import org.sojourn.exact.Budget;
import org.sojourn.exact.Elimination;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.cluster.ClusterModel;
import org.sojourn.sampler.lanes.Bundle;
import org.sojourn.sampler.lanes.LaneModel;
import org.sojourn.sampler.packed.PackedModel;
import org.sojourn.sampler.walkers.Suitability;

/**
 * The forms that engines need a target in. Each is made when it is first asked for, and then kept.
 */
public final class Forms {
  /** The kinds of walkers, by their number. */
  private static final Map<Integer, Function<Density, Suitability>> WALKERS =
      Map.of(Bundle.WALKERS, LaneModel::of, PackedModel.WALKERS, PackedModel::of);

  final Settings settings;
  private final Map<Integer, Suitability> layouts = new HashMap<>();
  private @Nullable Elimination elimination;
  private @Nullable ClusterModel clusters;
  private @Nullable BlockPool blocks;

  public Forms(Settings settings) {
    this.settings = settings;
  }

  public static boolean hasWalkers(int count) {
    return count == 1 || WALKERS.containsKey(count);
  }

  /** The target laid out for this many walkers, which is more than one. */
  public synchronized Suitability forWalkers(int count) {
    return layouts.computeIfAbsent(
        count, key -> requireNonNull(WALKERS.get(key)).apply(settings.density()));
  }

  /** The target as bonds between equal states, or null if it has no such form. */
  public synchronized @Nullable ClusterModel clusters() {
    clusters = clusters == null ? ClusterModel.of(settings.density()) : clusters;
    return clusters;
  }

  /** The target's blocks, or null if it can have none. */
  public synchronized @Nullable BlockPool blocks(Deadline deadline) {
    blocks = blocks == null ? BlockPool.of(settings.density(), deadline) : blocks;
    return blocks;
  }

  /** For the block sampler by name, which has nothing to fall back on. */
  public BlockPool requireBlocks(Deadline deadline) {
    BlockPool pool = deadline.attempt(() -> BlockPool.require(blocks(deadline)));
    if (pool == null) {
      throw new InputException(
          "block could not make its first block of this model in the seconds given; give it more"
              + " seconds, or use auto");
    }
    return pool;
  }

  /** A plan that takes at most this work, or null. The first that is found stays. */
  public synchronized @Nullable Elimination elimination(double work, Deadline deadline) {
    if (elimination == null) {
      elimination =
          Elimination.plan(
              settings.density(),
              new Budget(
                  settings.memory(), work, settings.outputs().functions().isEmpty(), deadline));
    }
    return elimination;
  }

  /** The plan of a run that has chosen elimination, which only a cancellation may now end. */
  Elimination chosenElimination() {
    return requireElimination(settings.deadline().withoutLimit());
  }

  public Elimination requireElimination(Deadline deadline) {
    // A small budget first, since the search takes a share of it.
    Elimination found = elimination(Budgets.NAMED_ELIMINATION / 100, deadline);
    found =
        found != null
            ? found
            : elimination(
                Math.max(Budgets.NAMED_ELIMINATION, settings.length().work(1e9, 0)), deadline);
    if (found == null) {
      deadline.withoutLimit().check();
      throw cannotEliminate();
    }
    return found;
  }

  public InputException cannotEliminate() {
    return new InputException(
        "elimination needs a regression on at most 20 predictors, or a factor graph or a quadratic"
            + " model that it can sum in %,.0f MB and in the seconds given, or else half a minute;"
            + " give it more memory or seconds, or use auto",
        settings.memory() / 1e6);
  }

  Dynamics dynamics(Method method) {
    Dynamics local = settings.local();
    return new Dynamics(
        method.sampler(),
        local.intensity(),
        local.service(),
        local.redraw(),
        method.sampler() == SamplerKind.ELIMINATION ? chosenElimination() : null,
        method.sampler() == SamplerKind.CLUSTER ? ClusterModel.require(clusters()) : null,
        method.sampler() == SamplerKind.BLOCK
            ? requireBlocks(settings.deadline().withoutLimit())
            : null,
        method.automatic());
  }
}
