package org.sojourn.density.own;

import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.own.Box;
import org.sojourn.own.Evaluator;
import org.sojourn.own.LogP;
import org.sojourn.own.Move;

/**
 * A wrong list of what a change touches would bias the paper's samplers with no sign, so the lists
 * are spot-checked.
 */
final class TouchCheck {
  /** Rough nanoseconds for the check. */
  private static final double WORK = 1e8;

  private static final int MOST_CHANGES = 2000;

  private TouchCheck() {}

  /** Climbs and falls at random from zero, which must be allowed. */
  static void run(LogP logP, Box box) {
    Evaluator evaluator = logP.evaluator(Kernels.scalar());
    evaluator.reset(new int[box.size()]);
    Randomness random = new Randomness(1, 0);
    int[] touched = new int[box.size()];
    double[] gains = gains(evaluator, box);
    double changes = Math.min(MOST_CHANGES, 4 + WORK / box.size() / (20 + logP.cost()));
    for (int change = 0; change < changes; change++) {
      Move move = new Move(1).only(random.below(box.size()), 1);
      int component = move.components[0];
      int times =
          gains[component] > -random.exponential() - 2 || evaluator.counts[component] == 0 ? 1 : -1;
      if (Double.isFinite(gain(evaluator, box, move, times))) {
        evaluator.accept(move, times);
        double[] after = gains(evaluator, box);
        for (int k = evaluator.touched(component, touched) - 1; k >= 0; k--) {
          gains[touched[k]] = after[touched[k]];
        }
        double rounding = 1e-7 * (1 + Math.abs(evaluator.sum()));
        for (int c = 0; c < gains.length; c++) {
          if (Math.abs(gains[c] - after[c])
              > rounding + 1e-7 * Math.min(Math.abs(gains[c]), Math.abs(after[c]))) {
            throw new InputException(
                "a change of '%d' moves the odds of '%d', which is not among the variables that it"
                    + " is said to touch",
                box.variableOf[component], box.variableOf[c]);
          }
        }
        gains = after;
      }
    }
  }

  private static double[] gains(Evaluator evaluator, Box box) {
    Move move = new Move(1);
    return IntStream.range(0, box.size())
        .mapToDouble(c -> gain(evaluator, box, move.only(c, 1), 1))
        .toArray();
  }

  private static double gain(Evaluator evaluator, Box box, Move move, int times) {
    if (!box.allows(evaluator.counts, move, times)) {
      return Double.NEGATIVE_INFINITY;
    }
    evaluator.propose(move, times);
    return evaluator.change.zeros > 0 ? Double.NEGATIVE_INFINITY : evaluator.change.gain;
  }
}
