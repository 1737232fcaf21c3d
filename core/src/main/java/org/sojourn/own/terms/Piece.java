package org.sojourn.own.terms;

import java.util.Arrays;
import org.sojourn.own.Box;
import org.sojourn.own.formula.Ancestors;
import org.sojourn.own.formula.Structure;
import org.sojourn.own.formula.Terms;

/**
 * Some terms of a formula, with the nodes that lead to them from a few given ones.
 *
 * @param nodes in order, without those that are given or fixed
 */
record Piece(Terms all, int[] terms, int[] nodes) {
  /** From a source node, or from the variables if that is {@link Structure#MANY}. */
  static Piece of(Terms all, int[] terms, int source, Ancestors ancestors) {
    Structure structure = all.structure;
    int[] outputs = new int[terms.length];
    Arrays.setAll(outputs, k -> all.nodes[terms[k]]);
    return new Piece(
        all,
        terms,
        ancestors.of(
            outputs,
            node -> structure.fixed[node] || node == source || node < structure.formula.variables));
  }

  /** The sum of its terms, once the given nodes' values are in place. */
  double value(double[] values) {
    for (int node : nodes) {
      values[node] = all.structure.formula.valueOf(node, values);
    }
    double sum = 0;
    for (int term : terms) {
      sum += all.weights[term] * values[all.nodes[term]];
    }
    return sum;
  }

  /** Its value at each state of these components, the last one changing fastest. */
  double[] tabulate(int[] scope, double[] values) {
    Box box = all.structure.box;
    double[] table = new double[(int) box.states(scope)];
    for (int entry = 0; entry < table.length; entry++) {
      for (int k = scope.length - 1, rest = entry; k >= 0; rest /= box.ranges[scope[k--]] + 1) {
        int variable = box.variableOf[scope[k]];
        values[variable] = box.low[variable] + rest % (box.ranges[scope[k]] + 1);
      }
      table[entry] = value(values);
    }
    return table;
  }

  /** The inputs that one evaluation reads. */
  double work() {
    int[] starts = all.structure.formula.starts;
    double work = terms.length;
    for (int node : nodes) {
      work += starts[node + 1] - starts[node];
    }
    return work;
  }

  boolean isProvedFinite() {
    return Arrays.stream(terms).allMatch(term -> all.structure.ranges.isFinite(all.nodes[term]));
  }
}
