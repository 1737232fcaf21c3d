package org.sojourn.formats.formula;

import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Json;

/**
 * The program that started this process, and runs those of a user's functions that have no formula.
 */
public final class Host {
  /** Roughly the nanoseconds that a call takes, for a function of a few variables. */
  private static final double CALL_COST = 40_000;

  private static volatile @Nullable IntFunction<ToDoubleFunction<int[]>> functions;

  private Host() {}

  /** From now on, a file may name the host's functions by number. */
  public static void offer(IntFunction<ToDoubleFunction<int[]>> byNumber) {
    functions = byNumber;
  }

  static ToDoubleFunction<int[]> function(Json number) {
    IntFunction<ToDoubleFunction<int[]>> offered = functions;
    if (offered == null) {
      throw new InputException(
          "it calls a function that only the Python program which wrote it can run");
    }
    return offered.apply(number.whole());
  }

  static double cost(int variables) {
    return CALL_COST + 20.0 * variables;
  }
}
