package org.sojourn.kernel.arrays;

import java.util.Arrays;

/**
 * Halves a full table of blocks of time by merging neighbours, so that memory does not grow with a
 * run.
 */
public enum BlockMerge {
  /** Each row holds its own block's sums. */
  SUMS,
  /** Each row holds the totals from the start to its block's end. */
  RUNNING_TOTALS;

  /**
   * Leaves the merged blocks in the first half of the rows, and zeros in the rest. Returns their
   * number.
   */
  public int halve(double[][] rows) {
    int half = rows.length / 2;
    for (int block = 0; block < half; block++) {
      for (int k = 0; k < rows[block].length; k++) {
        rows[block][k] = (this == SUMS ? rows[2 * block][k] : 0) + rows[2 * block + 1][k];
      }
    }
    for (int block = half; block < rows.length; block++) {
      Arrays.fill(rows[block], 0);
    }
    return half;
  }
}
