package org.sojourn.sampler.lanes;

import static java.lang.Float.intBitsToFloat;
import static org.sojourn.kernel.lanes.Lanes.COUNT;

import org.sojourn.kernel.arrays.Branchless;
import org.sojourn.kernel.lanes.Lanes;

/**
 * Gibbs's and Metropolis's rules for one count, in doubles and with no branch. Both kernels use
 * them.
 */
final class CountRules {
  private CountRules() {}

  static void gibbs(Lanes lanes, int from, int to) {
    for (int first = from; first < from + COUNT; first++) {
      // Half a draw from either end, so that both tails keep their digits.
      double half = intBitsToFloat(lanes.draws[first]) / 2.0;
      double u =
          Branchless.choose(
              Branchless.below(intBitsToFloat(lanes.draws[first + COUNT]), 0.5), half, 1 - half);
      int depth = (to - from) / COUNT;
      double weight = 1;
      double total = 1;
      for (int count = depth; count > 0; count--) {
        weight *= count * (double) intBitsToFloat(lanes.waits[first + (count - 1) * COUNT]);
        total += weight;
      }
      weight = 1;
      double above = 0;
      for (int count = depth; count > 0; count--) {
        int at = first + (count - 1) * COUNT;
        above += weight;
        weight *= count * (double) intBitsToFloat(lanes.waits[at]);
        lanes.draws[at] = Branchless.below(u * total, above) << 31;
      }
    }
  }

  static void metropolis(Lanes lanes, int from, int to) {
    int depth = (to - from) / COUNT;
    for (int first = from; first < from + COUNT; first++) {
      int count = 0;
      for (int at = first; at < to; at += COUNT) {
        count += lanes.state[lanes.offset + at] >>> 31;
      }
      int down = Branchless.below(intBitsToFloat(lanes.draws[first + COUNT]), 0.5);
      // A step past either end changes no row.
      int lower = Math.max(0, Math.min(depth - 1, count - down));
      double against = (lower + 1.0) * intBitsToFloat(lanes.waits[first + lower * COUNT]);
      count +=
          (1 - 2 * down)
              * Branchless.below(
                  intBitsToFloat(lanes.draws[first]) * Branchless.choose(down, 1, against),
                  Branchless.choose(down, against, 1));
      for (int row = 0; row < depth; row++) {
        lanes.draws[first + row * COUNT] = (row - count) >> 31 << 31;
      }
    }
  }
}
