package org.sojourn.minimize;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.IntStream;
import org.sojourn.Deadline;
import org.sojourn.anneal.Findings;
import org.sojourn.density.Density;
import org.sojourn.density.Layout;
import org.sojourn.density.State;
import org.sojourn.exact.AllStates;
import org.sojourn.exact.Budget;
import org.sojourn.exact.Elimination;
import org.sojourn.kernel.Kernels;
import org.sojourn.target.Target;

/**
 * Finds the lowest states for certain, by elimination or by visiting every state, where either is
 * quick enough.
 */
record Proof(Target target, Findings findings, int keep, Deadline deadline) {
  /**
   * A model with more components is either very narrow or hopeless, so a tenth of the work tells
   * which.
   */
  private static final int LARGE = 2000;

  /** A sum of doubles can tell apart terms that lie within this factor of each other. */
  private static final double WIDEST_RANGE = 1e12;

  /** A factor graph's logarithms have a unit, and they must be right to this much of it. */
  private static final double HARMLESS_ROUNDING = 1e-6;

  /**
   * Gives the findings the lowest states. Returns false if that would take more than this work, or
   * was stopped.
   */
  boolean list(double work) {
    Density density = target.density();
    Budget budget =
        new Budget(
            0.5 * (double) Runtime.getRuntime().maxMemory(),
            density.dimension() > LARGE ? work / 10 : work,
            true,
            deadline);
    Elimination plan = Elimination.plan(density, budget);
    try {
      if (plan != null) {
        plan.listBest(keep, findings::offer, deadline);
      } else if (AllStates.fits(density, work)) {
        AllStates.visit(density, findings::consider, deadline);
      } else {
        return false;
      }
      return true;
    } catch (Deadline.Passed passed) {
      return false;
    }
  }

  /** Whether doubles could tell these states, lowest first, from the others. */
  static boolean survivesRounding(Target target, List<Findings.Found> states) {
    Findings.Found best = states.get(0);
    Layout sites = target.density().sites();
    // A huge constant costs an energy only digits that its own size hides, unless it was cancelled.
    double hidden = 1e3 * Math.abs(best.energy() - target.logConstant());
    if (sites != null) {
      double harmless = HARMLESS_ROUNDING * target.beta();
      return Math.ulp(target.largestGivenConstant()) <= Math.max(harmless, Math.ulp(hidden))
          && states.stream()
              .allMatch(
                  found -> Math.ulp(size(target.density(), sites, found.counts())) <= harmless);
    }
    double smallest = target.smallestGivenTerm();
    return (Double.isFinite(smallest)
            ? target.largestGivenTerm() < WIDEST_RANGE * smallest
            : stepsShow(target.density(), best))
        && target.largestGivenConstant() <= Math.max(WIDEST_RANGE * smallest, hidden);
  }

  /** The summed size of the entries that a state selects. */
  private static double size(Density density, Layout sites, int[] counts) {
    int[] values = new int[sites.size()];
    sites.read(counts, values);
    return requireNonNull(density.tables()).stream()
        .mapToDouble(table -> Math.abs(table.logs()[table.entry(values)]))
        .sum();
  }

  /**
   * Where the terms are unknown, no single step from the best state may be lost in its energy. A
   * formula's own value is never summed.
   */
  private static boolean stepsShow(Density density, Findings.Found best) {
    if (density.formula() != null) {
      return true;
    }
    State state = density.newState(Kernels.scalar(), best.counts().clone());
    return IntStream.range(0, density.dimension())
        .mapToDouble(i -> Math.abs(state.logRatio(i, 0)))
        .noneMatch(step -> step > 0 && WIDEST_RANGE * step < Math.abs(best.energy()));
  }
}
