package org.sojourn.own;

/**
 * What a move does to a sum of terms. The terms that are −∞ are counted apart from the others, so
 * they can come and go without harming the sum. One thread owns it.
 */
public final class Change {
  /** The rise in the sum of the finite terms. */
  public double gain;

  /**
   * The rise in the number of terms that are −∞. One that is known to be far from finite counts for
   * more.
   */
  public long zeros;

  /** NaN or +∞ if some term became that, and otherwise 0. */
  public double fault;

  public void clear() {
    gain = 0;
    zeros = 0;
    fault = 0;
  }

  /** Takes a term's value before and after the move. */
  public void replace(double before, double after) {
    double rise = after - before;
    if (Math.abs(rise) <= Double.MAX_VALUE) {
      gain += rise;
    } else {
      replaceInfinite(before, after);
    }
  }

  private void replaceInfinite(double before, double after) {
    if (before == Double.NEGATIVE_INFINITY) {
      zeros--;
    } else {
      gain -= before;
    }
    if (after == Double.NEGATIVE_INFINITY) {
      zeros++;
    } else if (after < Double.POSITIVE_INFINITY) {
      gain += after;
    } else {
      fault += after;
    }
  }
}
