package org.sojourn.kernel.bits;

import static jdk.incubator.vector.LongVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.sojourn.kernel.bits.Words.FIRST;
import static org.sojourn.kernel.bits.Words.REDUCED;
import static org.sojourn.kernel.bits.Words.ROUNDS;
import static org.sojourn.kernel.bits.Words.ROW;
import static org.sojourn.kernel.bits.Words.STRIP;

import java.util.Arrays;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link ScalarWords} on the Vector API, bit for bit, a strip of four sites at a time. */
final class VectorWords implements WordKernel {
  private static final VectorSpecies<Long> LONGS = LongVector.SPECIES_256;

  /**
   * Vectors are cast to this where the compiler cannot see their class. It would otherwise guess
   * from the JDK's own profiles, and once wider vectors of longs have run, it allocates every
   * result.
   */
  private static final Class<? extends LongVector> EXACT = LongVector.zero(LONGS).getClass();

  /** All ones and then all zeros, so that a digit's mask is one load. */
  private static final long[] ABSENT = {-1, -1, -1, -1, 0, 0, 0, 0};

  /**
   * The passes are called through this table, so that none is inlined and each is compiled alone.
   */
  private interface Pass {
    void run(Words words, int end, int number, long[] digits, int first);
  }

  private final Pass[] passes = {
    VectorWords::tossRound, VectorWords::compareAll, VectorWords::acceptAll, VectorWords::commitAll
  };

  private void run(int pass, Words words, int end, int number, long[] digits, int first) {
    passes[pass].run(words, end, number, digits, first);
  }

  @Override
  public void toss(Words words, int end) {
    Arrays.fill(words.unsettled, FIRST, end, -1);
    for (int round = 0; round < ROUNDS; round++) {
      run(0, words, end, round, ABSENT, 0);
    }
  }

  @Override
  public void compare(Words words, int end, int bonds) {
    run(1, words, end, bonds, ABSENT, 0);
  }

  @Override
  public void accept(Words words, int end, int unsatisfied, long[] digits, int first) {
    run(2, words, end, unsatisfied, digits, first);
  }

  @Override
  public void commit(Words words, int end, int spins, int opposites) {
    run(3, words, end, spins, words.state, opposites);
  }

  private static void tossRound(Words words, int end, int round, long[] unused, int none) {
    long[] streams = words.streams;
    long[] unsettled = words.unsettled;
    long[] winners = words.winners;
    int row = round * ROW;
    LongVector a = fromArray(LONGS, streams, FIRST);
    LongVector b = fromArray(LONGS, streams, FIRST + STRIP);
    LongVector c = fromArray(LONGS, streams, FIRST + 2 * STRIP);
    LongVector counter = fromArray(LONGS, streams, FIRST + 3 * STRIP);
    for (int i = FIRST; i < end; i += STRIP) {
      a = EXACT.cast(a);
      b = EXACT.cast(b);
      c = EXACT.cast(c);
      counter = EXACT.cast(counter);
      LongVector bits = a.add(b).add(counter);
      counter = counter.add(1);
      a = b.lanewise(XOR, b.lanewise(LSHR, 11));
      b = c.add(c.lanewise(LSHL, 3));
      c = c.lanewise(LSHL, 24).or(c.lanewise(LSHR, 40)).add(bits);
      LongVector left = fromArray(LONGS, unsettled, i);
      LongVector won = left.and(bits);
      won.intoArray(winners, i + row);
      left.lanewise(XOR, won).intoArray(unsettled, i);
    }
    EXACT.cast(a).intoArray(streams, FIRST);
    EXACT.cast(b).intoArray(streams, FIRST + STRIP);
    EXACT.cast(c).intoArray(streams, FIRST + 2 * STRIP);
    EXACT.cast(counter).intoArray(streams, FIRST + 3 * STRIP);
  }

  /** Most sites have three digits, which are read without a loop. */
  private static void compareAll(Words words, int end, int bonds, long[] masks, int none) {
    long[] planes = words.planes;
    long[] flips = words.flips;
    long[] unsettled = words.unsettled;
    long[] winners = words.winners;
    long even = (bonds & 1) - 1L;
    long first = (bonds >> 1 & 1) - 1L;
    long second = (bonds >> 2 & 1) - 1L;
    long third = (bonds >> 3 & 1) - 1L;
    long cold = ~words.hot;
    int count = words.planeCount;
    for (int i = FIRST; i < end; i += STRIP) {
      LongVector digit = EXACT.cast(fromArray(LONGS, planes, i));
      LongVector above = digit.and(first);
      LongVector equal = digit.lanewise(XOR, first).and(even);
      digit = EXACT.cast(fromArray(LONGS, planes, i + ROW));
      above = digit.and(above).or(digit.or(above).and(second));
      equal = equal.and(digit.lanewise(XOR, second));
      digit = EXACT.cast(fromArray(LONGS, planes, i + 2 * ROW));
      above = digit.and(above).or(digit.or(above).and(third));
      equal = equal.and(digit.lanewise(XOR, third));
      for (int plane = 3; plane < count; plane++) {
        LongVector absent = fromArray(LONGS, masks, STRIP * (bonds >> (plane + 1) & 1));
        digit = EXACT.cast(fromArray(LONGS, planes, i + plane * ROW));
        above = digit.and(EXACT.cast(above)).or(digit.or(EXACT.cast(above)).and(absent));
        equal = EXACT.cast(equal).and(digit.lanewise(XOR, absent));
      }
      above = EXACT.cast(above);
      LongVector notUphill = above.or(EXACT.cast(equal));
      above
          .and(cold)
          .or(notUphill.and(EXACT.cast(fromArray(LONGS, winners, i))))
          .intoArray(flips, i);
      EXACT
          .cast(fromArray(LONGS, unsettled, i))
          .and(notUphill.lanewise(XOR, -1))
          .intoArray(unsettled, i);
    }
  }

