package org.sojourn.engine.kinds;

import java.util.Set;
import org.sojourn.density.Density;
import org.sojourn.engine.Chain;
import org.sojourn.engine.Engine;
import org.sojourn.engine.Method;
import org.sojourn.engine.PathChain;
import org.sojourn.engine.Plan;
import org.sojourn.exact.Solution;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.plan.Budgets;
import org.sojourn.plan.Pace;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.catalogue.Dynamics;

/** Computes the answer by elimination, and makes independent draws for what it does not compute. */
record ExactEngine(Method method, Dynamics dynamics, Solution solution, Pace pace)
    implements Engine {
  static Engine of(Forms forms, Method method) {
    Density density = forms.settings.density();
    return new ExactEngine(
        method,
        forms.dynamics(method),
        forms.requireElimination().solve(forms.settings.seeds().seed()),
        Pace.of(
            30 + density.dimension() * density.visitCost(),
            Budgets.EXACT_DRAWS,
            Pace.FEWEST_SWEEPS,
            WalkerEngine.SHORTEST_ROUND,
            true,
            Pace.Ending.COMPUTED));
  }

  @Override
  public Set<Check> checks() {
    return Set.of();
  }

  @Override
  public Chain start(Plan plan, int index) {
    Settings settings = plan.settings();
    Randomness random = settings.seeds().chain(index);
    int[] counts = new int[settings.density().dimension()];
    return new PathChain(
        plan,
        index,
        random,
        counts,
        dynamics.start(settings.density(), settings.kernel(), counts, random, true, null));
  }
}
