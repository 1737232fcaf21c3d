package org.sojourn.own.terms;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.sojourn.density.Groups;
import org.sojourn.own.Change;
import org.sojourn.own.Move;
import org.sojourn.own.formula.Ancestors;
import org.sojourn.own.formula.Formula;
import org.sojourn.own.formula.Op;
import org.sojourn.own.formula.Structure;
import org.sojourn.own.formula.Terms;

/**
 * Terms of any shape. A change passes down the graph, and stops wherever a node keeps its value. A
 * long sum moves by the change in its inputs, and is added up afresh before its rounding can
 * matter. It is immutable and shared.
 */
final class Cascade {
  /** A sum with no more inputs than this is added up afresh each time. */
  private static final int SHORT_SUM = 6;

  /** A running sum may lose about this many of its last digits, or as many as it has inputs. */
  private static final int MOST_WEAR = 4096;

  /** Rough nanoseconds for a node, and the components from which a step's cost is estimated. */
  private static final double NODE_COST = 14;

  private static final int SAMPLED = 16;

  private final Structure structure;
  private final Formula formula;

  /** Those that lead to its terms, in order. */
  private final int[] nodes;

  /** By node: its weight as a term, and whether it also stands with the weight 0. */
  private final double[] weights;

  private final boolean[] cancels;

  /** By node, for a running sum: how much wear its size can bear. It is 0 for any other node. */
  private final double[] tolerances;

  /** Node n feeds the nodes from {@code starts[n]}, each with a weight. */
  private final int[] starts;

  private final int[] consumers;
  private final double[] edgeWeights;
  private final boolean finite;

  /** Takes these terms. */
  Cascade(Terms terms, int[] own) {
    structure = terms.structure;
    formula = structure.formula;
    weights = new double[formula.size];
    cancels = new boolean[formula.size];
    for (int term : own) {
      weights[terms.nodes[term]] += terms.weights[term];
      cancels[terms.nodes[term]] |= terms.weights[term] == 0;
    }
    Piece piece = Piece.of(terms, own, Structure.MANY, new Ancestors(formula));
    nodes = piece.nodes();
    finite = piece.isProvedFinite();
    IntArrayList from = new IntArrayList();
    IntArrayList to = new IntArrayList();
    DoubleArrayList factors = new DoubleArrayList();
    tolerances = new double[formula.size];
    // A comparison must not depend on the path, so what feeds one is exact or added up afresh.
    boolean[] fragile = new boolean[formula.size];
    for (int k = nodes.length - 1; k >= 0; k--) {
      int node = nodes[k];
      int length = formula.starts[node + 1] - formula.starts[node];
      if (formula.op(node) == Op.SUM && length > SHORT_SUM) {
        tolerances[node] =
            structure.whole[node]
                ? Double.POSITIVE_INFINITY
                : fragile[node] ? 0 : Math.max(MOST_WEAR, length);
      }
      for (int edge = formula.starts[node]; edge < formula.starts[node + 1]; edge++) {
        int input = formula.inputs[edge];
        boolean isOption = formula.op(node).arity == 0 && edge > formula.starts[node];
        fragile[input] |= fragile[node] || (formula.op(node).jumps() && !isOption);
        if (!structure.fixed[input]) {
          from.add(input);
          to.add(node);
          factors.add(formula.weights[edge]);
        }
      }
    }
    Groups byInput = Groups.of(formula.size, from);
    starts = byInput.starts();
    consumers = Arrays.stream(byInput.items()).map(to::getInt).toArray();
    edgeWeights = Arrays.stream(byInput.items()).mapToDouble(factors::getDouble).toArray();
  }

  boolean isFinite() {
    return finite;
  }

  /** As {@link Tables#cost} and {@link Tables#neighbours}, from a few components. */
  double[] costAndNeighbours() {
    int size = structure.box.size();
    int sampled = Math.min(SAMPLED, size);
    Values trial = new Values();
    Touched touched = new Touched(size);
    double cost = 0;
    double neighbours = 0;
    for (int k = 0; k < sampled; k++) {
      int component = (int) ((long) k * size / sampled);
      int below = trial.listBelow(component);
      trial.unmark(below);
      for (int i = 1; i < below; i++) {
        int node = trial.log[i];
        cost +=
            NODE_COST
                + (tolerances[node] > 0 ? 0 : formula.starts[node + 1] - formula.starts[node]);
      }
      touched.begin(new int[size]);
      trial.touch(component, touched);
      neighbours += touched.end();
    }
    return new double[] {cost * size / sampled, neighbours * size / sampled};
  }

  Part start() {
    return new Values();
  }

  /**
   * One chain's value of every node. A move is weighed in place, and taken back unless it is kept.
   */
  private final class Values implements Part {
    private final double[] values = structure.atZero.clone();

