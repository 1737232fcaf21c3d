package org.sojourn.sampler.packed;

import static org.sojourn.kernel.bits.Words.FIRST;
import static org.sojourn.kernel.bits.Words.ROW;

import java.util.Arrays;
import org.sojourn.kernel.bits.Words;

/**
 * Up to {@link Words#BLOCK} sites that count their unsatisfied bonds together. A bond is the index
 * of the word that satisfies it: a neighbour's spins, or their opposites. It is immutable and
 * shared.
 *
 * @param first the index of the first site's spins; the others follow
 * @param sites a multiple of {@link Words#STRIP}
 * @param bonds how many each site has, after padding
 * @param passes for each pass, its four or six bonds of each site in turn
 */
record BondBlock(int first, int sites, int bonds, int[][] passes) {
  /** Pads each list with its own site, a bond that is always satisfied. */
  static BondBlock of(int first, int bonds, int[][] lists) {
    int head = bonds % 4 == 1 || bonds % 4 == 2 ? (bonds > 4 ? 6 : 4) : 4;
    int[][] passes = new int[1 + Math.max(0, bonds - head + 3) / 4][];
    for (int pass = 0, from = 0; pass < passes.length; pass++) {
      int width = pass == 0 ? head : 4;
      passes[pass] = new int[width * lists.length];
      for (int k = 0; k < passes[pass].length; k++) {
        int[] list = lists[k / width];
        passes[pass][k] =
            from + k % width < list.length ? list[from + k % width] : first + k / width;
      }
      from += width;
    }
    return new BondBlock(first, lists.length, bonds, passes);
  }

  int planeCount() {
    return Math.max(3, Integer.SIZE - Integer.numberOfLeadingZeros(bonds));
  }

  /** Fills the planes with the binary digits of each walker's count. */
  void countUnsatisfied(Words words) {
    words.planeCount = planeCount();
    if (passes[0].length == 4 * sites) {
      countFour(words.state, words.planes, passes[0]);
    } else {
      countSix(words.state, words.planes, passes[0]);
    }
    for (int plane = 3; plane < words.planeCount; plane++) {
      Arrays.fill(words.planes, FIRST + plane * ROW, FIRST + plane * ROW + sites, 0);
    }
    for (int pass = 1; pass < passes.length; pass++) {
      addFour(
          words.state,
          words.planes,
          passes[pass],
          Integer.SIZE - Integer.numberOfLeadingZeros(Math.min(bonds, 4 * pass + 6)));
    }
  }

  private void countFour(long[] state, long[] planes, int[] others) {
    for (int i = 0; i < sites; i++) {
      long own = state[first + i];
      long a = state[others[4 * i]];
      long b = state[others[4 * i + 1]];
      long c = state[others[4 * i + 2]];
      long d = state[others[4 * i + 3]];
      // The parities of pairs do not depend on the site's own spin.
      long ab = a ^ b;
      long cd = c ^ d;
      long bothAb = (a ^ own) & ~ab;
      long bothCd = (c ^ own) & ~cd;
      planes[FIRST + i] = ab ^ cd;
      planes[FIRST + ROW + i] = (bothAb ^ bothCd) | (ab & cd);
      planes[FIRST + 2 * ROW + i] = bothAb & bothCd;
    }
  }

  private void countSix(long[] state, long[] planes, int[] others) {
    for (int i = 0; i < sites; i++) {
      long own = state[first + i];
      long a = state[others[6 * i]];
      long b = state[others[6 * i + 1]];
      long c = state[others[6 * i + 2]];
      long ab = a ^ b;
      long low = ab ^ c;
      long high = a ^ (ab & (a ^ c)) ^ own;
      long d = state[others[6 * i + 3]];
      long e = state[others[6 * i + 4]];
      long f = state[others[6 * i + 5]];
      long de = d ^ e;
      long ones = de ^ f ^ low;
      long otherHigh = d ^ (de & (d ^ f)) ^ own;
      long carry = (low ^ own) & ~ones;
      long either = high ^ otherHigh;
      planes[FIRST + i] = ones;
      planes[FIRST + ROW + i] = either ^ carry;
      planes[FIRST + 2 * ROW + i] = (high & otherHigh) | (either & carry);
    }
  }

  /**
   * Two full adders take the bonds into the ones, a third takes their carries into the twos, and
   * its carry ripples on.
   */
  private void addFour(long[] state, long[] planes, int[] others, int digits) {
    for (int i = 0; i < sites; i++) {
      long own = state[first + i];
      long ones = planes[FIRST + i];
      long a = state[others[4 * i]];
      long ab = a ^ state[others[4 * i + 1]];
      long low = (ab & ones) | ((a ^ own) & ~ab);
      ones ^= ab;
      long c = state[others[4 * i + 2]];
      long cd = c ^ state[others[4 * i + 3]];
      long high = (cd & ones) | ((c ^ own) & ~cd);
      long twos = planes[FIRST + ROW + i];
      long carry = (low & high) | ((low ^ high) & twos);
      planes[FIRST + i] = ones ^ cd;
      planes[FIRST + ROW + i] = twos ^ low ^ high;
      for (int at = FIRST + 2 * ROW + i; at < FIRST + digits * ROW; at += ROW) {
        long digit = planes[at];
        planes[at] = digit ^ carry;
        carry &= digit;
      }
    }
  }
}
