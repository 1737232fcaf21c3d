package org.sojourn.formats.model;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.sojourn.density.Factor;

/**
 * One table of a graphical model as its file lists it. In a network, its last variable is the
 * child.
 */
record Table(int[] scope, double[] entries, long line) {
  /** Published tables are rounded to as few as two digits. */
  private static final double ROUNDING = 0.02;

  /** Whether each run of this many entries, this far apart, sums to 1, or is impossible. */
  boolean sumsToOne(int length, int stride) {
    return IntStream.range(0, entries.length)
        .filter(entry -> entry / stride % length == 0)
        .mapToDouble(
            first -> IntStream.range(0, length).mapToDouble(k -> entries[first + k * stride]).sum())
        .allMatch(sum -> sum == 0 || Math.abs(sum - 1) <= ROUNDING);
  }

  int child() {
    return scope[scope.length - 1];
  }

  /** The same entries, read with the child changing slowest. */
  Table childSlowest() {
    return withScope(k -> (k + scope.length - 1) % scope.length);
  }

  /** The same entries, read with the first variable changing fastest. */
  Table reversed() {
    return withScope(k -> scope.length - 1 - k);
  }

  private Table withScope(IntUnaryOperator place) {
    return new Table(
        IntStream.range(0, scope.length).map(k -> scope[place.applyAsInt(k)]).toArray(),
        entries,
        line);
  }

  /** Puts the variable that changes slowest last, where a network's child belongs. */
  Table withFirstLast(int[] states) {
    if (scope.length < 2) {
      return this;
    }
    int length = states[scope[0]];
    int rows = entries.length / length;
    return new Table(
        withScope(k -> (k + 1) % scope.length).scope,
        IntStream.range(0, entries.length)
            .mapToDouble(entry -> entries[entry % length * rows + entry / length])
            .toArray(),
        line);
  }

  /**
   * The same table in the standard order, from entries in which the parents change in the opposite
   * order.
   */
  Table firstParentFastest(int[] states) {
    if (scope.length < 3) {
      return this;
    }
    Factor listed =
        Factor.of(
            withScope(k -> k == scope.length - 1 ? k : scope.length - 2 - k).scope,
            states,
            entries);
    double[] standard = new double[entries.length];
    for (int entry = 0; entry < standard.length; entry++) {
      int source = 0;
      for (int k = scope.length - 1, rest = entry; k >= 0; rest /= states[scope[k--]]) {
        source += rest % states[scope[k]] * listed.strideOf(scope[k]);
      }
      standard[entry] = entries[source];
    }
    return new Table(scope, standard, line);
  }
}