    /** For a running sum: the sizes of all that has been added to it, and what a move will add. */
    private final double[] wear = new double[formula.size];

    private final double[] rises = new double[formula.size];
    private final double[] sizes = new double[formula.size];
    private final Waiting waiting = new Waiting(formula.size);
    private final boolean[] marked = new boolean[formula.size];

    /** The nodes that the last move changed, with what they held before. */
    private final int[] log = new int[nodes.length + formula.variables];

    private final double[] oldValues = new double[log.length];
    private final double[] oldWear = new double[log.length];
    private int logged;
    private final Change own = new Change();

    @Override
    public void evaluate(int[] counts, Change total) {
      logged = 0;
      for (int c = 0; c < counts.length; c++) {
        int variable = structure.box.variableOf[c];
        values[variable] = structure.atZero[variable] + counts[c];
      }
      for (int node : nodes) {
        values[node] = formula.valueOf(node, values);
        wear[node] = 0;
        addTerm(node, 0, values[node], total);
      }
    }

    private void addTerm(int node, double before, double after, Change result) {
      if (weights[node] != 0) {
        result.replace(weights[node] * before, weights[node] * after);
      }
      if (cancels[node]) {
        result.replace(0, 0 * after);
      }
    }

    @Override
    public void weigh(Move move, int times, Change result) {
      pass(move, times, true);
      if (own.fault != 0 || own.zeros != 0) {
        // Rounding in a running sum must not decide whether a state is allowed.
        pass(move, times, false);
      }
      result.gain += own.gain;
      result.zeros += own.zeros;
      result.fault += own.fault;
    }

    private void pass(Move move, int times, boolean mayRun) {
      takeBack();
      own.clear();
      for (int k = 0; k < move.size; k++) {
        int variable = structure.box.variableOf[move.components[k]];
        set(variable, values[variable] + times * move.steps[k], 0);
      }
      while (!waiting.isEmpty()) {
        int node = waiting.removeLowest();
        if (tolerances[node] > 0) {
          updateSum(node, mayRun);
        } else {
          set(node, formula.valueOf(node, values), 0);
        }
      }
    }

    private void updateSum(int node, boolean mayRun) {
      double sum = values[node] + rises[node];
      double worn = wear[node] + sizes[node] + Math.abs(values[node]);
      rises[node] = 0;
      sizes[node] = 0;
      if (tolerances[node] == Double.POSITIVE_INFINITY) {
        set(node, sum, 0);
      } else if (mayRun && worn < tolerances[node] * Math.abs(sum)) {
        set(node, sum, worn);
      } else {
        set(node, formula.valueOf(node, values), 0);
      }
    }

    private void set(int node, double value, double worn) {
      double before = values[node];
      log[logged] = node;
      oldValues[logged] = before;
      oldWear[logged++] = wear[node];
      values[node] = value;
      wear[node] = worn;
      if (value == before) {
        return;
      }
      addTerm(node, before, value, own);
      for (int edge = starts[node]; edge < starts[node + 1]; edge++) {
        int consumer = consumers[edge];
        waiting.add(consumer);
        if (tolerances[consumer] > 0) {
          rises[consumer] += edgeWeights[edge] * (value - before);
          sizes[consumer] += Math.abs(edgeWeights[edge]) * (Math.abs(value) + Math.abs(before));
        }
      }
    }

    private void takeBack() {
      while (logged > 0) {
        int node = log[--logged];
        values[node] = oldValues[logged];
        wear[node] = oldWear[logged];
      }
    }

    @Override
    public void keep(Move move, int times) {
      logged = 0;
    }

    /** Marks a component's variable and the nodes below it, and lists them in the log. */
    private int listBelow(int component) {
      takeBack();
      int count = mark(structure.box.variableOf[component], 0);
      for (int next = 0; next < count; next++) {
        for (int edge = starts[log[next]]; edge < starts[log[next] + 1]; edge++) {
          count = mark(consumers[edge], count);
        }
      }
      return count;
    }

    private int mark(int node, int count) {
      if (marked[node] || structure.fixed[node]) {
        return count;
      }
      marked[node] = true;
      log[count] = node;
      return count + 1;
    }

    private void unmark(int count) {
      for (int k = 0; k < count; k++) {
        marked[log[k]] = false;
      }
    }

    /** A ratio moves if its variable shares a term with this one, so it goes down and then up. */
    @Override
    public void touch(int component, Touched touched) {
      int count = listBelow(component);
      for (int next = 0; next < count; next++) {
        int node = log[next];
        if (node < formula.variables) {
          touched.add(structure.box.componentOf[node]);
        }
        for (int edge = formula.starts[node]; edge < formula.starts[node + 1]; edge++) {
          count = mark(formula.inputs[edge], count);
        }
      }
      unmark(count);
    }
  }
}
