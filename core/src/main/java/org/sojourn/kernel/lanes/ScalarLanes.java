package org.sojourn.kernel.lanes;

import static java.lang.Float.floatToRawIntBits;
import static java.lang.Float.intBitsToFloat;
import static org.sojourn.kernel.lanes.Lanes.COUNT;
import static org.sojourn.kernel.lanes.Lanes.FIRST;
import static org.sojourn.kernel.lanes.Lanes.ONE;
import static org.sojourn.kernel.lanes.Lanes.SIGN;

import org.jspecify.annotations.Nullable;

/** The {@link LaneKernel} in plain Java, which defines what each pass does. */
final class ScalarLanes implements LaneKernel {

  private final Pass uniforms = ScalarLanes::uniforms;
  private final Pass exponentials = ScalarLanes::exponentials;
  private final Pass sumFields = ScalarLanes::sumFields;
  private final Pass waits = ScalarLanes::waits;
  private final Pass scan = ScalarLanes::scan;
  private final Pass gibbs = ScalarLanes::gibbs;
  private final Pass metropolis = ScalarLanes::metropolis;
  private final Pass scanCounts = ScalarLanes::scanCounts;
  private final Pass sortPoints = ScalarLanes::sortPoints;
  private final Pass commit = ScalarLanes::commit;
  private final Pass push = ScalarDense::push;
  private final Pass thresholds = ScalarDense::thresholds;
  private final Pass decideInTurn = ScalarDense::decideInTurn;
  private final Pass agree = ScalarDense::agree;
  private final Pass spread = ScalarDense::spread;
  private final Fold count = ScalarLanes::count;
  private final Fold remember = ScalarLanes::remember;

  @Override
  public Pass uniforms() {
    return uniforms;
  }

  @Override
  public Pass exponentials() {
    return exponentials;
  }

  @Override
  public Pass sumFields() {
    return sumFields;
  }

  @Override
  public Pass waits() {
    return waits;
  }

  @Override
  public Pass scan() {
    return scan;
  }

  @Override
  public Pass gibbs() {
    return gibbs;
  }

  @Override
  public Pass metropolis() {
    return metropolis;
  }

  @Override
  public Pass scanCounts() {
    return scanCounts;
  }

  @Override
  public Pass sortPoints() {
    return sortPoints;
  }

  @Override
  public Pass commit() {
    return commit;
  }

  @Override
  public @Nullable Pass sumDense() {
    return null;
  }

  @Override
  public Pass push() {
    return push;
  }

  @Override
  public Pass thresholds() {
    return thresholds;
  }

  @Override
  public Pass decideInTurn() {
    return decideInTurn;
  }

  @Override
  public Pass agree() {
    return agree;
  }

  @Override
  public Pass spread() {
    return spread;
  }

  @Override
  public Fold count() {
    return count;
  }

  @Override
  public Fold remember() {
    return remember;
  }

  /** Blackman and Vigna's xoshiro128++. */
  private static void uniforms(Lanes lanes, int from, int to) {
    int[] streams = lanes.streams;
    for (int lane = FIRST; lane < FIRST + COUNT; lane++) {
      int a = streams[lane];
      int b = streams[lane + COUNT];
      int c = streams[lane + 2 * COUNT];
      int d = streams[lane + 3 * COUNT];
      for (int i = from + lane - FIRST; i < to; i += COUNT) {
        lanes.draws[i] =
            floatToRawIntBits(
                (float) ((Integer.rotateLeft(a + d, 7) + a) >>> 1) * 0x1p-31f + 0x1p-32f);
        int shifted = b << 9;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = Integer.rotateLeft(d, 11);
      }
      streams[lane] = a;
      streams[lane + COUNT] = b;
      streams[lane + 2 * COUNT] = c;
      streams[lane + 3 * COUNT] = d;
    }
  }

