package org.sojourn.ladder;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Groups;
import org.sojourn.ladder.GraphTempering.Term;

/**
 * What one variable's tables of two variables add to one of its neighbours' conditional sums.
 *
 * @param reach the neighbours' states, or null if the rows hold all states of all variables
 * @param rows by the variable's own state
 */
record NeighbourTerms(int sum, int @Nullable [] reach, double[][] rows) {
  /** A full row needs no index, so Java vectorises it, which pays for this many times the terms. */
  private static final int MOST_PADDING = 3;

  /** Each variable's terms, one for each sum that it reaches. */
  static NeighbourTerms[][] of(Term[] terms, int[] firstState) {
    int size = firstState.length - 1;
    List<Term> pairs = Arrays.stream(terms).filter(term -> term.scope().length == 2).toList();
    IntArrayList ends = new IntArrayList();
    pairs.forEach(pair -> ends.addElements(ends.size(), pair.scope()));
    Groups byVariable = Groups.of(size, ends);
    NeighbourTerms[][] neighbourTerms = new NeighbourTerms[size][];
    for (int v = 0; v < size; v++) {
      int variable = v;
      neighbourTerms[v] =
          IntStream.range(byVariable.start(v), byVariable.end(v))
              .mapToObj(k -> pairs.get(byVariable.item(k) / 2))
              .collect(Collectors.groupingBy(Term::sum))
              .values()
              .stream()
              .map(ofOneSum -> of(variable, ofOneSum, firstState))
              .toArray(NeighbourTerms[]::new);
    }
    return neighbourTerms;
  }

  private static NeighbourTerms of(int variable, List<Term> pairs, int[] firstState) {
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
    return new NeighbourTerms(pairs.get(0).sum(), full ? null : reach, rows);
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