  private static void acceptAll(Words words, int end, int unsatisfied, long[] digits, int at) {
    long[] planes = words.planes;
    long[] flips = words.flips;
    long[] winners = words.winners;
    int count = words.planeCount;
    long first = (unsatisfied & 1) - 1L;
    long second = (unsatisfied >> 1 & 1) - 1L;
    long third = (unsatisfied >> 2 & 1) - 1L;
    long digit0 = digits[at];
    long digit1 = digits[at + 1];
    long digit2 = digits[at + 2];
    long digit3 = digits[at + 3];
    long digit4 = digits[at + 4];
    long digit5 = digits[at + 5];
    long digit6 = digits[at + 6];
    long digit7 = digits[at + 7];
    for (int i = FIRST; i < end; i += STRIP) {
      LongVector coins =
          EXACT
              .cast(fromArray(LONGS, winners, i))
              .and(digit0)
              .or(EXACT.cast(fromArray(LONGS, winners, i + ROW)).and(digit1))
              .or(EXACT.cast(fromArray(LONGS, winners, i + 2 * ROW)).and(digit2))
              .or(EXACT.cast(fromArray(LONGS, winners, i + 3 * ROW)).and(digit3))
              .or(EXACT.cast(fromArray(LONGS, winners, i + 4 * ROW)).and(digit4))
              .or(EXACT.cast(fromArray(LONGS, winners, i + 5 * ROW)).and(digit5))
              .or(EXACT.cast(fromArray(LONGS, winners, i + 6 * ROW)).and(digit6))
              .or(EXACT.cast(fromArray(LONGS, winners, i + 7 * ROW)).and(digit7))
              .and(EXACT.cast(fromArray(LONGS, planes, i)).lanewise(XOR, first))
              .and(EXACT.cast(fromArray(LONGS, planes, i + ROW)).lanewise(XOR, second))
              .and(EXACT.cast(fromArray(LONGS, planes, i + 2 * ROW)).lanewise(XOR, third));
      for (int plane = 3; plane < count; plane++) {
        coins =
            EXACT
                .cast(coins)
                .and(
                    EXACT
                        .cast(fromArray(LONGS, planes, i + plane * ROW))
                        .lanewise(
                            XOR, fromArray(LONGS, ABSENT, STRIP * (unsatisfied >> plane & 1))));
      }
      EXACT.cast(coins).or(EXACT.cast(fromArray(LONGS, flips, i))).intoArray(flips, i);
    }
  }

  private static void commitAll(Words words, int end, int spins, long[] state, int opposites) {
    long[] flips = words.flips;
    for (int i = 0; i < end - FIRST; i += STRIP) {
      LongVector next =
          fromArray(LONGS, state, spins + i).lanewise(XOR, fromArray(LONGS, flips, FIRST + i));
      next.intoArray(state, spins + i);
      next.lanewise(XOR, -1).intoArray(state, opposites + i);
    }
  }

  @Override
  public void reduce(long[] input, int from, int count, long[] partial, long[] carries, int to) {
    LongVector ones = fromArray(LONGS, partial, 0);
    LongVector twos = fromArray(LONGS, partial, STRIP);
    LongVector fours = fromArray(LONGS, partial, 2 * STRIP);
    for (int k = 0; k < count / REDUCED; k += STRIP) {
      ones = EXACT.cast(ones);
      twos = EXACT.cast(twos);
      fours = EXACT.cast(fours);
      int at = from + k * REDUCED;
      LongVector x;
      LongVector y;
      LongVector either;
      LongVector low;
      LongVector high;
      LongVector first;
      x = fromArray(LONGS, input, at);
      y = fromArray(LONGS, input, at + STRIP);
      either = x.lanewise(XOR, y);
      low = x.and(y).or(either.and(ones));
      ones = ones.lanewise(XOR, either);
      x = fromArray(LONGS, input, at + 2 * STRIP);
      y = fromArray(LONGS, input, at + 3 * STRIP);
      either = x.lanewise(XOR, y);
      high = x.and(y).or(either.and(ones));
      ones = ones.lanewise(XOR, either);
      x = low;
      y = high;
      either = x.lanewise(XOR, y);
      first = x.and(y).or(either.and(twos));
      twos = twos.lanewise(XOR, either);
      x = fromArray(LONGS, input, at + 4 * STRIP);
      y = fromArray(LONGS, input, at + 5 * STRIP);
      either = x.lanewise(XOR, y);
      low = x.and(y).or(either.and(ones));
      ones = ones.lanewise(XOR, either);
      x = fromArray(LONGS, input, at + 6 * STRIP);
      y = fromArray(LONGS, input, at + 7 * STRIP);
      either = x.lanewise(XOR, y);
      high = x.and(y).or(either.and(ones));
      ones = ones.lanewise(XOR, either);
      x = low;
      y = high;
      either = x.lanewise(XOR, y);
      high = x.and(y).or(either.and(twos));
      twos = twos.lanewise(XOR, either);
      x = first;
      y = high;
      either = x.lanewise(XOR, y);
      high = x.and(y).or(either.and(fours));
      fours = fours.lanewise(XOR, either);
      high.intoArray(carries, to + k);
    }
    EXACT.cast(ones).intoArray(partial, 0);
    EXACT.cast(twos).intoArray(partial, STRIP);
    EXACT.cast(fours).intoArray(partial, 2 * STRIP);
  }
}
