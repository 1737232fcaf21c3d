package org.sojourn.kernel.lanes;

import static java.lang.Float.floatToRawIntBits;
import static java.lang.Float.intBitsToFloat;
import static org.sojourn.kernel.lanes.Lanes.COUNT;
import static org.sojourn.kernel.lanes.Lanes.FIRST;
import static org.sojourn.kernel.lanes.Lanes.SIGN;

/** The passes that only a dense model makes, in plain Java. */
final class ScalarDense {
  private ScalarDense() {}

  static void push(Lanes lanes, int from, int to) {
    int[] later = lanes.within[(from - FIRST) / COUNT];
    for (int lane = 0; lane < COUNT; lane++) {
      int delta = lanes.deltas[from + lane];
      for (int k = 0; delta != 0 && k < later.length; k++) {
        lanes.fields[to + lane + k * COUNT] += delta * later[k];
      }
    }
  }

  /** A point comes if its exponential over r is less than the room. */
  static void thresholds(Lanes lanes, int from, int to) {
    for (int i = from; i < to; i++) {
      int shifted =
          floatToRawIntBits(
                  ScalarLanes.room(lanes.state[lanes.offset + i]) / intBitsToFloat(lanes.draws[i]))
              - Series.ROOT_HALF;
      float m = intBitsToFloat((shifted & Series.FRACTION) + Series.ROOT_HALF);
      float s = (m - 1) / (m + 1);
      float z = s * s;
      lanes.waits[i] =
          floatToRawIntBits(
              (((z * (1f / 7) + 1f / 5) * z + 1f / 3) * z + 1) * s * Series.TWO_OVER_LOG_TWO
                  + (float) (shifted >> 23));
    }
  }

  static void decideInTurn(Lanes lanes, int from, int to) {
    for (int at = from; at < to; at += COUNT) {
      for (int lane = 0; lane < COUNT; lane++) {
        int i = at + lane;
        float excess =
            (float) lanes.fields[i] * intBitsToFloat(lanes.scales[FIRST + lane])
                - intBitsToFloat(lanes.waits[i]);
        lanes.deltas[i] = (lanes.state[lanes.offset + i] >> 31) - (floatToRawIntBits(excess) >> 31);
      }
      push(lanes, at, at + COUNT);
    }
  }

  static void agree(Lanes lanes, int from, int to) {
    for (int i = from; i < to; i++) {
      lanes.draws[i] =
          (lanes.draws[i] & ~SIGN)
              | ((lanes.state[lanes.offset + i] & SIGN) ^ (lanes.deltas[i] << 31));
    }
  }

  /** A column at a time, which the compiler makes vector code of by itself. */
  static void spread(Lanes lanes, int from, int to) {
    int[] sums = lanes.sums[from];
    for (int k = 0; k < to; k++) {
      int[] column = lanes.columns[lanes.firstColumn + (lanes.moved[k] & 0xff)];
      int multiple = lanes.moved[k] >> 8;
      for (int i = FIRST; i < sums.length; i++) {
        sums[i] += multiple * column[i];
      }
    }
  }
}
