package org.sojourn.kernel.bits;

import static org.sojourn.kernel.bits.Words.FIRST;
import static org.sojourn.kernel.bits.Words.REDUCED;
import static org.sojourn.kernel.bits.Words.ROUNDS;
import static org.sojourn.kernel.bits.Words.ROW;
import static org.sojourn.kernel.bits.Words.STRIP;

/** The {@link WordKernel} in plain Java, which defines what each pass does. */
final class ScalarWords implements WordKernel {
  @Override
  public void toss(Words words, int end) {
    long[] streams = words.streams;
    long[] winners = words.winners;
    for (int at = FIRST; at < FIRST + STRIP; at++) {
      long a = streams[at];
      long b = streams[at + STRIP];
      long c = streams[at + 2 * STRIP];
      long counter = streams[at + 3 * STRIP];
      for (int round = 0; round < ROUNDS; round++) {
        for (int i = at; i < end; i += STRIP) {
          long bits = a + b + counter++;
          a = b ^ b >>> 11;
          b = c + (c << 3);
          c = Long.rotateLeft(c, 24) + bits;
          long left = round == 0 ? -1 : words.unsettled[i];
          winners[i + round * ROW] = left & bits;
          words.unsettled[i] = left & ~bits;
        }
      }
      streams[at] = a;
      streams[at + STRIP] = b;
      streams[at + 2 * STRIP] = c;
      streams[at + 3 * STRIP] = counter;
    }
  }

  /**
   * From the lowest digit up, a count is above a number if this digit is, or if it is equal and the
   * lower ones are above.
   */
  @Override
  public void compare(Words words, int end, int bonds) {
    long even = (bonds & 1) - 1L;
    for (int i = FIRST; i < end; i++) {
      long above = 0;
      long equal = even;
      for (int plane = 0; plane < words.planeCount; plane++) {
        long digit = words.planes[i + plane * ROW];
        long absent = (bonds >> (plane + 1) & 1) - 1L;
        above = (digit & above) | ((digit | above) & absent);
        equal &= digit ^ absent;
      }
      long notUphill = above | equal;
      words.flips[i] = (above & ~words.hot) | (notUphill & words.winners[i]);
      words.unsettled[i] &= ~notUphill;
    }
  }

  @Override
  public void accept(Words words, int end, int unsatisfied, long[] digits, int first) {
    for (int i = FIRST; i < end; i++) {
      long coins = 0;
      for (int round = 0; round < ROUNDS; round++) {
        coins |= words.winners[i + round * ROW] & digits[first + round];
      }
      for (int plane = 0; plane < words.planeCount; plane++) {
        coins &= words.planes[i + plane * ROW] ^ ((unsatisfied >> plane & 1) - 1);
      }
      words.flips[i] |= coins;
    }
  }

  @Override
  public void commit(Words words, int end, int spins, int opposites) {
    for (int i = 0; i < end - FIRST; i++) {
      long next = words.state[spins + i] ^ words.flips[FIRST + i];
      words.state[spins + i] = next;
      words.state[opposites + i] = ~next;
    }
  }

  /**
   * A full adder turns three words of one weight into their sum, and a carry of twice the weight.
   * Seven of them make Harley and Seal's tree.
   */
  @Override
  public void reduce(long[] input, int from, int count, long[] partial, long[] carries, int to) {
    for (int k = 0; k < count / REDUCED; k++) {
      int lane = k % STRIP;
      int at = from + (k - lane) * REDUCED + lane;
      long first =
          add(
              partial,
              STRIP + lane,
              add(partial, lane, input[at], input[at + STRIP]),
              add(partial, lane, input[at + 2 * STRIP], input[at + 3 * STRIP]));
      long second =
          add(
              partial,
              STRIP + lane,
              add(partial, lane, input[at + 4 * STRIP], input[at + 5 * STRIP]),
              add(partial, lane, input[at + 6 * STRIP], input[at + 7 * STRIP]));
      carries[to + k] = add(partial, 2 * STRIP + lane, first, second);
    }
  }

  private static long add(long[] sums, int at, long one, long other) {
    long either = one ^ other;
    long carry = (one & other) | (either & sums[at]);
    sums[at] ^= either;
    return carry;
  }
}
