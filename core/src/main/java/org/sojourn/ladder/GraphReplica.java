package org.sojourn.ladder;

import static org.sojourn.ladder.GraphTempering.KEPT;
import static org.sojourn.ladder.GraphTempering.KEPT_ZEROS;
import static org.sojourn.ladder.GraphTempering.SUMS;
import static org.sojourn.ladder.GraphTempering.TEMPERED;
import static org.sojourn.ladder.GraphTempering.TEMPERED_ZEROS;

import java.util.Arrays;
import org.sojourn.kernel.random.Randomness;

/**
 * One replica of a {@link GraphTempering}. It keeps every variable's conditional sums, so only a
 * visit that changes a value reads the tables, and on a cold rung few do.
 */
final class GraphReplica {
  private final GraphTempering path;
  private final Randomness random;
  private final int[] states;
  private final int[] entries;

  /** By sum, and then by state among those of all variables. */
  private final double[][] sums;

  private final double[] weights;
  private final int[] drawn;
  final int[] values;
  final double[] totals = new double[SUMS];
  double power;
  double logActivity;

  GraphReplica(GraphTempering path, int[] values, Randomness random) {
    this.path = path;
    this.values = values;
    this.random = random;
    states = path.layout.states();
    entries = new int[path.terms.length];
    sums = new double[SUMS][path.firstState[values.length]];
    weights = new double[Arrays.stream(states).max().orElse(0)];
    drawn = values.clone();
    refresh();
  }

  void refresh() {
    Arrays.fill(totals, 0);
    for (double[] sum : sums) {
      Arrays.fill(sum, 0);
    }
    for (int t = 0; t < entries.length; t++) {
      GraphTempering.Term term = path.terms[t];
      entries[t] = 0;
      for (int k = 0; k < term.scope().length; k++) {
        entries[t] += term.strides()[k] * values[term.scope()[k]];
      }
      totals[term.sum()] += term.table()[entries[t]];
      for (int k = 0; k < term.scope().length; k++) {
        int v = term.scope()[k];
        for (int state = 0; state < states[v]; state++) {
          sums[term.sum()][path.firstState[v] + state] +=
              term.table()[entries[t] + term.strides()[k] * (state - values[v])];
        }
      }
    }
  }

  void sweep() {
    if (power == 0) {
      path.reference.draw(random, drawn);
    }
    for (int v = 0; v < values.length; v++) {
      int to = power == 0 ? drawn[v] : choose(v);
      if (to != values[v]) {
        move(v, to);
      }
    }
  }

  private double logWeight(int variable, int state) {
    int at = path.firstState[variable] + state;
    if (sums[KEPT_ZEROS][at] > 0 || !path.reference.allows(variable, state)) {
      return Double.NEGATIVE_INFINITY;
    }
    double zeros = sums[TEMPERED_ZEROS][at];
    // A ladder never passes a power of 1. An anneal does, and must then sharpen every table.
    return Math.max(1, power) * sums[KEPT][at]
        + power * sums[TEMPERED][at]
        + (zeros > 0 ? zeros * logActivity : 0);
  }

  private int choose(int variable) {
    for (int state = 0; state < states[variable]; state++) {
      weights[state] = logWeight(variable, state);
    }
    return path.rule.choose(weights, states[variable], values[variable], random);
  }

  private void move(int variable, int to) {
    int first = path.firstState[variable];
    for (int sum = 0; sum < SUMS; sum++) {
      totals[sum] += sums[sum][first + to] - sums[sum][first + values[variable]];
    }
    for (NeighbourTerms terms : path.neighbourTerms[variable]) {
      terms.move(values[variable], to, sums[terms.sum()]);
    }
    int[] around = path.around[variable];
    for (int a = 0; a < around.length; a++) {
      GraphTempering.Term term = path.terms[around[a]];
      double[] table = term.table();
      double[] sum = sums[term.sum()];
      int before = entries[around[a]];
      int shift = path.strides[variable][a] * (to - values[variable]);
      entries[around[a]] = before + shift;

      for (int k = 0; k < term.scope().length; k++) {
        int other = term.scope()[k];
        int stride = term.strides()[k];
        int entry = before - stride * values[other];
        int end = other == variable ? 0 : path.firstState[other + 1];
        for (int at = path.firstState[other]; at < end; at++, entry += stride) {
          sum[at] += table[entry + shift] - table[entry];
        }
      }
    }
    values[variable] = to;
  }
}
