package org.sojourn.engine.kinds;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.sojourn.Finding;
import org.sojourn.engine.Chain;
import org.sojourn.engine.Engine;
import org.sojourn.engine.Method;
import org.sojourn.engine.Plan;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Pace;
import org.sojourn.sampler.walkers.WalkerModel;
import org.sojourn.stats.Estimate;

/** Many walkers in each chain, which sweep together. */
record BundleEngine(Method method, WalkerModel model, Pace pace) implements Engine {
  private static final int FEWEST_SWEEPS = 500;

  static Engine of(Forms forms, Method method) {
    WalkerModel model = requireNonNull(forms.forWalkers(method.walkers()).model());
    return new BundleEngine(
        method,
        model,
        Pace.of(
            model.sweepCost(),
            Budgets.DEFAULT_BUNDLE_RUN,
            FEWEST_SWEEPS,
            1,
            true,
            WalkerEngine.endingOfLocalMoves(forms.settings, method)));
  }

  @Override
  public int walkers() {
    return model.walkers();
  }

  @Override
  public List<Finding> findings(List<Chain> chains, List<Estimate> means) {
    return List.of();
  }

  @Override
  public Chain start(Plan plan, int index) {
    return new BundleChain(plan, index, model);
  }
}
