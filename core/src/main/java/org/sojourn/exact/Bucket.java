package org.sojourn.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sojourn.Deadline;
import org.sojourn.density.Factor;

/**
 * The tables whose first variable to be summed out is this one, and the message that they leave on
 * the rest. The message is made in stretches, over the last variables of its scope, so that a table
 * which holds none of those, or no others, is not read for each entry.
 */
final class Bucket {
  private static final int STRETCH = 256;

  final int variable;
  final List<Factor> inputs = new ArrayList<>();
  final Factor message;
  private final int[] states;
  private final int outerVariables;
  private final int stretch;

  /** What was taken from every entry of the message, so that its largest is 0. */
  private double level;

  /**
   * Takes a stretch of the summed logs, by state, and each input's entry at the stretch's start.
   */
  private interface Reader {
    void read(int first, double[][] logs, int[] bases, int[][] offsets);
  }

  Bucket(int variable, int[] separator, int[] states) {
    this.variable = variable;
    this.states = states;
    message =
        Factor.of(
            separator,
            states,
            new double[Arrays.stream(separator).map(v -> states[v]).reduce(1, (a, b) -> a * b)]);
    int outer = separator.length;
    int length = 1;
    while (outer > 0 && length * states[variable] < STRETCH) {
      length *= states[separator[--outer]];
    }
    outerVariables = outer;
    stretch = length;
  }

  /**
   * Fills the message with sums over the variable, or with maxima. Returns what it took from all of
   * them, which would otherwise pile up along the order.
   */
  double send(int[] values, boolean maximise, Deadline deadline) {
    double[] out = message.logs();
    read(
        values,
        deadline,
        (first, logs, bases, offsets) -> {
          for (int i = 0; i < stretch; i++) {
            double top = logs[0][i];
            for (int state = 1; state < logs.length; state++) {
              top = Math.max(top, logs[state][i]);
            }
            out[first + i] =
                maximise || top == Double.NEGATIVE_INFINITY ? top : top + logOfShares(logs, i, top);
          }
        });
    level = Double.NEGATIVE_INFINITY;
    for (double log : out) {
      level = Math.max(level, log);
    }
    level = Double.isFinite(level) ? level : 0;
    for (int i = 0; i < out.length; i++) {
      out[i] -= level;
    }
    return level;
  }

  private static double logOfShares(double[][] logs, int i, double top) {
    if (logs.length == 2) {
      return Math.log(1 + exp(-Math.abs(logs[0][i] - logs[1][i])));
    }
    double sum = 0;
    for (double[] row : logs) {
      sum += exp(row[i] - top);
    }
    return Math.log(sum);
  }

  /** Zeros are common, and the platform is slow on them. */
  private static double exp(double log) {
    return log < -700 ? 0 : Math.exp(log);
  }

  /**
   * Turns the marginal of the message's scope into that of the variable, and those of the inputs
   * that have an array for one, which are the messages. Returns the mean of the other inputs' logs.
   */
  double sendBack(
      int[] values,
      double[] given,
      double[] marginal,
      double[][] inputMarginals,
      Deadline deadline) {
    double[] meanLogs = {0};
    double[] sums = message.logs();
    double[] totals = new double[stretch];
    int[] strides = inputs.stream().mapToInt(input -> input.strideOf(variable)).toArray();
    read(
        values,
        deadline,
        (first, logs, bases, offsets) -> {
          // The message's own sums are rounded where logs are huge, so the shares are summed anew.
          Arrays.fill(totals, 0);
          for (double[] row : logs) {
            for (int i = 0; i < stretch; i++) {
              row[i] = given[first + i] > 0 ? exp(row[i] - level - sums[first + i]) : 0;
              totals[i] += row[i];
            }
          }
          for (int state = 0; state < logs.length; state++) {
            double[] row = logs[state];
            double mass = 0;
            for (int i = 0; i < stretch; i++) {
              row[i] = row[i] > 0 ? given[first + i] * row[i] / totals[i] : 0;
              mass += row[i];
            }
            marginal[state] += mass;

            for (int k = 0; k < bases.length; k++) {
              double[] into = inputMarginals[k];
              int base = bases[k] + state * strides[k];
              if (into.length == 0) {
                meanLogs[0] += weightedSum(row, mass, inputs.get(k).logs(), base, offsets[k]);
              }
              for (int i = 0; into.length > 0 && i < stretch; i++) {
                into[base + offsets[k][i]] += row[i];
              }
            }
          }
        });
    return meanLogs[0];
  }

