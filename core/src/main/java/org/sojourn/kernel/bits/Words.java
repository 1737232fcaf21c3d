package org.sojourn.kernel.bits;

import org.sojourn.kernel.random.Randomness;

/**
 * What the passes of a {@link WordKernel} work on: a block of sites, with a word for each in which
 * bit k is walker k's. One thread owns it.
 */
public final class Words {
  /** The most sites in a block, whose arrays fit the first cache together. */
  public static final int BLOCK = 128;

  /**
   * A block is padded to a multiple of this many sites, and there are as many random streams,
   * whatever the width of the machine's vectors.
   */
  public static final int STRIP = 4;

  /**
   * The index of the first site, which then starts a cache line; see {@link
   * org.sojourn.kernel.Padded}.
   */
  public static final int FIRST = 6;

  /**
   * The binary digits of a probability that are tossed for in bulk. One walker in 2^8 is left to
   * settle alone.
   */
  public static final int ROUNDS = 8;

  /** The most binary digits in a count of unsatisfied bonds. */
  public static final int PLANES = 8;

  /** The indices from one row of a block to the next. */
  public static final int ROW = BLOCK + 8;

  /** The words that {@link WordKernel#reduce} turns into one. */
  public static final int REDUCED = 8;

  /** The spins, a site to an index. */
  public final long[] state;

  /** The four words of each stream of Doty-Humphrey's SFC64. */
  public final long[] streams = new long[FIRST + 4 * STRIP];

  /** Row k holds digit k of each walker's count of unsatisfied bonds. */
  public final long[] planes = new long[FIRST + PLANES * ROW];

  /** Row k holds the walkers whose first random 1 came in round k. */
  public final long[] winners = new long[FIRST + ROUNDS * ROW];

  /**
   * The walkers that drew no 1 at all, and after {@link WordKernel#compare}, only those of them
   * that would go uphill.
   */
  public final long[] unsettled = new long[FIRST + ROW];

  /** The walkers that flip. */
  public final long[] flips = new long[FIRST + ROW];

  /** How many rows of {@link #planes} are in use. */
  public int planeCount;

  /** The walkers that take only half of their downhill flips. */
  public long hot;

  public Words(int places, Randomness random) {
    state = new long[places];
    for (int i = FIRST; i < streams.length; i++) {
      streams[i] = random.bits();
    }
  }
}
