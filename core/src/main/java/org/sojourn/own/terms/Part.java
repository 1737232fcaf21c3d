package org.sojourn.own.terms;

import org.sojourn.own.Change;
import org.sojourn.own.Evaluator;
import org.sojourn.own.Move;

/** One chain's view of some of a formula's terms, as in {@link Evaluator}. One thread owns it. */
interface Part {
  void evaluate(int[] counts, Change total);

  void weigh(Move move, int times, Change result);

  void keep(Move move, int times);

  void touch(int component, Touched touched);
}
