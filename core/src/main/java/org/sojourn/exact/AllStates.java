package org.sojourn.exact;

import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.InputException;
import org.sojourn.density.Density;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernels;

/**
 * Visits every allowed state of a small binary density, for those that elimination cannot take. One
 * thread owns it.
 */
public final class AllStates {
  private static final int VISITS_BETWEEN_LOOKS = 64;

  private final State state;
  private final int[] counts;
  private final @Nullable ToDoubleFunction<int[]> formula;
  private final ObjDoubleConsumer<int[]> reader;
  private final Deadline deadline;
  private long visits;

  private AllStates(
      State state,
      @Nullable ToDoubleFunction<int[]> formula,
      ObjDoubleConsumer<int[]> reader,
      Deadline deadline) {
    this.state = state;
    this.formula = formula;
    counts = state.counts();
    this.reader = reader;
    this.deadline = deadline;
  }

  /** Whether the visit takes at most this many rough nanoseconds. */
  public static boolean fits(Density density, double work) {
    return density.isBinary()
        && density.isDownwardClosed()
        && Math.pow(2, density.dimension()) * density.visitCost() <= work;
  }

  /** Gives the reader each state's counts, which it must not change, and its −log f. */
  public static void visit(Density density, ObjDoubleConsumer<int[]> reader, Deadline deadline) {
    State state = density.newState(Kernels.scalar(), new int[density.dimension()]);
    new AllStates(state, density.formula(), reader, deadline).visitFrom(0, state.energy());
  }

  /** The same by moving the caller's state, which must be at zero. */
  public static void visit(State state, ObjDoubleConsumer<int[]> reader) {
    new AllStates(state, null, reader, Deadline.none()).visitFrom(0, state.energy());
  }

  /** The energy is handed down and never taken back, so its rounding does not build up. */
  private void visitFrom(int first, double energy) {
    if (energy < Double.POSITIVE_INFINITY) {
      reader.accept(counts, energy);
    }
    if (++visits % VISITS_BETWEEN_LOOKS == 0) {
      deadline.check();
    }
    for (int i = first; i < counts.length; i++) {
      if (formula != null) {
        // A user's formula is asked about every state, since its support may have holes.
        counts[i] = 1;
        visitFrom(i + 1, energyBy(formula));
        counts[i] = 0;
        continue;
      }
      double gain = state.logRatio(i, 0);
      if (gain > Double.NEGATIVE_INFINITY) {
        state.change(i, 1);
        visitFrom(i + 1, energy - gain);
        state.change(i, -1);
      }
    }
  }

  private double energyBy(ToDoubleFunction<int[]> logF) {
    double value = logF.applyAsDouble(counts);
    if (!(value < Double.POSITIVE_INFINITY)) {
      throw new InputException(
          "log f is %s where the free counts are %s", value, java.util.Arrays.toString(counts));
    }
    return -value;
  }
}