  /** An entry with no weight may be −∞, and is skipped. */
  private static double weightedSum(
      double[] weights, double total, double[] table, int base, int[] offsets) {
    if (offsets[offsets.length - 1] == 0) {
      return total > 0 ? total * table[base] : 0;
    }
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] > 0 ? weights[i] * table[base + offsets[i]] : 0;
    }
    return sum;
  }

  /** The values of the cutset are read, and those of this bucket's variables are overwritten. */
  private void read(int[] values, Deadline deadline, Reader reader) {
    int[] scope = message.scope();
    values[variable] = 0;
    Arrays.stream(scope).forEach(v -> values[v] = 0);
    int[][] offsets = inputs.stream().map(this::offsets).toArray(int[][]::new);
    int[] strides = inputs.stream().mapToInt(input -> input.strideOf(variable)).toArray();
    int[] bases = new int[inputs.size()];
    boolean[] varies = new boolean[bases.length];
    double[][] fixed = new double[states[variable]][stretch];
    for (int k = 0; k < bases.length; k++) {
      Factor input = inputs.get(k);
      varies[k] = Arrays.stream(scope, 0, outerVariables).anyMatch(v -> input.strideOf(v) > 0);
      for (int state = 0; !varies[k] && state < fixed.length; state++) {
        add(fixed[state], input.logs(), input.entry(values) + state * strides[k], offsets[k]);
      }
    }
    double[][] logs = new double[fixed.length][stretch];
    for (int first = 0; first < message.logs().length; first += stretch) {
      deadline.check();
      Arrays.setAll(bases, k -> inputs.get(k).entry(values));
      for (int state = 0; state < logs.length; state++) {
        double common = 0;
        System.arraycopy(fixed[state], 0, logs[state], 0, stretch);
        for (int k = 0; k < bases.length; k++) {
          if (varies[k] && offsets[k][stretch - 1] == 0) {
            common += inputs.get(k).logs()[bases[k] + state * strides[k]];
          } else if (varies[k]) {
            add(logs[state], inputs.get(k).logs(), bases[k] + state * strides[k], offsets[k]);
          }
        }
        for (int i = 0; common != 0 && i < stretch; i++) {
          logs[state][i] += common;
        }
      }
      reader.read(first, logs, bases, offsets);
      next(values, scope, outerVariables, states);
    }
  }

  /**
   * Counts the first variables of a scope on by one, the last fastest. Returns false once they
   * wrap.
   */
  static boolean next(int[] values, int[] scope, int length, int[] states) {
    for (int k = length - 1; k >= 0; k--) {
      if (++values[scope[k]] < states[scope[k]]) {
        return true;
      }
      values[scope[k]] = 0;
    }
    return false;
  }

  private static void add(double[] row, double[] table, int base, int[] offsets) {
    for (int i = 0; i < row.length; i++) {
      row[i] += table[base + offsets[i]];
    }
  }

  /** Where each entry of a stretch lies in a table, from the first. */
  private int[] offsets(Factor input) {
    int[] offsets = new int[stretch];
    for (int k = message.scope().length - 1; k >= outerVariables; k--) {
      int step = message.strides()[k];
      int stride = input.strideOf(message.scope()[k]);
      for (int i = step; i < step * states[message.scope()[k]]; i++) {
        offsets[i] = offsets[i - step] + stride;
      }
    }
    return offsets;
  }

  /** Gives the variable its likeliest state, and leaves the {@link #conditional} in the logs. */
  void setLikeliest(int[] values, double[] logs) {
    conditional(values, logs);
    for (int state = 0; state < states[variable]; state++) {
      values[variable] = logs[state] > logs[values[variable]] ? state : values[variable];
    }
  }

  /** Writes the summed logs for each state of the variable, given the later ones. */
  void conditional(int[] values, double[] logs) {
    Arrays.fill(logs, 0, states[variable], 0);
    for (int k = 0; k < inputs.size(); k++) {
      inputs.get(k).addRow(variable, states[variable], values, logs);
    }
  }
}
