package org.sojourn.exact;

import it.unimi.dsi.fastutil.doubles.DoubleHeapPriorityQueue;
import java.util.Comparator;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.sojourn.Deadline;

/**
 * Lists the states of highest f from buckets that hold maxima, best first (Lawler, 1972). The
 * variables are set in reverse order, and the maxima say exactly what any choice costs if all later
 * ones are the best. So each state is an earlier one with one choice changed, and costs one pass
 * over the buckets.
 */
final class LowestStates {
  /** A listed state, with the variable at one place changed. */
  private record Branch(double logF, long number, int[] parent, int place, int state) {}

  private final Bucket[] buckets;
  private final int[] states;
  private final int wanted;
  private final double[] logs;
  private final Consumer<int[]> reader;
  private final TreeSet<Branch> branches =
      new TreeSet<>(
          Comparator.comparingDouble((Branch branch) -> -branch.logF)
              .thenComparingLong(Branch::number));

  /** The log f of the best states so far, over all values of the cutset, with the worst on top. */
  private final DoubleHeapPriorityQueue listed = new DoubleHeapPriorityQueue();

  private long made;

  /** The reader is given the values of every state that may be among so many best. */
  LowestStates(
      Bucket[] buckets, int[] states, int wanted, double[] scratch, Consumer<int[]> reader) {
    this.buckets = buckets;
    this.states = states;
    this.wanted = wanted;
    this.reader = reader;
    logs = scratch;
  }

  /** Lists those with the cutset's present values, whose best has this log f. */
  void list(int[] cutsetValues, double top, Deadline deadline) {
    branches.clear();
    branches.add(new Branch(top, made++, cutsetValues, buckets.length, 0));
    while (!branches.isEmpty() && isWanted(branches.first().logF)) {

      Branch branch = branches.first();
      branches.remove(branch);
      listed.enqueue(branch.logF);
      if (listed.size() > wanted) {
        listed.dequeueDouble();
      }
      reader.accept(complete(branch));
      deadline.check();
    }
  }

  private boolean isWanted(double logF) {
    return logF > (listed.size() < wanted ? Double.NEGATIVE_INFINITY : listed.firstDouble());
  }

  private int[] complete(Branch branch) {
    int[] values = branch.parent.clone();
    if (branch.place < buckets.length) {
      values[buckets[branch.place].variable] = branch.state;
    }
    for (int place = branch.place - 1; place >= 0; place--) {
      int variable = buckets[place].variable;
      buckets[place].setLikeliest(values, logs);
      for (int state = 0; state < states[variable]; state++) {
        double logF = branch.logF + (logs[state] - logs[values[variable]]);
        if (state != values[variable] && isWanted(logF)) {
          branches.add(new Branch(logF, made++, values, place, state));
          if (branches.size() > wanted) {
            branches.pollLast();
          }
        }
      }
    }
    return values;
  }
}