  /** With 1 − u = m·2^k, log m is 2 artanh s. The last term restores what rounding 1 − u lost. */
  private static void exponentials(Lanes lanes, int from, int to) {
    for (int i = from; i < to; i++) {
      float u = intBitsToFloat(lanes.draws[i]);
      float rest = 1 - u;
      int shifted = floatToRawIntBits(rest) - Series.ROOT_HALF;
      float m = intBitsToFloat((shifted & Series.FRACTION) + Series.ROOT_HALF);
      float s = (1 - m) / (m + 1);
      float z = s * s;
      float series = (((z * (2f / 9) + 2f / 7) * z + 2f / 5) * z + 2f / 3) * z + 2;
      lanes.draws[i] =
          floatToRawIntBits(
              (series * s - (float) (shifted >> 23) * Series.LOG_TWO) + (u - (1 - rest)));
    }
  }

  private static void sumFields(Lanes lanes, int from, int to) {
    int[] quads = lanes.quads;
    int[] state = lanes.state;
    int[] fields = lanes.fields;
    for (int at = from, q = 0; at < to; at += COUNT, q += Lanes.QUAD) {
      for (int lane = 0; lane < COUNT; lane++) {
        fields[at + lane] =
            (fields[at + lane] & lanes.keep)
                + quads[q]
                + (state[quads[q + 1] + lane] >> 31 & quads[q + 2])
                + (state[quads[q + 3] + lane] >> 31 & quads[q + 4])
                + (state[quads[q + 5] + lane] >> 31 & quads[q + 6])
                + (state[quads[q + 7] + lane] >> 31 & quads[q + 8]);
      }
    }
  }

  private static void waits(Lanes lanes, int from, int to) {
    for (int i = from; i < to; i++) {
      int bits =
          floatToRawIntBits(
              (float) lanes.fields[i]
                  * intBitsToFloat(lanes.scales[FIRST + ((i - FIRST) & (COUNT - 1))]));
      lanes.waits[i] = Math.min(bits & ~SIGN, Series.LARGEST_POWER) | (bits & SIGN);
    }
    // Apart, since a conversion waits for its register's last value, and would chain the series.
    for (int i = from; i < to; i++) {
      float power = intBitsToFloat(lanes.waits[i]);
      float rounded = power + Series.ROUNDER;
      float f = power - (rounded - Series.ROUNDER);
      float z = f * f;
      float sum =
          (((z * Series.E6 + Series.E4) * z + Series.E2) * z
                  + ((z * Series.E5 + Series.E3) * z + Series.E1) * f)
              + 1;
      lanes.waits[i] = floatToRawIntBits(sum) + (floatToRawIntBits(rounded) << 23);
    }
  }

  /**
   * The part of the slot after a row's point, or all of it. The shift makes a mask of all ones
   * where there is a point, and a ^ ((a ^ b) & mask) then chooses b, which is the state without its
   * sign.
   */
  static float room(int state) {
    return intBitsToFloat(ONE ^ ((state ^ (ONE | SIGN)) & (state >> 31)));
  }

  /**
   * The new point's room is the old room less the wait. Stored as wait − room, it is negative just
   * when a point came.
   */
  private static void scan(Lanes lanes, int from, int to) {
    for (int i = from; i < to; i++) {
      lanes.draws[i] =
          floatToRawIntBits(
              intBitsToFloat(lanes.draws[i]) * intBitsToFloat(lanes.waits[i])
                  - room(lanes.state[lanes.offset + i]));
    }
  }

  /**
   * With w = 1/r, the less likely value has probability min(1, w)/(1 + w), and the sign of {@code
   * rare} says that it was drawn. Positive floats order as their bits do, so an integer minimum
   * serves, and the sign of the integer w − 1 says that the likely value is 1.
   */
  private static void gibbs(Lanes lanes, int from, int to) {
    for (int i = from; i < to; i++) {
      float wait = intBitsToFloat(lanes.waits[i]);
      float rare =
          intBitsToFloat(lanes.draws[i]) * (wait + 1)
              - intBitsToFloat(Math.min(lanes.waits[i], ONE));
      lanes.draws[i] = (floatToRawIntBits(rare) ^ (lanes.waits[i] - ONE)) & SIGN;
    }
  }

