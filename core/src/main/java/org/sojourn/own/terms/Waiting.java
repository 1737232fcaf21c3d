package org.sojourn.own.terms;

import java.util.ArrayList;
import java.util.List;

/**
 * Nodes that wait to be worked out, lowest first: a tree of bit sets. It does not allocate; one
 * thread owns it.
 */
final class Waiting {
  /** A bit of one level says whether a word of the level before has any bit. */
  private final long[][] levels;

  Waiting(int size) {
    List<long[]> built = new ArrayList<>();
    int words = size;
    do {
      words = (words + 63) >> 6;
      built.add(new long[words]);
    } while (words > 1);
    levels = built.toArray(long[][]::new);
  }

  void add(int node) {
    int bit = node;
    for (long[] level : levels) {
      long before = level[bit >> 6];
      level[bit >> 6] = before | 1L << bit;
      if (before != 0) {
        return;
      }
      bit >>= 6;
    }
  }

  boolean isEmpty() {
    return levels[levels.length - 1][0] == 0;
  }

  int removeLowest() {
    int node = 0;
    for (int k = levels.length - 1; k >= 0; k--) {
      node = node << 6 | Long.numberOfTrailingZeros(levels[k][node]);
    }
    int bit = node;
    for (long[] level : levels) {
      level[bit >> 6] &= ~(1L << bit);
      if (level[bit >> 6] != 0) {
        break;
      }
      bit >>= 6;
    }
    return node;
  }
}
