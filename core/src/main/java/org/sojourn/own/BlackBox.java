package org.sojourn.own;

import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Factor;
import org.sojourn.kernel.Kernel;

/**
 * A log probability that can only be called, at a whole state.
 *
 * @param function takes every variable's value. It may be called from several threads at once
 * @param cost roughly the nanoseconds that a call takes
 */
public record BlackBox(Box box, ToDoubleFunction<int[]> function, double cost) implements LogP {
  /** Calling it at every state may take about as long as a default run of a slow function. */
  private static final double TABLE_WORK = 2.5e9;

  @Override
  public double neighbours() {
    return box.size();
  }

  @Override
  public @Nullable List<Factor> tables(Predicate<int[]> wanted) {
    int[] all = IntStream.range(0, box.size()).toArray();
    if (box.states(all) > LARGEST_TABLE) {
      return null;
    }
    int[] counts = new int[all.length];
    BitSet called = new BitSet();
    double[] logs = new double[(int) box.states(all)];
    for (int entry = 0; entry < logs.length; entry++, box.next(all, counts)) {
      called.set(entry, wanted.test(counts));
    }
    if (called.cardinality() * cost > TABLE_WORK) {
      return null;
    }
    for (int entry = 0; entry < logs.length; entry++, box.next(all, counts)) {
      logs[entry] =
          called.get(entry) ? function.applyAsDouble(box.values(counts)) : Double.NEGATIVE_INFINITY;
      if (!(logs[entry] < Double.POSITIVE_INFINITY)) {
        throw box.undefinedAt(counts, logs[entry]);
      }
    }
    return List.of(Factor.of(all, box.states(), logs));
  }

  @Override
  public Evaluator evaluator(Kernel kernel) {
    return new Evaluator(box) {
      private int[] values = new int[0];

      /** The function is given a copy, so it may change its argument. */
      private final int[] argument = new int[box.low.length];

      private double here;
      private double there;

      @Override
      protected void evaluate(Change total) {
        values = box.values(counts);
        here = function.applyAsDouble(values.clone());
        total.replace(0, here);
      }

      @Override
      protected void weigh(Move move, int times, Change result) {
        System.arraycopy(values, 0, argument, 0, values.length);
        apply(move, times, argument);
        there = function.applyAsDouble(argument);
        result.replace(here, there);
      }

      @Override
      protected void keep(Move move, int times) {
        apply(move, times, values);
        here = there;
      }

      private void apply(Move move, int times, int[] state) {
        for (int k = 0; k < move.size; k++) {
          state[box.variableOf[move.components[k]]] += times * move.steps[k];
        }
      }
    };
  }
}
