package org.sojourn.ladder;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.ladder.GraphTempering.Term;

/**
 * What one variable's tables of two variables add to one of its neighbours' conditional sums.
 *
 * @param reach the neighbours' states, or null if the rows hold all states of all variables
 * @param rows by the variable's own state
 */
record Pull(int sum, int @Nullable [] reach, double[][] rows) {
  /** A full row needs no index, so Java vectorises it, which pays for this many times the terms. */
  private static final int MOST_PADDING = 3;

  /** Each variable's pulls, one for each sum that it reaches. */
  static Pull[][] of(Term[] terms, int[] firstState) {
    int size = firstState.length - 1;
    List<List<Term>> pairs =
        IntStream.range(0, size).<List<Term>>mapToObj(v -> new ArrayList<>()).toList();
    for (Term term : terms) {
      if (term.scope().length == 2) {
        pairs.get(term.scope()[0]).add(term);
        pairs.get(term.scope()[1]).add(term);
      }
    }
    return IntStream.range(0, size)
        .mapToObj(
            v ->
                pairs.get(v).stream()
                    .mapToInt(Term::sum)
                    .distinct()
                    .mapToObj(
                        sum ->
                            of(
                                v,
                                pairs.get(v).stream().filter(pair -> pair.sum() == sum).toList(),
                                firstState))
                    .toArray(Pull[]::new))
        .toArray(Pull[][]::new);
  }

  private static Pull of(int variable, List<Term> pairs, int[] firstState) {
    int[] reach =
        pairs.stream()
            .mapToInt(pair -> pair.scope()[pair.scope()[0] == variable ? 1 : 0])
            .flatMap(other -> IntStream.range(firstState[other], firstState[other + 1]))
            .toArray();
    int all = firstState[firstState.length - 1];
    boolean full = (long) MOST_PADDING * reach.length >= all;
    double[][] rows =
        new double[firstState[variable + 1] - firstState[variable]][full ? all : reach.length];
    int k = 0;
    for (Term pair : pairs) {
      int own = pair.scope()[0] == variable ? 0 : 1;
      int other = pair.scope()[1 - own];
      for (int state = 0; state < firstState[other + 1] - firstState[other]; state++, k++) {
        for (int mine = 0; mine < rows.length; mine++) {
          rows[mine][full ? reach[k] : k] +=
              pair.table()[mine * pair.strides()[own] + state * pair.strides()[1 - own]];
        }
      }
    }
    return new Pull(pairs.get(0).sum(), full ? null : reach, rows);
  }

  void move(int from, int to, double[] sums) {
    double[] gained = rows[to];
    double[] lost = rows[from];
    if (reach == null) {
      for (int k = 0; k < sums.length; k++) {
        sums[k] += gained[k] - lost[k];
      }
    } else {
      for (int k = 0; k < reach.length; k++) {
        sums[reach[k]] += gained[k] - lost[k];
      }
    }
  }
}
