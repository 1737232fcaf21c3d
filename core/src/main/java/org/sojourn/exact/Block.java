package org.sojourn.exact;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.density.Factor;

/**
 * A set of variables that are drawn together while the others are held, with every place that their
 * elimination reads worked out beforehand. It is immutable and shared.
 */
final class Block {
  /**
   * A table or a message, as a bucket reads it.
   *
   * @param source a table's number, or the complement of the place of the bucket that sent it
   * @param held its variables that are held, with their strides
   * @param offsets where it lies at each entry of the bucket's message, for the variable's first
   *     state
   */
  record Input(int source, int[] held, int[] heldStrides, int stride, int[] offsets) {}

  /**
   * The tables whose first free variable is this one.
   *
   * @param states two or more, since a variable with one state is never freed
   * @param products where its products lie in a mover's room, state by state, as does its message
   */
  record Step(
      int variable,
      int states,
      int[] separator,
      int[] strides,
      int entries,
      Input[] inputs,
      int products,
      int message) {}

  final Step[] steps;
  final int[] held;

  /** The doubles that a mover needs for it. */
  final int room;

  /** Rough nanoseconds for a draw, and the ints that it holds. */
  final double cost;

  final long size;

  Block(Problem problem, EliminationOrder order) {
    held = order.cutset();
    int count = order.variables().length;
    int[] placeOf = order.places();
    int[] parents = order.parents();
    List<IntArrayList> sources = Stream.generate(IntArrayList::new).limit(count + 1L).toList();
    IntStream.range(0, count).forEach(place -> sources.get(parents[place]).add(~place));
    for (int table = 0; table < problem.factors().size(); table++) {
      int first = count;
      for (int v : problem.factors().get(table).scope()) {
        first = Math.min(first, placeOf[v]);
      }
      sources.get(first).add(table);
    }
    steps = new Step[count];
    int used = 0;
    long ints = 0;
    double work = 0;
    for (int place = 0; place < count; place++) {
      int variable = order.variables()[place];
      int states = problem.states()[variable];
      int[] separator = order.separators()[place];
      int[] strides = new int[separator.length];
      int entries = 1;
      for (int k = separator.length - 1; k >= 0; entries *= problem.states()[separator[k--]]) {
        strides[k] = entries;
      }
      Input[] inputs = new Input[sources.get(place).size()];
      steps[place] =
          new Step(
              variable, states, separator, strides, entries, inputs, used, used + states * entries);
      for (int k = 0; k < inputs.length; k++) {
        inputs[k] = input(problem, placeOf, steps[place], sources.get(place).getInt(k));
      }
      used = Math.addExact(used, (states + 1) * entries);
      ints += inputs.length * (entries + 48L);
      work += 60 + states * (inputs.length + 1) * (8 + 0.9 * entries);
    }
    room = used;
    size = ints;
    cost = work;
  }

  private Input input(Problem problem, int[] placeOf, Step step, int source) {
    int[] scope = source < 0 ? steps[~source].separator : problem.factors().get(source).scope();
    int[] strides = source < 0 ? steps[~source].strides : problem.factors().get(source).strides();
    IntArrayList still = new IntArrayList(0);
    IntArrayList stillStrides = new IntArrayList(0);
    for (int k = 0; k < scope.length; k++) {
      if (placeOf[scope[k]] == steps.length) {
        still.add(scope[k]);
        stillStrides.add(strides[k]);
      }
    }
    int[] offsets = new int[step.entries];
    for (int k = step.separator.length - 1; k >= 0; k--) {
      int stride = Factor.strideOf(step.separator[k], scope, strides);
      for (int i = step.strides[k];
          i < step.strides[k] * problem.states()[step.separator[k]];
          i++) {
        offsets[i] = offsets[i - step.strides[k]] + stride;
      }
    }
    return new Input(
        source,
        still.toIntArray(),
        stillStrides.toIntArray(),
        Factor.strideOf(step.variable, scope, strides),
        offsets);
  }
}
