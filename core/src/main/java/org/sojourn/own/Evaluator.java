package org.sojourn.own;

import java.util.Arrays;

/**
 * One chain's view of a log probability, which weighs a move before it is made. Weighing and making
 * moves does not allocate; one thread owns it.
 */
public abstract class Evaluator {
  /** The sum is worked out afresh once rounding may have cost it this many of its last digits. */
  private static final double MOST_WEAR = 0x1p22;

  /** Where it stands. Only this class changes them. */
  public final int[] counts;

  /** What the last move that was weighed would do. */
  public final Change change = new Change();

  protected final Box box;
  private double sum;
  private long zeros;

  /** The sizes of all that has been added to the sum, which bound its rounding. */
  private double wear;

  protected Evaluator(Box box) {
    this.box = box;
    counts = new int[box.size()];
  }

  /** Adds every term at the counts to a change, as if each had been 0. */
  protected abstract void evaluate(Change total);

  /** Adds what a multiple of a move would do to a change. */
  protected abstract void weigh(Move move, int times, Change result);

  /** Follows the move that was weighed last. The counts have already changed. */
  protected abstract void keep(Move move, int times);

  /** Lists the components whose ratios depend on this one, its own included. Returns how many. */
  public int touched(int component, int[] list) {
    Arrays.setAll(list, c -> c);
    return counts.length;
  }

  /** Goes to these counts, and works everything out afresh. */
  public final void reset(int[] to) {
    System.arraycopy(to, 0, counts, 0, counts.length);
    change.clear();
    evaluate(change);
    if (change.fault != 0) {
      throw box.undefinedAt(counts, change.fault);
    }
    sum = change.gain;
    zeros = change.zeros;
    wear = 0;
  }

  /** Fills in the {@link #change} for a multiple of a move, which must stay within the bounds. */
  public final void propose(Move move, int times) {
    change.clear();
    weigh(move, times, change);
    if (change.fault != 0) {
      int[] there = counts.clone();
      move.apply(there, times);
      throw box.undefinedAt(there, change.fault);
    }
  }

  /** Makes the move that was proposed last. */
  public final void accept(Move move, int times) {
    move.apply(counts, times);
    keep(move, times);
    wear += Math.abs(sum) + Math.abs(change.gain);
    sum += change.gain;
    zeros += change.zeros;
    if (wear > MOST_WEAR * (1 + Math.abs(sum))) {
      reset(counts);
    }
  }

  /** The sum of the terms that are finite, which is the log probability if all are. */
  public final double sum() {
    return sum;
  }

  /** The number of terms that are −∞, counted as in {@link Change#zeros}. */
  public final long zeros() {
    return zeros;
  }

  /** The log probability. */
  public final double logP() {
    return zeros > 0 ? Double.NEGATIVE_INFINITY : sum;
  }
}
