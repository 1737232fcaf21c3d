package org.sojourn.minimize;

import org.sojourn.Deadline;
import org.sojourn.anneal.Findings;
import org.sojourn.density.Density;
import org.sojourn.exact.AllStates;
import org.sojourn.exact.Budget;
import org.sojourn.exact.Elimination;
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

  /** Whether doubles could tell the listed states from the others. */
  boolean survivesRounding() {
    if (target.layout().isCategorical()) {
      return findings.states().stream()
          .allMatch(found -> Math.ulp(found.energy()) <= HARMLESS_ROUNDING * target.beta());
    }
    return target.largestGivenTerm() < WIDEST_RANGE * target.smallestGivenTerm()
        && constantSurvives(target, findings.best().energy());
  }

  /**
   * A huge constant costs an energy only digits that its own size hides, unless it was cancelled.
   */
  static boolean constantSurvives(Target target, double minusLogF) {
    return target.largestGivenConstant()
        <= Math.max(
            WIDEST_RANGE * target.smallestGivenTerm(),
            1e3 * Math.abs(minusLogF - target.logConstant()));
  }
}
