package org.sojourn.verdict;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sojourn.Deadline;
import org.sojourn.density.Density;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernel;
import org.sojourn.plan.Budgets;

/** Looks for the modes of a density over subsets, by stepwise selection from many beginnings. */
final class Stepwise {
  private static final int NONE = -1;

  private final Density density;
  private final State state;
  private final int[] counts;
  private final Consumer<State> reader;
  private final Deadline deadline;
  private double work;

  /** The reader is given every model on the way. */
  Stepwise(Density density, Kernel kernel, Consumer<State> reader, Deadline deadline) {
    this.density = density;
    this.reader = reader;
    this.deadline = deadline;
    state = density.newState(kernel, density.firstState());
    counts = state.counts();
  }

  /**
   * Selects without each member of a chain's model in turn, which finds the sets that stand in for
   * it. Then it begins from each predictor, the strongest first, which a chain would replace before
   * its partners came.
   */
  void search(int[] chainsCounts) {
    work = Budgets.EVIDENCE / 3;
    IntStream.range(0, counts.length)
        .filter(c -> chainsCounts[c] > 0)
        .takeWhile(c -> mayGoOn())
        .forEach(barred -> select(strongest(barred), barred));
    work = Budgets.EVIDENCE / 3;
    int[] firsts = IntStream.range(0, counts.length).toArray();
    double[] strengths = IntStream.of(firsts).mapToDouble(c -> state.logRatio(c, 0)).toArray();
    IntArrays.mergeSort(firsts, (a, b) -> Double.compare(strengths[b], strengths[a]));
    IntStream.of(firsts)
        .takeWhile(c -> mayGoOn() && strengths[c] > Double.NEGATIVE_INFINITY)
        .forEach(first -> select(first, NONE));
  }

  private boolean mayGoOn() {
    return work > 0 && !deadline.hasPassed();
  }

  /** Adds predictors while any raises f, and then takes all out again, the weakest first. */
  private void select(int first, int barred) {
    for (int next = first; next != NONE; next = strongest(barred)) {
      move(next, 1);
    }
    for (int next = weakest(); next != NONE; next = weakest()) {
      move(next, -1);
    }
  }

  private void move(int component, int delta) {
    state.change(component, delta);
    reader.accept(state);
    work -= density.jumpCost() + 2.0 * counts.length;
  }

  private int strongest(int barred) {
    int strongest = NONE;
    double largest = 0;
    for (int c = 0; c < counts.length; c++) {
      // The odds cost no logarithm, but those of strong signals are capped.
      if (c != barred && counts[c] == 0 && state.odds(c) > 1 && state.logRatio(c, 0) > largest) {
        strongest = c;
        largest = state.logRatio(c, 0);
      }
    }
    return strongest;
  }

  private int weakest() {
    int weakest = NONE;
    for (int c = 0; c < counts.length; c++) {
      if (counts[c] > 0 && (weakest == NONE || state.logRatio(c, 0) < state.logRatio(weakest, 0))) {
        weakest = c;
      }
    }
    return weakest;
  }
}
