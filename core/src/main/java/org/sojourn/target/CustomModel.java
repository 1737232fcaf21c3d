package org.sojourn.target;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.Internal;
import org.sojourn.density.Checks;
import org.sojourn.own.BlackBox;
import org.sojourn.own.Box;
import org.sojourn.own.LogP;
import org.sojourn.own.Move;
import org.sojourn.own.formula.Formula;
import org.sojourn.own.moves.Equality;
import org.sojourn.own.terms.Traced;

/**
 * Builds a model of your own from its ordinary log probability. Nothing is divided by a factorial,
 * the bounds may be negative, and any state may be forbidden. Results give −log p as the energy.
 *
 * <pre>{@code
 * Target poisson = new CustomModel(1, 0, CustomModel.UNBOUNDED)
 *     .target(y -> y[0] * Math.log(3) - logFactorial(y[0]));
 * }</pre>
 */
public final class CustomModel {
  /** The upper bound of a variable that has none. */
  public static final int UNBOUNDED = Box.UNBOUNDED;

  private final Box box;
  private final List<Equality> equalities = new ArrayList<>();
  private final List<Move> moves = new ArrayList<>();
  private int @Nullable [] start;

  /** Variables that all lie from {@code low} to {@code high}, both included. */
  public CustomModel(int size, int low, int high) {
    this(filled(size, low), filled(size, high));
  }

  /** Variables that each have bounds of their own. */
  public CustomModel(int[] low, int[] high) {
    Checks.size(low.length, Target.MAX_VARIABLES);
    if (high.length != low.length) {
      throw new InputException(
          "there are %d upper bounds for %d lower ones", high.length, low.length);
    }
    box = new Box(low.clone(), high.clone());
  }

  private static int[] filled(int size, int value) {
    Checks.size(size, Target.MAX_VARIABLES);
    return IntStream.range(0, size).map(any -> value).toArray();
  }

  /**
   * The first chain starts at this state, which must be allowed. Without it, Sojourn looks for one.
   */
  public CustomModel start(int... values) {
    start = whole("the start", values).clone();
    return this;
  }

  /** Keeps the sum of each variable times its coefficient at this total, in every draw. */
  public CustomModel addEquality(int[] coefficients, long total) {
    return addEquality(Equality.of(whole("an equality", coefficients), total));
  }

  /** The same with its variables listed, each once. */
  @Internal
  public CustomModel addEquality(Equality equality) {
    equalities.add(equality);
    return this;
  }

  /**
   * Adds a direction in which chains may move: a step for each variable. It must keep the
   * equalities.
   */
  public CustomModel addMove(int... steps) {
    return addMove(Move.of(whole("a move", steps)));
  }

  /** The same with its variables listed, each once. */
  @Internal
  public CustomModel addMove(Move move) {
    moves.add(move);
    return this;
  }

  private int[] whole(String name, int[] values) {
    if (values.length != box.low.length) {
      throw new InputException(
          "%s has %d values for %d variables", name, values.length, box.low.length);
    }
    return values;
  }

  /**
   * The distribution ∝ exp(logP). Several threads call the function at once, each with an array of
   * its own, and only at states that keep the bounds and the equalities. Negative infinity forbids
   * a state, and NaN is an error.
   */
  public Target target(ToDoubleFunction<int[]> logP) {
    return target(logP, 30 + 5.0 * box.low.length);
  }

  /** The same for a function whose calls take about so many nanoseconds. */
  @Internal
  public Target target(ToDoubleFunction<int[]> logP, double cost) {
    return define((bounds, counts) -> new BlackBox(bounds, logP, cost));
  }

  /** The same for a node of a formula. */
  @Internal
  public Target target(Formula formula, int output) {
    return define((bounds, counts) -> new Traced(formula, output, bounds));
  }

  /**
   * The same for a function that follows each change. The factory makes a tracker that stands at a
   * state, and Sojourn then changes that array in place. It is called for each chain, and again
   * from time to time, so that rounding in a tracker's sums cannot build up.
   */
  public Target tracked(Function<int[], Tracker> factory) {
    return define((bounds, counts) -> new Tracked(bounds, factory, counts));
  }

  private Target define(BiFunction<Box, int[], LogP> logP) {
    requireMovesToKeepEqualities();
    if (start != null) {
      requireAllowed(start);
    }
    OwnModel model =
        OwnModel.of(
            box,
            List.copyOf(equalities),
            List.copyOf(moves),
            start == null ? new int[box.low.length] : start,
            logP);
    Target target = model.target();
    if (start != null && !target.density().allows(model.wanted())) {
      throw new InputException("the start is not allowed: its log probability is minus infinity");
    }
    return target;
  }

  private void requireMovesToKeepEqualities() {
    int[] steps = new int[box.low.length];
    for (int number = 0; number < moves.size(); number++) {
      Move move = moves.get(number);
      if (move.size == 0
          || Arrays.stream(move.steps).anyMatch(step -> Math.abs((long) step) > Box.LIMIT)) {
        throw new InputException(
            "move %d must have a step that is not zero, and none past 1e9", number);
      }
      move.apply(steps, 1);
      for (int row = 0; row < equalities.size(); row++) {
        if (equalities.get(row).excess(steps) != -equalities.get(row).total()) {
          throw new InputException("move %d does not keep equality %d", number, row);
        }
      }
      move.apply(steps, -1);
    }
  }

  private void requireAllowed(int[] values) {
    int outside = Arrays.mismatch(values, box.values(box.nearest(values)));
    if (outside >= 0) {
      throw new InputException(
          "the start gives '%d' the value %d, which is outside its bounds",
          outside, values[outside]);
    }
    for (int row = 0; row < equalities.size(); row++) {
      if (equalities.get(row).excess(values) != 0) {
        throw new InputException("the start does not keep equality %d", row);
      }
    }
  }
}