  /**
   * An empty site flips if u·w &lt; 1, and a full one if u·1 &lt; w. So {@code swap} exchanges w
   * and 1 where the site is full, and the sign of the difference is the flip. {@code tie} is all
   * ones where w is near 1, and doubles u so that half of those flips are refused.
   */
  private static void metropolis(Lanes lanes, int from, int to) {
    for (int i = from; i < to; i++) {
      int state = lanes.state[lanes.offset + i];
      int wait = lanes.waits[i];
      int swap = (wait ^ ONE) & (state >> 31);
      int tie = floatToRawIntBits(Math.abs(intBitsToFloat(wait) - 1) - Series.TIE) >> 31;
      float u = intBitsToFloat(lanes.draws[i]) + intBitsToFloat(lanes.draws[i] & tie);
      lanes.draws[i] =
          (floatToRawIntBits(u * intBitsToFloat(wait ^ swap) - intBitsToFloat(ONE ^ swap)) ^ state)
              & SIGN;
    }
  }

  /** Each arrival spends its hazard over the stretches between departures, at each one's rate. */
  private static void scanCounts(Lanes lanes, int from, int to) {
    for (int first = from; first < from + COUNT; first++) {
      float left = 1;
      for (int arrival = first; arrival < to; arrival += COUNT) {
        float hazard = intBitsToFloat(lanes.draws[arrival]);
        int last = to - COUNT + first - from;
        int old = lanes.offset + last - (arrival - first);
        left = Math.min(left, room(lanes.state[old]));
        for (int row = last; row >= arrival; row -= COUNT) {
          old -= COUNT;
          float stretch = row == arrival ? left : positive(left - room(lanes.state[old]));
          float wait = intBitsToFloat(lanes.waits[row]);
          left -=
              intBitsToFloat(
                  Math.min(floatToRawIntBits(hazard * wait), floatToRawIntBits(stretch)));
          hazard = positive(hazard - stretch / wait);
        }
        lanes.draws[arrival] = floatToRawIntBits(left);
      }
    }
  }

  /** A negative float is also a negative int, and the integer maximum has no case for NaN. */
  private static float positive(float value) {
    return intBitsToFloat(Math.max(0, floatToRawIntBits(value)));
  }

  /**
   * A room that is not zero gets the sign of a point, since the int −room is then negative. As
   * ints, points order by their rooms, and come before an empty row, so a bubble sort needs only
   * minima and maxima.
   */
  private static void sortPoints(Lanes lanes, int from, int to) {
    for (int i = from; i < to; i++) {
      lanes.draws[i] = (lanes.draws[i] | SIGN) & (-lanes.draws[i] >> 31);
    }
    for (int end = to - COUNT; end > from; end -= COUNT) {
      for (int i = from; i < end; i++) {
        int least = Math.min(lanes.draws[i], lanes.draws[i + COUNT]);
        lanes.draws[i + COUNT] = Math.max(lanes.draws[i], lanes.draws[i + COUNT]);
        lanes.draws[i] = least;
      }
    }
  }

  private static void commit(Lanes lanes, int from, int to) {
    for (int lane = 0; lane < COUNT; lane++) {
      int low = 0;
      int high = 0;
      int delta = 0;
      for (int i = from + lane; i < to; i += COUNT) {
        int step = (lanes.state[lanes.offset + i] >> 31) - (lanes.draws[i] >> 31);
        int gain = step * lanes.fields[i];
        lanes.state[lanes.offset + i] = lanes.draws[i];
        low += gain & 0xffff;
        high += gain >> 16;
        delta += step;
      }
      lanes.gains[FIRST + lane] += low;
      lanes.gains[FIRST + COUNT + lane] += high;
      lanes.waits[from + lane] = delta;
    }
  }

  private static void count(int[] state, int[] counters) {
    for (int i = FIRST; i < counters.length; i++) {
      int at = i + ((i - FIRST) & -COUNT);
      counters[i] += (state[at] >>> 31) | (state[at + COUNT] >>> 31) << 16;
    }
  }

  private static void remember(int[] state, int[] histories) {
    for (int i = FIRST; i < histories.length; i++) {
      histories[i] = histories[i] << 1 | state[i] >>> 31;
    }
  }
}
