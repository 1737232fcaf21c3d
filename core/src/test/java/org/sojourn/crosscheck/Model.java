package org.sojourn.crosscheck;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.sojourn.target.Target;

/**
 * A model as plain data, which its {@link Kind} turns into a target and the {@link Oracle}
 * enumerates.
 *
 * @param sizes how many values each variable has, or for an unbounded count, how many are
 *     enumerated
 * @param settings the numbers that the kind needs beside its terms
 * @param clamps values in the variables' own coding
 */
record Model(
    Kind kind,
    int[] sizes,
    List<Term> terms,
    double[] settings,
    double beta,
    Map<Integer, Integer> clamps) {
  /** Some variables with a weight, a table or a link's capacity. */
  record Term(int[] variables, double... numbers) {
    double weight() {
      return numbers[0];
    }

    @Override
    public String toString() {
      return Arrays.toString(variables) + " " + Arrays.toString(numbers);
    }
  }

  int size() {
    return sizes.length;
  }

  Target target() {
    return kind.target(this).clamp(clamps);
  }

  /** The value that stands at this place among a variable's values. */
  int valueAt(int place) {
    return kind.hasSpins() ? 2 * place - 1 : place;
  }

  Model withTerms(List<Term> others) {
    return new Model(kind, sizes, new ArrayList<>(others), settings, beta, clamps);
  }

  Model withClamps(Map<Integer, Integer> others) {
    return new Model(kind, sizes, terms, settings, beta, new TreeMap<>(others));
  }

  Model at(double otherBeta) {
    return new Model(kind, sizes, terms, settings, otherBeta, clamps);
  }

  @Override
  public String toString() {
    return "%s with sizes %s, settings %s, beta %s and clamps %s%s"
        .formatted(
            kind,
            Arrays.toString(sizes),
            Arrays.toString(settings),
            beta,
            clamps,
            terms.stream().map(term -> "\n    " + term).collect(Collectors.joining()));
  }
}
