package org.sojourn.density.own;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.density.Walk;
import org.sojourn.own.Evaluator;
import org.sojourn.own.Move;
import org.sojourn.own.moves.Equalities;
import org.sojourn.own.moves.Misfit;

/**
 * Where one chain stands, and what a move would do to its weight on its rung, as in {@link Walk}.
 * The user's function is asked only about states that keep the equalities. It does not allocate;
 * one thread owns it.
 */
final class Position {
  final int[] counts;
  private final Equalities equalities;
  private final Evaluator evaluator;
  private final Misfit misfit;
  private final Pull pull;

  private double power = 1;
  private double pullShare;
  private double logActivity = Double.NEGATIVE_INFINITY;

  /** Whether the first allowed state that it reaches makes all others forbidden. */
  boolean isCaptured;

  /** Whether a state where the function fails counts as forbidden, as it does in a search. */
  boolean forgives;

  /** The first failure that it forgave. */
  @Nullable RuntimeException failure;

  /** Whether it has met a state that the function forbids. */
  boolean metZero;

  /**
   * While the equalities are broken, the evaluator waits. These components may have moved since.
   */
  private final IntArrayList strayed;

  private final boolean[] hasStrayed;
  private final Move catchUp;
  private boolean evaluatorIsSet;

  /** The misfit after the move that was weighed last. */
  private long misfitAfter;

  Position(Equalities equalities, Evaluator evaluator, Pull pull, int[] counts) {
    this.equalities = equalities;
    this.evaluator = evaluator;
    this.pull = pull;
    this.counts = counts;
    misfit = new Misfit(equalities);
    int room = equalities.isEmpty() ? 0 : counts.length;
    strayed = new IntArrayList(room);
    hasStrayed = new boolean[room];
    catchUp = new Move(room);
  }

  void refresh() {
    misfit.reset(counts);
    forgetStrays();
    evaluatorIsSet = misfit.total() == 0;
    if (evaluatorIsSet) {
      evaluator.reset(counts);
      metZero |= evaluator.zeros() > 0;
    }
  }

  void place(double newPower, double newPullShare, double newLogActivity) {
    power = newPower;
    pullShare = newPullShare;
    logActivity = newLogActivity;
  }

  /** Whether it may enter forbidden states. */
  boolean isSoft() {
    return logActivity > Double.NEGATIVE_INFINITY;
  }

  boolean isReference() {
    return power == 0 && logActivity == 0;
  }

  boolean isPulled() {
    return pullShare > 0;
  }

  long tally() {
    return misfit.total() > 0 ? misfit.total() : evaluator.zeros();
  }

  /** It is 0 where the equalities are broken. */
  double logP() {
    return misfit.total() > 0 ? 0 : evaluator.sum();
  }

  /**
   * The rise in log weight from a multiple of a move. Only a move of one component may break
   * equalities.
   */
  double weigh(Move move, int times) {
    double log = isSoft() ? weighSoftly(move, times) : weighFirmly(move, times);
    for (int k = 0; pullShare > 0 && k < move.size; k++) {
      int component = move.components[k];
      log +=
          pullShare
              * pull.gain(component, counts[component], counts[component] + times * move.steps[k]);
    }
    return log;
  }

  private double weighFirmly(Move move, int times) {
    return !propose(move, times) || evaluator.change.zeros > 0
        ? Double.NEGATIVE_INFINITY
        : power * evaluator.change.gain;
  }

  private double weighSoftly(Move move, int times) {
    misfitAfter =
        move.size == 1
            ? misfit.after(move.components[0], (long) times * move.steps[0])
            : misfit.total();
    long after = misfitAfter;
    if (after == 0) {
      if (!(misfit.total() == 0 ? propose(move, times) : proposeReturn(move, times))) {
        return Double.NEGATIVE_INFINITY;
      }
      after = evaluator.zeros() + evaluator.change.zeros;
    }
    return (double) (after - tally()) * logActivity;
  }

  private boolean propose(Move move, int times) {
    try {
      evaluator.propose(move, times);
      metZero |= evaluator.change.zeros > 0;
      return true;
    } catch (RuntimeException undefined) {
      forgive(undefined);
      return false;
    }
  }

  private void forgive(RuntimeException undefined) {
    if (!forgives || undefined instanceof Deadline.Passed) {
      throw undefined;
    }
    failure = failure == null ? undefined : failure;
  }

  /** Proposes all the steps since the equalities last held, with the one that mends them. */
  private boolean proposeReturn(Move move, int times) {
    move.apply(counts, times);
    try {
      if (!evaluatorIsSet) {
        evaluator.reset(counts);
        evaluatorIsSet = true;
        forgetStrays();
      }
      stray(move);
      catchUp.size = 0;
      for (int k = 0; k < strayed.size(); k++) {
        int component = strayed.getInt(k);
        if (counts[component] != evaluator.counts[component]) {
          catchUp.and(component, counts[component] - evaluator.counts[component]);
        }
      }
    } catch (RuntimeException undefined) {
      forgive(undefined);
      return false;
    } finally {
      move.apply(counts, -times);
    }
    return propose(catchUp, 1);
  }

  private void stray(Move move) {
    for (int k = 0; k < move.size; k++) {
      if (!hasStrayed[move.components[k]]) {
        hasStrayed[move.components[k]] = true;
        strayed.add(move.components[k]);
      }
    }
  }

  private void forgetStrays() {
    while (!strayed.isEmpty()) {
      hasStrayed[strayed.popInt()] = false;
    }
  }

  /** Makes the move that was weighed last. */
  void make(Move move, int times) {
    move.apply(counts, times);
    if (!isSoft()) {
      evaluator.accept(move, times);
      return;
    }
    if (misfitAfter > 0) {
      stray(move);
    } else if (misfit.total() > 0) {
      evaluator.accept(catchUp, 1);
      forgetStrays();
    } else {
      evaluator.accept(move, times);
    }
    if (move.size == 1 && equalities.ties(move.components[0])) {
      misfit.step(move.components[0], (long) times * move.steps[0]);
    }
    if (isCaptured && tally() == 0) {
      logActivity = Double.NEGATIVE_INFINITY;
    }
  }
}
