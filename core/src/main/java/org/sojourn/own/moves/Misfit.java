package org.sojourn.own.moves;

/** How far one chain is from keeping the equalities. It does not allocate; one thread owns it. */
public final class Misfit {
  private final Equalities equalities;
  private final long[] excesses;
  private long total;

  public Misfit(Equalities equalities) {
    this.equalities = equalities;
    excesses = new long[equalities.rows.size()];
  }

  public void reset(int[] counts) {
    total = 0;
    for (int row = 0; row < excesses.length; row++) {
      excesses[row] = equalities.rows.get(row).excess(counts);
      total += Math.abs(excesses[row]);
    }
  }

  /** The sum of the rows' distances from their totals. */
  public long total() {
    return total;
  }

  /** The same after a step of one component. */
  public long after(int component, long step) {
    long after = total;
    for (int edge = equalities.starts[component]; edge < equalities.starts[component + 1]; edge++) {
      long excess = excesses[equalities.rowOf[edge]];
      after += Math.abs(excess + step * equalities.coefficients[edge]) - Math.abs(excess);
    }
    return after;
  }

  public void step(int component, long step) {
    total = after(component, step);
    for (int edge = equalities.starts[component]; edge < equalities.starts[component + 1]; edge++) {
      excesses[equalities.rowOf[edge]] += step * equalities.coefficients[edge];
    }
  }
}
