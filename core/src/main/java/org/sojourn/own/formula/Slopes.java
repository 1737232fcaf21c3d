package org.sojourn.own.formula;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;

/** Writes a linear node as its value at zero plus a slope for each count. One thread owns it. */
public final class Slopes {
  /** The components that a node depends on, and its slope in each. */
  public record Form(int[] components, double[] slopes) {}

  private final Structure structure;
  private final IntHeapPriorityQueue waiting = new IntHeapPriorityQueue((a, b) -> b - a);
  private final boolean[] waits;
  private final double[] weights;
  private long work;

  public Slopes(Structure structure) {
    this.structure = structure;
    waits = new boolean[structure.formula.size];
    weights = new double[structure.formula.size];
  }

  public Form of(int linearNode) {
    Formula formula = structure.formula;
    IntArrayList components = new IntArrayList();
    DoubleArrayList slopes = new DoubleArrayList();
    add(linearNode, 1);
    while (!waiting.isEmpty()) {
      int node = waiting.dequeueInt();
      double weight = weights[node];
      waits[node] = false;
      weights[node] = 0;
      if (node < formula.variables) {
        components.add(structure.box.componentOf[node]);
        slopes.add(weight);
      } else if (structure.isOfOneBit(node)) {
        add(structure.source[node], weight * (structure.atOne[node] - structure.atZero[node]));
      } else {
        for (int k = 0; k < formula.starts[node + 1] - formula.starts[node]; k++) {
          add(formula.input(node, k), weight * structure.slope(node, k));
        }
      }
    }
    return new Form(components.toIntArray(), slopes.toDoubleArray());
  }

  private void add(int node, double weight) {
    work++;
    if (!structure.fixed[node] && Math.abs(weight) > 0) {
      weights[node] += weight;
      if (!waits[node]) {
        waits[node] = true;
        waiting.enqueue(node);
      }
    }
  }

  /** The inputs that it has looked at so far. */
  public long work() {
    return work;
  }
}
