package org.sojourn.sampler.packed;

import static org.sojourn.kernel.bits.Words.FIRST;
import static org.sojourn.kernel.bits.Words.REDUCED;
import static org.sojourn.kernel.bits.Words.ROW;
import static org.sojourn.kernel.bits.Words.STRIP;

import java.util.Arrays;
import org.sojourn.kernel.bits.WordKernel;
import org.sojourn.kernel.bits.Words;

/**
 * Counts each walker's broken bonds with carry-save adders, which add all sixty-four walkers' bits
 * at once. It does not allocate; one thread owns it.
 */
final class BitCounts {
  private static final int GROUP = REDUCED * STRIP;

  private final WordKernel kernel;
  private final BondBlock[] blocks;

  /**
   * For each digit of the sites' counts: its strips of ones, twos and fours, and the eights that
   * they have carried.
   */
  private final long[][] partials;

  private final long[][] carries;
  private final int[] carried;

  /** Word k holds digit k of every walker's total. */
  private final long[] total = new long[Long.SIZE];

  /** The highest digit that a word was added at. */
  private int top;

  BitCounts(WordKernel kernel, BondBlock[] blocks) {
    this.kernel = kernel;
    this.blocks = blocks;
    int planes = Arrays.stream(blocks).mapToInt(BondBlock::planeCount).max().orElse(0);
    partials = new long[planes][3 * STRIP];
    carries = new long[planes][blocks.length * Words.BLOCK / REDUCED + GROUP];
    carried = new int[planes];
  }

  void count(Words words) {
    Arrays.fill(total, 0);
    Arrays.fill(carried, 0);
    for (BondBlock block : blocks) {
      block.countUnsatisfied(words);
      for (int plane = 0; block.bonds() >> plane > 0; plane++) {
        carried[plane] +=
            reduce(words.planes, FIRST + plane * ROW, block.sites(), plane, carried[plane]);
      }
    }
    for (int plane = 0; plane < carried.length; plane++) {
      int count = carried[plane];
      int digit = plane;
      while (true) {
        for (int k = 0; k < 3 * STRIP; k++) {
          add(partials[plane][k], digit + k / STRIP);
        }
        Arrays.fill(partials[plane], 0);
        digit += 3;
        if (count <= GROUP) {
          break;
        }
        count = reduce(carries[plane], 0, count, plane, 0);
      }
      for (int k = 0; k < count; k++) {
        add(carries[plane][k], digit);
      }
    }
  }

  /** Pads the words with zeros to whole groups. Returns how many carries they gave. */
  private int reduce(long[] input, int from, int count, int plane, int to) {
    int padded = (count + GROUP - 1) / GROUP * GROUP;
    Arrays.fill(input, from + count, from + padded, 0);
    kernel.reduce(input, from, padded, partials[plane], carries[plane], to);
    return padded / REDUCED;
  }

  private void add(long word, int digit) {
    long carry = word;
    for (int at = digit; carry != 0; at++) {
      long before = total[at];
      total[at] = before ^ carry;
      carry &= before;
    }
    top = Math.max(top, digit);
  }

  long of(int walker) {
    long count = 0;
    // At most 64 words were added at the top digit or at any lower one, so the total has at most
    // eight more.
    for (int digit = top + 8; digit >= 0; digit--) {
      count = 2 * count + (total[digit] >>> walker & 1);
    }
    return count;
  }
}
