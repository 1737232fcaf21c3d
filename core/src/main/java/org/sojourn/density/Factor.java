package org.sojourn.density;

import java.util.Arrays;

/** One table, as logarithms. */
public record Factor(int[] scope, int[] strides, double[] logs, boolean hasZeros) {
  public static Factor of(int[] scope, int[] states, double[] logs) {
    int[] strides = new int[scope.length];
    int stride = 1;
    for (int k = scope.length - 1; k >= 0; k--) {
      strides[k] = stride;
      stride *= states[scope[k]];
    }
    return new Factor(scope, strides, logs, Arrays.stream(logs).anyMatch(Double::isInfinite));
  }

  public Factor raisedTo(double beta) {
    return new Factor(
        scope,
        strides,
        Arrays.stream(logs).map(log -> Double.isInfinite(log) ? log : beta * log).toArray(),
        hasZeros);
  }

  public boolean isZero(int entry) {
    return logs[entry] == Double.NEGATIVE_INFINITY;
  }

  /** The entry that these values of all the variables select. */
  public int entry(int[] values) {
    int entry = 0;
    for (int k = 0; k < scope.length; k++) {
      entry += strides[k] * values[scope[k]];
    }
    return entry;
  }

  /** Adds the entry for each state of a variable in the scope, given the values of the others. */
  public void addRow(int variable, int states, int[] values, double[] sums) {
    int stride;
    int first;
    if (scope.length == 2) {
      // Most factors join two variables, and loops that short cost more than their work.
      int own = scope[0] == variable ? 0 : 1;
      stride = strides[own];
      first = strides[1 - own] * values[scope[1 - own]];
    } else {
      stride = strideOf(variable);
      first = entry(values) - stride * values[variable];
    }
    for (int state = 0; state < states; state++) {
      sums[state] += logs[first + stride * state];
    }
  }

  /** The state that an entry gives to the k-th variable of the scope. */
  public int stateAt(int entry, int k, int[] states) {
    return entry / strides[k] % states[scope[k]];
  }

  /** How far apart a variable's states lie in the table: 0 if it is not in the scope. */
  public int strideOf(int variable) {
    return strideOf(variable, scope, strides);
  }

  /** The same for any table with this scope and these strides. */
  public static int strideOf(int variable, int[] scope, int[] strides) {
    for (int k = 0; k < scope.length; k++) {
      if (scope[k] == variable) {
        return strides[k];
      }
    }
    return 0;
  }

  /** The same with a constant taken from every logarithm. */
  public Factor less(double constant) {
    return new Factor(
        scope, strides, Arrays.stream(logs).map(log -> log - constant).toArray(), hasZeros);
  }
}
